#pragma once

#include "core/array/volume/volume_writer.h"

namespace fivefold {

/// Frees the stripes that a trim leaves blank, and zeroes the rest of its range. Thread-safe.
class VolumeTrimmer {
public:
    struct Parts {
        const Geometry& geometry;
        Monitor& monitor;
        const WriteAccess& access;
        AllocationMap& map;
        const LostBlocks& lostBlocks;
        GapLog& gaps;
        SlicePool& slices;
        WriteBatch& batch;
        Committer& committer;
        BlockChecker& checker;
        const VolumeWriter& writer;
    };
    explicit VolumeTrimmer(const Parts& parts) : parts_(parts) {}

    /// As Array::trim(), for a range that lies within the volume.
    [[nodiscard]] Status trim(Range bytes) const;

private:
    enum class Turn { InBatch, AheadOfBatch };

    [[nodiscard]] Status markFree(Range stripes, Turn turn) const;
    [[nodiscard]] Status freeStripes(Range stripes) const;
    [[nodiscard]] bool holdOnlyZeros(Range blocks) const;
    [[nodiscard]] Status freeIfBlank(const VolumeSpan& span, std::uint64_t stripe) const;
    [[nodiscard]] Status zeroWrittenStripes(const VolumeSpan& span) const;

    Parts parts_;
};

} // namespace fivefold
