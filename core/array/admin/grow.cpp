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
    unzeroed_ = Layout(geometry_).codedBytes();
    progress_.totalBytes = unzeroed_.size() * devices_.size();
    return eraseLabels(host_.runner(), devices_);
}

Result<bool> Grow::step(StepLimit limit) {
    if (unzeroed_.empty()) {
        FIVEFOLD_TRY(runOnEach(IoKind::Flush, 0, 0));
        FIVEFOLD_TRY(join());
        return true;
    }
    const std::uint64_t wanted = std::min(limit.maxBytes / devices_.size(), kZeroedPerStepBytes) / geometry_.chunkBytes;
    const std::uint64_t length = std::min(std::max<std::uint64_t>(wanted, 1) * geometry_.chunkBytes, unzeroed_.size());
    FIVEFOLD_TRY(runOnEach(IoKind::Zero, unzeroed_.begin, length));
    unzeroed_.begin += length;
    progress_.nextStripe = geometry_.stripeCount -
                           std::min(divideRoundingUp(unzeroed_.size(), geometry_.chunkBytes), geometry_.stripeCount);
    progress_.doneBytes += length * devices_.size();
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
    FIVEFOLD_TRY(host_.exclusive([&]() -> Status {
        if (host_.engine()->geometry() != geometry_) {
            return fail(ErrorCode::Busy,
                        Message::tr("The array was expanded meanwhile, so nothing was added. Grow it again."));
        }
        return addDataMembers(host_, devices_);
    }));
    // The new members get their copies of the map a piece at a time, so that reads can go on. If this is cut short,
    // the next scrub does the rest.
    constexpr std::uint64_t kStripesAtOnce = 16 * kStripesPerLeaf;
    for (std::uint64_t first = 0; first < geometry_.stripeCount; first += kStripesAtOnce) {
        FIVEFOLD_TRY(host_.shared([&](Engine& engine) { return engine.mendMap({first, first + kStripesAtOnce}); }));
    }
    return {};
}

} // namespace fivefold
