#pragma once

#include "core/array/assembly/assembly.h"
#include "core/array/members/latency_log.h"
#include "core/array/members/member_health.h"

namespace fivefold {

/// What the status says of the members, and of the array's state. `lastChange` is the map's.
ArrayStatus describeAssembly(const Assembly& assembly, const MemberHealth& health, const LatencyLog& latencies,
                             Stamp lastChange);

} // namespace fivefold
