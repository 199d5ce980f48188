#pragma once

#include <source_location>

namespace fivefold {

/// Says what did not hold, and ends the process at once, so that nothing more is written. The members are then as
/// after a kill, which the journal recovers from.
[[noreturn]] void stopOnBrokenInvariant(const char* condition,
                                        std::source_location place = std::source_location::current());

} // namespace fivefold

/// For what only a fault in this program can break, never a drive, a file or a socket. It is checked in every build.
#define FIVEFOLD_ASSERT(...) ((__VA_ARGS__) ? void() : ::fivefold::stopOnBrokenInvariant(#__VA_ARGS__))
