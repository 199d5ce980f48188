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
        ShareChecksums& checksums;
        GapLog& gaps;
        const SpaceReserve& space;
        SlicePool& slices;
        WriteBatch& batch;
        Committer& committer;
        BlockChecker& checker;
    };
    explicit VolumeWriter(const Parts& parts) : parts_(parts) {}

    /// New contents for a span.
    struct Piece {
        VolumeSpan span;
        const std::uint8_t* bytes = nullptr; ///< Null stands for zeros.

        [[nodiscard]] Piece within(Range stripes) const;
    };

    /// As Array::write().
    [[nodiscard]] Status write(const Piece& piece) const;
    /// Writes each stripe once, however many pieces it has. They are in order, in one group, and within a slice's
    /// stripes.
    [[nodiscard]] Status writeTogether(const std::vector<Piece>& pieces) const;
    /// Overwrites the span's part of at most a slice's stripes with zeros, where they are written.
    [[nodiscard]] Status zero(const VolumeSpan& span, Range stripes) const;

private:
    [[nodiscard]] Status retryAfterTrims(const std::function<Status()>& write) const;

    Parts parts_;
};

} // namespace fivefold
