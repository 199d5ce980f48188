#include "core/array/format/journal_header.h"

#include "core/array/types/role_set.h"

namespace fivefold {
namespace {

constexpr std::size_t journalHeaderBytes(std::size_t changeCount, std::size_t blockCount) {
    return kFrameHeadBytes + 26 + 17 * changeCount + 16 * blockCount;
}
static_assert(journalHeaderBytes(kMaxTransactionChanges, kMaxTransactionBlocks) <= kMaxJournalHeaderBytes);

void describeChange(ByteWriter& writer, StripeChange change) {
    writer.field(static_cast<std::uint8_t>(change));
}

void describeChange(ByteReader& reader, StripeChange& change) {
    std::uint8_t stored = 0;
    reader.field(stored);
    change = static_cast<StripeChange>(stored);
}

template <typename Archive, typename Header>
void describeJournalHeader(Archive& archive, Header& header, std::uint16_t& roleSlot) {
    archive.field(header.journalId);
    archive.field(header.number);
    archive.field(roleSlot);
    archive.list(header.changes, kMaxTransactionChanges, [&](auto& change) {
        archive.field(change.range.begin);
        archive.field(change.range.end);
        describeChange(archive, change.value);
    });
    archive.list(header.blocks, kMaxTransactionBlocks, [&](auto& block) { archive.field(block); });
    archive.list(header.checksums, kMaxTransactionBlocks, [&](auto& checksum) { archive.field(checksum); });
}

} // namespace

std::uint64_t JournalHeader::headerBlocks() const {
    return divideRoundingUp(journalHeaderBytes(changes.size(), blocks.size()), kBlockSize);
}

bool JournalHeader::isSameTransaction(const JournalHeader& other) const {
    return journalId == other.journalId && number == other.number && changes == other.changes && blocks == other.blocks;
}

AlignedBuffer encodeJournalHeader(const JournalHeader& header) {
    FIVEFOLD_ASSERT(header.changes.size() <= kMaxTransactionChanges);
    FIVEFOLD_ASSERT(header.blocks.size() <= kMaxTransactionBlocks);
    FIVEFOLD_ASSERT(header.checksums.size() == header.blocks.size());
    ByteWriter writer = beginFrame(kJournalMagic);
    auto roleSlot = static_cast<std::uint16_t>(slotOf(header.role));
    describeJournalHeader(writer, header, roleSlot);
    return finishFrame(writer);
}

std::optional<JournalHeader> decodeJournalHeader(ConstBytes bytes, const Geometry& geometry) {
    const auto body = frameBody(bytes, kJournalMagic);
    if (!body) {
        return std::nullopt;
    }
    ByteReader reader(*body);
    JournalHeader header;
    std::uint16_t roleSlot = 0;
    describeJournalHeader(reader, header, roleSlot);
    header.role = roleInSlot(roleSlot);

    const auto isSoundChange = [&](const StripeChanges::Run& change) {
        return !change.range.empty() && change.range.end <= geometry.stripeCount &&
               (change.value == StripeChange::Written || change.value == StripeChange::Trimmed);
    };
    const auto isSoundBlock = [&](std::uint64_t block) { return block < geometry.dataLength() / kBlockSize; };
    const bool isSound = reader.isGood() && header.role.existsWith(geometry.dataCount()) &&
                         header.checksums.size() == header.blocks.size() &&
                         std::ranges::all_of(header.changes, isSoundChange) &&
                         std::ranges::all_of(header.blocks, isSoundBlock);
    return isSound ? std::optional(std::move(header)) : std::nullopt;
}

} // namespace fivefold
