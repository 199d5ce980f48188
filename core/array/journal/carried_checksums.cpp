#include "core/array/journal/carried_checksums.h"

namespace fivefold {

void listCarriedChecksums(const WriteBatch& batch, JournalHeader& header) {
    header.checksummed = batch.checksummed();
    // Recovery works out a block's checksums from its contents, which would vouch for such a share.
    header.carriesChecksumsOfBlocks = std::ranges::any_of(batch.entries(), [](const WriteBatch::Entry& entry) {
        return !entry.unknown.empty() || !entry.contradicted.empty();
    });
}

BlockBuffer packCarriedChecksums(const Geometry& geometry, const JournalHeader& header, const WriteBatch& batch,
                                 const ShareChecksums& checksums) {
    const int dataCount = geometry.dataCount();
    BlockBuffer buffer(batch.buffer().memberCount(), header.checksumBlocks());
    if (buffer.capacity() == 0) {
        return buffer;
    }
    buffer.zeroBlocks(buffer.capacity() - 1, 1);
    std::size_t count = 0;
    const auto add = [&](std::span<const Checksum> row) {
        for (int index = 0; index < dataCount; ++index) {
            putChecksum(buffer.share(index, count / kChecksumsPerLeaf), count % kChecksumsPerLeaf, row[index]);
        }
        ++count;
    };
    checksums.forEachUnjournalled([&](std::uint64_t, std::span<const Checksum> row) { add(row); });
    for (std::size_t slot = 0; slot < header.blocks.size() && header.carriesChecksumsOfBlocks; ++slot) {
        add(batch.treeChecksums(slot));
    }
    FIVEFOLD_ASSERT(count == header.carriedCount());
    geometry.makeDecoder().encode(buffer.members(0), buffer.capacity() * kBlockSize);
    return buffer;
}

} // namespace fivefold
