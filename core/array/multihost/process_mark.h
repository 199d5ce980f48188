#pragma once

#include "core/array/format/beat.h"

namespace fivefold {

ProcessMark markOfThisProcess();

/// True only where `other` ran beside `self`, and so it can be seen that it has gone.
bool isKnownToHaveEnded(const ProcessMark& other, const ProcessMark& self);

} // namespace fivefold
