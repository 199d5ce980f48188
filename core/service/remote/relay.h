#pragma once

#include "core/service/remote/frame_stream.h"

namespace fivefold {

/// The server's end of a window's connection. It runs the window's requests and commands with this process's rights,
/// until the stream ends or a signal is caught. It then finishes those in hand, and closes the arrays that it opened.
void runRelay(FrameStream& stream);

} // namespace fivefold
