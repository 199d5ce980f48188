#pragma once

#include "app/ctl/command_spec.h"

namespace fivefold::ctl {

Parameter passphraseParameter();

/// The first line of the file that was named, or of standard input. At a terminal it asks, twice for a new one.
Result<std::string> readPassphrase(const Arguments& arguments, bool isNew);

} // namespace fivefold::ctl
