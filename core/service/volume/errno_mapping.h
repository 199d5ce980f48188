#pragma once

#include "core/device/error.h"

namespace fivefold {

/// What a write, a trim or a flush of the volume file returns: zero, ENOSPC, EROFS or EIO.
int errnoOfChange(const Status& status);

} // namespace fivefold
