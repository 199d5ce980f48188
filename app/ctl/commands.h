#pragma once

#include "app/ctl/command_spec.h"

namespace fivefold::ctl {

/// The table that the parser, the man page and the shells' completions are all made from.
CommandSpecs allCommands();

/// What udev, polkit and the service run, as `fivefoldctl internal WORDS`. These may change with any release.
int runInternalCommand(const std::vector<std::string>& words);

// One function for each file of commands.
CommandSpecs arrayCommands();
CommandSpecs dataCommands();
CommandSpecs historyCommands();
CommandSpecs jobCommands();
CommandSpecs memberCommands();
CommandSpecs serveCommands();
CommandSpecs setupCommands();
CommandSpecs volumeCommands();
CommandSpecs relayCommands();
CommandSpecs careCommands();
CommandSpecs driveCommands();
CommandSpecs sandboxCommands();
CommandSpecs codeCommands();
CommandSpecs homeworkCommands();
CommandSpecs reliabilityCommands();

} // namespace fivefold::ctl
