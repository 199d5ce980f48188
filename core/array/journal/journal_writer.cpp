#include "core/array/journal/journal_writer.h"

namespace fivefold {

bool JournalWriter::isInUse() const {
    return parts_.membership.inspect([](const Assembly& assembly) { return assembly.label.isJournalInUse; });
}

bool JournalWriter::hasRoomFor(const JournalHeader& header) const {
    return nextBlock_ + header.recordBlocks(parts_.geometry) <= parts_.geometry.journalBlocks;
}

Status JournalWriter::begin() {
    if (!isInUse()) {
        FIVEFOLD_ASSERT(isEmpty());
        parts_.labels.change([](Assembly& assembly) { assembly.label.isJournalInUse = true; });
    }
    return parts_.labels.record();
}

Status JournalWriter::append(JournalHeader header, const WriteBatch& batch, const BlockBuffer& carriedChecksums) {
    // Recovery reads the journal only if the label on the members says so, and only under that label's id.
    FIVEFOLD_ASSERT(isInUse());
    FIVEFOLD_ASSERT(parts_.labels.isRecorded());
    FIVEFOLD_ASSERT(hasRoomFor(header));
    FIVEFOLD_ASSERT((nextBlock_ == 0) == (nextNumber_ == 0));
    FIVEFOLD_ASSERT(!header.changes.empty());
    FIVEFOLD_ASSERT(header.blocks.empty() || header.blocks.size() == batch.entries().size());
    FIVEFOLD_ASSERT(carriedChecksums.capacity() == header.checksumBlocks());
    header.journalId = parts_.membership.inspect([](const Assembly& assembly) {
        FIVEFOLD_ASSERT(assembly.label.journalId == assembly.landed.journalId);
        return assembly.label.journalId;
    });
    header.number = nextNumber_;

    const std::uint64_t offset = parts_.layout.journalOffset() + nextBlock_ * kBlockSize;
    FIVEFOLD_ASSERT(offset + header.recordBlocks(parts_.geometry) * kBlockSize <= parts_.layout.dataOffset());
    const ActiveSetPtr active = parts_.membership.active();
    std::vector<AlignedBuffer> encoded;
    Transfers writes;
    for (const ActiveMember& member : active->members) {
        if (!member.isAttached) {
            continue;
        }
        header.role = member.role;
        const auto checksums = batch.checksums(member.index).first(header.blocks.size());
        header.checksums.assign(checksums.begin(), checksums.end());
        for (std::size_t slot = 0; slot < carriedChecksums.capacity(); ++slot) {
            header.checksums.push_back(checksumOf(carriedChecksums.share(member.index, slot)));
        }
        const ConstBytes head = encoded.emplace_back(encodeJournalHeader(header, parts_.geometry)).bytes();
        FIVEFOLD_ASSERT(head.size() == header.headerBlocks(parts_.geometry) * kBlockSize);
        writes.write(member, offset, head);
        if (!header.blocks.empty()) {
            writes.write(member, offset + head.size(), batch.buffer().share(member.index, 0, header.blocks.size()));
        }
        if (carriedChecksums.capacity() > 0) {
            writes.write(member, offset + head.size() + header.blocks.size() * kBlockSize,
                         carriedChecksums.share(member.index, 0, carriedChecksums.capacity()));
        }
    }
    FIVEFOLD_TRY(parts_.io.require(writes));
    FIVEFOLD_TRY(parts_.labels.flushAndRecord());
    nextBlock_ += header.recordBlocks(parts_.geometry);
    ++nextNumber_;
    return {};
}

void JournalWriter::restart() {
    nextBlock_ = 0;
    nextNumber_ = 0;
}

} // namespace fivefold
