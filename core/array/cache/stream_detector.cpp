#include "core/array/cache/stream_detector.h"

#include <algorithm>

namespace fivefold {
namespace {

constexpr std::size_t kMostStreams = 64;
/// Requests that are in flight together arrive in any order, and a filesystem leaves gaps between files.
constexpr std::uint64_t kWidestStreamGap = 8 << 20;

} // namespace

std::optional<StreamDetector::Step> StreamDetector::note(Range read, Clock::Duration now) {
    const auto isNear = [&](const Stream& stream) {
        // It grows with the stream, so that random reads seldom pass for one.
        const std::uint64_t gap = std::min(stream.bytesRead + read.size(), kWidestStreamGap);
        return read.begin <= stream.end + gap && read.end + gap >= stream.end;
    };
    const auto stream = std::ranges::find_if(streams_, isNear);
    if (stream == streams_.end()) {
        if (streams_.size() == kMostStreams) {
            const auto worth = [&](const Stream& each) {
                return std::pair(each.isConfirmed && now - each.movedAt < std::chrono::seconds(2), each.movedAt);
            };
            streams_.erase(std::ranges::min_element(streams_, {}, worth));
        }
        streams_.push_back({read.end, read.size(), now});
        return std::nullopt;
    }
    if (read.end <= stream->end) {
        return std::nullopt;
    }
    const Step step{std::min(read.begin, stream->end),
                    stream->bytesRead + read.end - std::max(read.begin, stream->end)};
    *stream = {read.end, step.bytesRead, now, true};
    return step;
}

std::size_t StreamDetector::streamCount(Clock::Duration since) const {
    return std::ranges::count_if(streams_,
                                 [&](const Stream& stream) { return stream.isConfirmed && stream.movedAt >= since; });
}

bool StreamDetector::isAhead(Range bytes, std::uint64_t reach, Clock::Duration since) const {
    return std::ranges::any_of(streams_, [&](const Stream& stream) {
        return stream.isConfirmed && stream.movedAt >= since && !bytes.within({stream.end, stream.end + reach}).empty();
    });
}

} // namespace fivefold
