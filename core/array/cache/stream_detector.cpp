#include "core/array/cache/stream_detector.h"

#include <algorithm>
#include <utility>

namespace fivefold {
namespace {

constexpr std::size_t kMostStreams = 64;
/// Requests that are in flight together arrive in any order, and a filesystem leaves gaps between files.
constexpr std::uint64_t kWidestStreamGap = 4 << 20;
/// The kernel cuts its own read-ahead into requests of at least this size.
constexpr std::uint64_t kLargeReadBytes = 512 << 10;

} // namespace

std::optional<StreamDetector::Step> StreamDetector::advance(Range read, Clock::Duration now) {
    Stream* nearest = nullptr;
    for (Stream& stream : streams_) {
        // It grows with the stream, so that random reads seldom pass for one.
        const std::uint64_t gap = std::min(stream.bytesRead + read.size(), kWidestStreamGap);
        if (read.end > stream.end && read.begin <= stream.end + gap &&
            (nearest == nullptr || stream.end > nearest->end)) {
            nearest = &stream;
        }
    }
    if (nearest == nullptr) {
        return std::nullopt;
    }
    const Step step{std::min(read.begin, nearest->end),
                    nearest->bytesRead + read.end - std::max(read.begin, nearest->end)};
    isLastLargeStartFollowed_ |= nearest->end == lastLargeStartEnd_;
    *nearest = {read.end, step.bytesRead, now, true};
    return step;
}

std::optional<StreamDetector::Step> StreamDetector::start(Range read, Clock::Duration now) {
    if (streams_.size() == kMostStreams) {
        const auto worth = [&](const Stream& each) {
            return std::pair(each.isConfirmed && now - each.movedAt < std::chrono::seconds(2), each.movedAt);
        };
        streams_.erase(std::ranges::min_element(streams_, {}, worth));
    }
    bool isLikely = false;
    if (read.size() >= kLargeReadBytes) {
        isLikely = std::exchange(isLastLargeStartFollowed_, false);
        lastLargeStartEnd_ = read.end;
    }
    streams_.push_back({read.end, read.size(), now, isLikely});
    return isLikely ? std::optional(Step{read.begin, kUsualExtentBytes / 2}) : std::nullopt;
}

std::size_t StreamDetector::streamCount(std::uint64_t leastBytes, Clock::Duration since) const {
    return std::ranges::count_if(
        streams_, [&](const Stream& stream) { return stream.bytesRead > leastBytes && stream.movedAt >= since; });
}

bool StreamDetector::isAhead(Range bytes, std::uint64_t reach, Clock::Duration since) const {
    return std::ranges::any_of(streams_, [&](const Stream& stream) {
        return stream.isConfirmed && stream.movedAt >= since && !bytes.within({stream.end, stream.end + reach}).empty();
    });
}

} // namespace fivefold
