#include "core/service/sandbox/undo_log.h"

#include "core/codec/block_decoder.h"
#include "core/device/aligned_buffer.h"
#include "core/service/system/saved_file.h"

#include <QFile>

#include <xxhash.h>

namespace fivefold {
namespace {

constexpr qint64 kMostUndoBytes = 64 << 20;

/// In this machine's byte order, as the log never leaves its state folder.
struct UndoEntry {
    std::uint16_t version = 1;
    std::uint16_t isParity = 0;
    std::int32_t number = 0;
    std::uint64_t offset = 0;
    std::uint64_t hashAfter = 0;
    std::array<std::uint8_t, kBlockSize> before{};
};
constexpr qint64 kUndoEntryBytes = sizeof(UndoEntry);

} // namespace

Status UndoLog::note(Role member, std::uint64_t offset, ConstBytes before, ConstBytes after) const {
    QFile file(QString::fromStdString(path_));
    // A kill can have cut the last entry short.
    const qint64 size = file.size() / kUndoEntryBytes * kUndoEntryBytes;
    if (!file.open(QFile::ReadWrite) || !file.resize(size)) {
        return fail(ErrorCode::Io, Message::tr("Could not write {}: {}.", path_, file.errorString().toStdString()));
    }
    std::string entries;
    for (std::size_t at = 0; at < before.size() && size + std::ssize(entries) < kMostUndoBytes; at += kBlockSize) {
        UndoEntry entry{.isParity = member.isParity,
                        .number = member.number,
                        .offset = offset + at,
                        .hashAfter = XXH3_64bits(after.data() + at, kBlockSize)};
        std::ranges::copy(before.subspan(at, kBlockSize), entry.before.begin());
        entries.append(reinterpret_cast<const char*>(&entry), kUndoEntryBytes);
    }
    return appendWhole(path_, entries);
}

Status UndoLog::undo(const std::function<Device*(Role)>& deviceOf) const {
    QFile file(QString::fromStdString(path_));
    const AlignedBuffer block(kBlockSize);
    for (qint64 index = file.size() / kUndoEntryBytes; index-- > 0;) {
        UndoEntry entry;
        if ((!file.isOpen() && !file.open(QFile::ReadOnly)) || !file.seek(index * kUndoEntryBytes) ||
            file.read(reinterpret_cast<char*>(&entry), kUndoEntryBytes) != kUndoEntryBytes) {
            return fail(ErrorCode::Io, Message::tr("Could not read {}: {}.", path_, file.errorString().toStdString()));
        }
        Device* device = entry.version == 1 ? deviceOf({entry.isParity != 0, entry.number}) : nullptr;
        if (device != nullptr && device->read(entry.offset, block.bytes()) &&
            XXH3_64bits(block.data(), kBlockSize) == entry.hashAfter) {
            std::ranges::copy(entry.before, block.data());
            FIVEFOLD_TRY(device->write(entry.offset, block.bytes()));
        }
    }
    file.remove();
    return {};
}

} // namespace fivefold
