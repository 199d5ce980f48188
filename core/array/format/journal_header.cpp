#include "core/array/format/journal_header.h"

namespace fivefold {
namespace {

constexpr std::size_t journalHeaderBytes(std::size_t changeCount, std::size_t blockCount, std::size_t shareCount) {
    return kFrameHeadBytes + 26 + 17 * changeCount + 8 * blockCount + 8 * shareCount;
}
constexpr std::size_t checksummedListBytes(std::size_t runCount) {
    return 5 + 16 * runCount;
}
constexpr std::size_t kMaxTransactionShares = kMaxTransactionBlocks + kMaxTransactionChecksumBlocks;
static_assert(journalHeaderBytes(kMaxTransactionChanges, kMaxTransactionBlocks, kMaxTransactionShares) +
                  checksummedListBytes(0) <=
              kMaxJournalHeaderBytes);

void describeChange(ByteWriter& writer, StripeChange change) {
    writer.field(static_cast<std::uint8_t>(change));
}

void describeChange(ByteReader& reader, StripeChange& change) {
    std::uint8_t stored = 0;
    reader.field(stored);
    change = static_cast<StripeChange>(stored);
}

template <typename Archive, typename Header>
void describeJournalHeader(Archive& archive, Header& header, std::uint16_t& roleSlot, bool hasChecksums) {
    archive.field(header.journalId);
    archive.field(header.number);
    archive.field(roleSlot);
    archive.list(header.changes, kMaxTransactionChanges, [&](auto& change) {
        archive.field(change.range.begin);
        archive.field(change.range.end);
        describeChange(archive, change.value);
    });
    archive.list(header.blocks, kMaxTransactionBlocks, [&](auto& block) { archive.field(block); });
    archive.list(header.checksums, kMaxTransactionShares, [&](auto& checksum) { archive.field(checksum); });
    if (hasChecksums) {
        archive.list(header.checksummed, kMaxTransactionChanges, [&](auto& blocks) {
            archive.field(blocks.begin);
            archive.field(blocks.end);
        });
        archive.field(header.carriesChecksumsOfBlocks);
    }
}

} // namespace

std::uint64_t JournalHeader::carriedCount() const {
    std::uint64_t count = carriesChecksumsOfBlocks ? blocks.size() : 0;
    for (const Range run : checksummed) {
        count += run.size();
    }
    return count;
}

std::uint64_t JournalHeader::headerBlocks(const Geometry& geometry) const {
    return divideRoundingUp(journalHeaderBytes(changes.size(), blocks.size(), shareCount()) +
                                (geometry.hasChecksums ? checksummedListBytes(checksummed.size()) : 0),
                            kBlockSize);
}

bool JournalHeader::isSameTransaction(const JournalHeader& other) const {
    return journalId == other.journalId && number == other.number && changes == other.changes &&
           blocks == other.blocks && checksummed == other.checksummed &&
           carriesChecksumsOfBlocks == other.carriesChecksumsOfBlocks;
}

AlignedBuffer encodeJournalHeader(const JournalHeader& header, const Geometry& geometry) {
    FIVEFOLD_ASSERT(header.changes.size() + header.checksummed.size() <= kMaxTransactionChanges);
    FIVEFOLD_ASSERT(header.blocks.size() <= kMaxTransactionBlocks);
    FIVEFOLD_ASSERT(header.checksumBlocks() <= (geometry.hasChecksums ? kMaxTransactionChecksumBlocks : 0));
    FIVEFOLD_ASSERT(header.checksums.size() == header.shareCount());
    ByteWriter writer = beginFrame(kJournalMagic);
    auto roleSlot = static_cast<std::uint16_t>(storedSlotOf(header.role, geometry));
    describeJournalHeader(writer, header, roleSlot, geometry.hasChecksums);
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
    describeJournalHeader(reader, header, roleSlot, geometry.hasChecksums);
    header.role = roleInStoredSlot(roleSlot, geometry);

    const auto isSoundChange = [&](const StripeChanges::Run& change) {
        return !change.range.empty() && geometry.holdsVolume(change.range) &&
               (change.value == StripeChange::Written || change.value == StripeChange::Trimmed);
    };
    const auto isSoundRun = [&](Range blocks) {
        return !blocks.empty() && blocks.end <= geometry.dataLength() / kBlockSize &&
               geometry.holdsVolume(geometry.stripesOf(blocks));
    };
    const auto isSoundBlock = [&](std::uint64_t block) { return isSoundRun({block, block + 1}); };
    const bool isSound =
        reader.isGood() && header.role.existsWith(geometry.dataCount()) &&
        header.changes.size() + header.checksummed.size() <= kMaxTransactionChanges &&
        std::ranges::all_of(header.checksummed, isSoundRun) &&
        header.checksumBlocks() <= kMaxTransactionChecksumBlocks && header.checksums.size() == header.shareCount() &&
        std::ranges::all_of(header.changes, isSoundChange) && std::ranges::all_of(header.blocks, isSoundBlock);
    return isSound ? std::optional(std::move(header)) : std::nullopt;
}

} // namespace fivefold
