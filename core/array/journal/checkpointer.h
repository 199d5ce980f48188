#pragma once

#include "core/array/checksums/share_checksums.h"
#include "core/array/journal/journal_writer.h"
#include "core/array/metadata/allocation_map.h"
#include "core/array/metadata/lost_blocks.h"
#include "core/array/metadata/space_reserve.h"

namespace fivefold {

/// Empties the journal into the metadata. One thread at a time, with all writers kept out.
class Checkpointer {
public:
    struct Parts {
        Membership& membership;
        MemberIo& io;
        LabelWriter& labels;
        AllocationMap& map;
        LostBlocks& lostBlocks;
        ShareChecksums& checksums;
        SpaceReserve& space;
        const WriteBatch& batch;
        JournalWriter& journal;
        const std::function<std::uint64_t()>& random;
    };
    explicit Checkpointer(const Parts& parts) : parts_(parts) {}

    /// Makes what is in place durable, saves the map, the checksums and the list of lost blocks, and starts a new
    /// journal.
    Status checkpoint();
    /// Gives back the space of every stripe whose trim is in the journal.
    void freeTrimmedSpace();

private:
    Status tryCheckpoint();

    Parts parts_;
};

bool lacksSpace(const Status& status);

} // namespace fivefold
