#pragma once

#include "core/device/error.h"

namespace fivefold {

struct ProgramResult {
    int exitCode = 0; ///< Negative where a signal ended it.
    std::string output;
};

/// Looks in PATH, then in the sbin folders that a user's PATH lacks. Fails with NotFound.
Result<std::string> findProgram(const std::string& name);

/// Runs a program with no shell, and kills it after 20 seconds. Its standard error is dropped.
Result<ProgramResult> runProgram(const std::vector<std::string>& arguments, const std::string& input = {});

} // namespace fivefold
