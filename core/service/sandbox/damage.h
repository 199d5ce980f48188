#pragma once

#include "core/service/open_array/open_array.h"
#include "core/service/sandbox/faulty_device.h"
#include "core/service/sandbox/undo_log.h"

namespace fivefold {

/// Damages one member's data behind the array's back, and says what it did. The same seed gives the same damage.
Result<Message> damageMember(OpenArray open, FaultyDevice& device, const InjectFault& fault, const UndoLog& undo);

} // namespace fivefold
