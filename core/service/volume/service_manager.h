#pragma once

#include "core/text/message.h"

#include <string>

// What systemd is told. Under anything else, these do nothing.
namespace fivefold {

void notifyReady();
void notifyStopping();
/// Shows the reason in `systemctl status`, and puts off the kill, unless the machine is going down.
void notifyStillStopping(const Message& reason);

} // namespace fivefold
