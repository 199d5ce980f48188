#pragma once

namespace fivefold {

/// From now on SIGINT, SIGTERM and SIGHUP only count, so that a program can stop in good order.
void catchSignals();
int signalsCaught();
/// Whether a SIGINT or SIGTERM has followed another signal. A hangup never insists, since a logout sends several.
bool signalsInsist();

} // namespace fivefold
