#pragma once

#include "core/array/types/environment.h"
#include "core/array/types/geometry.h"

#include <optional>

namespace fivefold {

/// Filesystems cut files that were written side by side into extents of about this size, and align them to it.
inline constexpr std::uint64_t kUsualExtentBytes = 8 << 20;

/// Finds the streams among the reads of a volume: runs of reads that each begin about where the last one ended.
/// Not thread-safe.
class StreamDetector {
public:
    struct Step {
        std::uint64_t from = 0;      ///< Where the stream had come to, or the start of the read if that is lower.
        std::uint64_t bytesRead = 0; ///< By the stream so far, or what a likely one is expected to read.
    };

    /// Unset unless the read carries a stream forward.
    std::optional<Step> advance(Range read, Clock::Duration now);
    /// For a read that may be the first of a stream. Set if it is large, and the last such read was the first of one.
    std::optional<Step> start(Range read, Clock::Duration now);
    /// Of those that have read more than `leastBytes`, and have moved since then.
    [[nodiscard]] std::size_t streamCount(std::uint64_t leastBytes, Clock::Duration since) const;
    /// Whether one that has moved since then will come to these bytes within `reach`.
    [[nodiscard]] bool isAhead(Range bytes, std::uint64_t reach, Clock::Duration since) const;

private:
    struct Stream {
        std::uint64_t end = 0;
        std::uint64_t bytesRead = 0;
        Clock::Duration movedAt{};
        bool isConfirmed = false; ///< By a second read.
    };

    std::vector<Stream> streams_;
    std::uint64_t lastLargeStartEnd_ = 0;
    bool isLastLargeStartFollowed_ = false;
};

} // namespace fivefold
