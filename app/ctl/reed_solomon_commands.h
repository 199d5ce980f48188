#pragma once

#include "app/ctl/command_spec.h"

// `code encode` and `code decode`, with --code reed-solomon.
namespace fivefold::ctl {

Result<Exit> runReedSolomonEncode(const Arguments& arguments);
Result<Exit> runReedSolomonDecode(const Arguments& arguments);

} // namespace fivefold::ctl
