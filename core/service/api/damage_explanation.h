#pragma once

#include "core/array/types/observer.h"
#include "core/codec/step_text.h"

namespace fivefold {

/// How the first block of the run was judged: what each witness saw, and the decoding of its sample byte.
/// Members that the array does not have, as from a damaged record, give no steps. It takes microseconds.
std::vector<StepText> explainDamage(const Damage& damage, const Geometry& geometry);

} // namespace fivefold
