#pragma once

#include "core/service/open_array/open_array.h"
#include "core/service/system/periodic.h"

namespace fivefold {

inline constexpr std::uint64_t kDemoBytes = 32 << 20;

/// Slow enough to watch.
inline constexpr std::uint64_t kDemoPaceBytesPerSecond = 2 << 20;

/// Starts the demo's scrub, and reads a little for as long as the result lives.
std::unique_ptr<Periodic> animateDemo(OpenArray open);

} // namespace fivefold
