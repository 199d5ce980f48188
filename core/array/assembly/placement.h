#pragma once

#include "core/array/assembly/found_label.h"

namespace fivefold {

/// The one place that decides whether a device that carries a label is that member, at that offset, now. It looks at
/// what else is on the device, at whether the member's other structures lie where the label says, and at who holds it.
/// Unset where there is no doubt. Writes nothing.
std::optional<Doubt> vetPlacement(IoRunner& runner, const FoundLabel& found);

/// On the admin's word: erases the other signatures, and puts the label back at the front. The data stays as it is.
Status reclaimDevice(IoRunner& runner, FoundLabel found);

} // namespace fivefold
