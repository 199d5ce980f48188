#include "core/array/admin/grow.h"

#include "core/array/admin/administration.h"
#include "core/array/assembly/labelling.h"

namespace fivefold {
namespace {

/// Little enough for a drive that really writes its zeros to finish well within the time-out.
constexpr std::uint64_t kZeroedPerStepBytes = 64 << 20;

} // namespace

Status Grow::start() {
    host_.awaitAnswers(devices_);
    FIVEFOLD_TRY(host_.exclusive([&] { return checkNewDataMembers(host_, devices_, overwriteLabels_); }));
    geometry_ = host_.engine()->geometry();
    progress_.totalBytes = geometry_.dataLength() * devices_.size();
    return eraseLabels(host_.runner(), devices_);
}

Result<bool> Grow::step(StepLimit limit) {
    const std::uint64_t first = progress_.nextStripe;
    if (first == geometry_.stripeCount) {
        FIVEFOLD_TRY(runOnEach(IoKind::Flush, 0, 0));
        FIVEFOLD_TRY(join());
        return true;
    }
    const std::uint64_t wanted = std::min(limit.maxBytes / devices_.size(), kZeroedPerStepBytes) / geometry_.chunkBytes;
    const std::uint64_t count = std::clamp<std::uint64_t>(wanted, 1, geometry_.stripeCount - first);
    FIVEFOLD_TRY(
        runOnEach(IoKind::Zero, geometry_.dataOffset() + first * geometry_.chunkBytes, count * geometry_.chunkBytes));
    FIVEFOLD_ASSERT(first + count <= geometry_.stripeCount);
    progress_.nextStripe += count;
    progress_.doneBytes += count * geometry_.chunkBytes * devices_.size();
    return false;
}

Status Grow::runOnEach(IoKind kind, std::uint64_t offset, std::uint64_t length) {
    std::vector<IoRequest> requests;
    requests.reserve(devices_.size());
    for (const DevicePtr& device : devices_) {
        requests.push_back({device, kind, offset, length});
    }
    return host_.runner().runOrFail(requests);
}

Status Grow::join() {
    host_.resumeRecovery();
    FIVEFOLD_TRY(host_.exclusive([&] { return addDataMembers(host_, devices_); }));
    // The new members get their copies of the map a piece at a time, so that reads can go on. If this is cut short,
    // the next scrub does the rest.
    constexpr std::uint64_t kStripesAtOnce = 16 * kStripesPerLeaf;
    for (std::uint64_t first = 0; first < geometry_.stripeCount; first += kStripesAtOnce) {
        FIVEFOLD_TRY(host_.shared([&](Engine& engine) { return engine.mendMap({first, first + kStripesAtOnce}); }));
    }
    return {};
}

} // namespace fivefold
