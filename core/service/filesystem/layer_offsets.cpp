#include "core/service/filesystem/layer_offsets.h"

#include "core/service/system/tool.h"

#include <QStringList>

#include <unistd.h>

namespace fivefold {
namespace {

/// sysfs and device-mapper count in these, whatever the sector's size.
constexpr std::uint64_t kKernelSectorBytes = 512;

std::uint64_t numberOfLayer(const Layer& layer, const char* attribute) {
    return std::strtoull(readSmallFile("/sys/class/block/" + layer.name + "/" + attribute).c_str(), nullptr, 10);
}

ByteSet windowOnto(const ByteSet& below, std::uint64_t start, const Layer& layer) {
    ByteSet bytes;
    bytes.addMoved(below, {start, start + numberOfLayer(layer, "size") * kKernelSectorBytes}, 0);
    return bytes;
}

Result<ByteSet> followLayer(const Layer& layer, const std::map<std::string, ByteSet>& below) {
    if (layer.isPartition) {
        return windowOnto(below.begin()->second, numberOfLayer(layer, "start") * kKernelSectorBytes, layer);
    }
    if (layer.mapperName.empty()) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("{} is of a kind that cannot be seen through.", layer.path()));
    }
    if (::geteuid() != 0) {
        return fail(ErrorCode::Denied, Message::tr("Only root can see through {}.", layer.path()));
    }
    const Result<std::string> table = runTool({"dmsetup", "table", "--", layer.mapperName});
    FIVEFOLD_TRY(table);
    return followMapperTable(*table, below);
}

} // namespace

Result<ByteSet> followMapperTable(const std::string& table, const std::map<std::string, ByteSet>& below) {
    ByteSet bytes;
    for (const QString& line : QString::fromStdString(table).split('\n', Qt::SkipEmptyParts)) {
        // "START LENGTH linear DEVICE OFFSET", and crypt has its cipher, key and IV offset before the device.
        const QStringList words = line.split(' ', Qt::SkipEmptyParts);
        const QString target = words.value(2);
        if (target != "linear" && target != "crypt") {
            return fail(ErrorCode::InvalidArgument,
                        Message::tr("A \"{}\" mapping of device-mapper cannot be seen through.", target.toStdString()));
        }
        const int deviceAt = target == "linear" ? 3 : 6;
        const auto bytesAt = [&](int index) { return words.value(index).toULongLong() * kKernelSectorBytes; };
        if (const auto lower = below.find(words.value(deviceAt).toStdString()); lower != below.end()) {
            bytes.addMoved(lower->second, {bytesAt(deviceAt + 1), bytesAt(deviceAt + 1) + bytesAt(1)}, bytesAt(0));
        }
    }
    return bytes;
}

std::map<std::string, Result<ByteSet>> followUpStack(const std::string& file, const BlockStack& stack,
                                                     const ByteSet& bytes) {
    std::map<std::string, Result<ByteSet>> found;
    for (const Layer& layer : stack) {
        std::map<std::string, ByteSet> below;
        std::optional<Error> obstacle;
        for (const Layer& lower : stack) {
            const auto known = found.find(lower.name);
            if (known == found.end() || std::ranges::count(layer.below, lower.name) == 0) {
                continue;
            }
            if (known->second) {
                below[lower.number] = *known->second;
            } else {
                obstacle = known->second.error();
            }
        }
        if (layer.backingFile == file) {
            found[layer.name] = windowOnto(bytes, numberOfLayer(layer, "loop/offset"), layer);
        } else if (obstacle) {
            found[layer.name] = std::unexpected(*obstacle);
        } else if (!below.empty()) {
            found[layer.name] = followLayer(layer, below);
        }
    }
    return found;
}

} // namespace fivefold
