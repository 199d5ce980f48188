#pragma once

#include "core/service/system/child_process.h"
#include "core/service/system/programs.h"

namespace fivefold {

struct ToolResult {
    int exitCode = 0; ///< Negative where a signal ended it.
    std::string output;
    std::string complaint; ///< Its standard error, on one line.
};

/// Runs a program with no shell, for as long as it takes, or until `givesUp`. Fails only where it did not run to its
/// end.
Result<ToolResult> tryTool(const std::vector<std::string>& arguments, const std::string& input = {},
                           const GivesUp& givesUp = {});

/// The same, and fails with the program's own words unless it succeeds. Returns its output.
Result<std::string> runTool(const std::vector<std::string>& arguments, const std::string& input = {});

/// The fivefoldctl that belongs with this program.
Result<std::string> commandLineProgram();

} // namespace fivefold
