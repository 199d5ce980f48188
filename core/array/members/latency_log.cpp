#include "core/array/members/latency_log.h"

#include <algorithm>

namespace fivefold {
namespace {

/// With a margin that a long transfer after a seek stays within, so that a hard disk among SSDs is not named.
constexpr int kFarBehindFactor = 4;
constexpr std::chrono::milliseconds kFarBehindMargin(50);
constexpr std::size_t kLeastLatencySamples = 8;

std::chrono::nanoseconds medianOf(std::vector<std::chrono::nanoseconds> times) {
    std::ranges::sort(times);
    return times[(times.size() - 1) / 2];
}

} // namespace

void LatencyLog::note(const Uuid& id, const IoRequest& request) {
    if (!request.result || request.isLate || (request.kind != IoKind::Read && request.kind != IoKind::Write)) {
        return;
    }
    const std::scoped_lock held(mutex_);
    Samples& samples = samples_[{id, request.kind}];
    samples.times[samples.count++ % samples.times.size()] = request.took;
    samples.isDrive = request.device->info().mayStall;
}

void LatencyLog::forget(const Uuid& id) {
    const std::scoped_lock held(mutex_);
    std::erase_if(samples_, [&](const auto& entry) { return entry.first.first == id; });
}

std::map<Uuid, LatencyLog::Latency> LatencyLog::compare(const std::vector<Uuid>& ids, IoKind kind) const {
    std::map<Uuid, Latency> latencies;
    // Only drives are compared: an image in the page cache is slow when the whole machine is.
    std::vector<Uuid> drives;
    std::vector<std::chrono::nanoseconds> medians;
    const std::scoped_lock held(mutex_);
    for (const Uuid& id : ids) {
        const auto found = samples_.find({id, kind});
        if (found == samples_.end()) {
            continue;
        }
        const Samples& samples = found->second;
        latencies[id].own =
            medianOf({samples.times.begin(), samples.times.begin() + std::min(samples.count, samples.times.size())});
        if (samples.isDrive && samples.count >= kLeastLatencySamples) {
            drives.push_back(id);
            medians.push_back(latencies[id].own);
        }
    }
    if (drives.size() > 2) {
        const std::chrono::nanoseconds peers = medianOf(medians);
        for (const Uuid& id : drives) {
            Latency& latency = latencies[id];
            latency.peers = peers;
            latency.isFarBehind = latency.own > kFarBehindFactor * peers + kFarBehindMargin;
        }
    }
    return latencies;
}

} // namespace fivefold
