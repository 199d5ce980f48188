#pragma once

#include "core/array/blocks/block_checker.h"
#include "core/array/journal/committer.h"
#include "core/array/volume/volume_span.h"

namespace fivefold {

/// Turns writes of the volume into whole blocks with their parity: in place where a stripe was unwritten, and in the
/// batch otherwise. Thread-safe.
class VolumeWriter {
public:
    struct Parts {
        const Geometry& geometry;
        const Layout& layout;
        const Safeguards& safeguards;
        Workers& workers;
        Monitor& monitor;
        Membership& membership;
        MemberIo& io;
        AllocationMap& map;
        const LostBlocks& lostBlocks;
        const SpaceReserve& space;
        SlicePool& slices;
        WriteBatch& batch;
        Committer& committer;
        BlockChecker& checker;
    };
    explicit VolumeWriter(const Parts& parts) : parts_(parts) {}

    /// As Array::write(), for a range that lies within the volume.
    [[nodiscard]] Status write(std::uint64_t offset, ConstBytes bytes) const;
    /// Overwrites the span's part of at most a slice's stripes with zeros, where they are written.
    [[nodiscard]] Status zero(const VolumeSpan& span, Range stripes) const;

private:
    Parts parts_;
};

} // namespace fivefold
