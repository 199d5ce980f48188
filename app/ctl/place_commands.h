#pragma once

#include "app/ctl/command_spec.h"

namespace fivefold::ctl {

/// Those that say which drive a member is, and where it sits. memberCommands() includes them.
CommandSpecs placeCommands();

} // namespace fivefold::ctl
