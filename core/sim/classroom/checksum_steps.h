#pragma once

#include "core/sim/classroom/stripe_lab.h"

namespace fivefold {

/// Decodes a stripe as an array with checksums decodes a block, and appends each step that it takes.
std::optional<ErrorPattern> decodeChecksummedStripe(const Stripe& stripe, Notation notation,
                                                    std::vector<LabStep>& steps);

} // namespace fivefold
