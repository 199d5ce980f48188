#include "core/service/sandbox/demo.h"

namespace fivefold {

std::unique_ptr<Periodic> animateDemo(OpenArray open) {
    if (!open.jobs.unfinished() && open.array.status().readOnlyReason.empty()) {
        // Nothing depends on this scrub.
        std::ignore =
            open.jobs.start({.view = {.kind = JobKind::Scrub, .limitBytesPerSecond = kDemoPaceBytesPerSecond}});
    }
    constexpr std::uint64_t kStepBytes = 64 << 10;
    // Reads start halfway along, so that they and the scrub find different things.
    return std::make_unique<Periodic>(std::chrono::milliseconds(100), [open, offset = kDemoBytes / 2]() mutable {
        ByteVector bytes(kStepBytes);
        // What a read finds reaches the window through the recorder.
        std::ignore = open.volume.read(offset, bytes);
        offset = (offset + kStepBytes) % kDemoBytes;
    });
}

} // namespace fivefold
