#pragma once

#include "core/device/error.h"

namespace fivefold {

/// Why `ssh SERVER fivefoldctl relay` ended, and what to do, from its exit status and its standard error.
/// The code is Gone where trying again may help without the user.
Error explainSshFailure(const std::string& server, int status, const std::string& said);

} // namespace fivefold
