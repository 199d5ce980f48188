#include "app/ctl/commands.h"

namespace fivefold::ctl {

CommandSpecs allCommands() {
    CommandSpecs commands;
    for (const CommandSpecs& group :
         {arrayCommands(), dataCommands(), historyCommands(), jobCommands(), memberCommands(), serveCommands(),
          relayCommands(), setupCommands(), volumeCommands(), careCommands(), driveCommands(), sandboxCommands(),
          codeCommands(), homeworkCommands(), reliabilityCommands()}) {
        commands.insert(commands.end(), group.begin(), group.end());
    }
    return commands;
}

} // namespace fivefold::ctl
