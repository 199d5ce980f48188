#pragma once

#include "core/array/multihost/beat_board.h"

namespace fivefold {

struct BeatTiming {
    std::chrono::milliseconds interval{1000};
    /// A holder whose last beat is older than this writes nothing until it has made another.
    std::chrono::milliseconds lease{8000};
    /// A holder that is silent for so long is taken for dead. The rest, past the lease, is for writes on their way.
    std::chrono::milliseconds silence{12000};
};

/// The highest that is holding or released. Those below it are superseded.
std::uint64_t settledGeneration(const Beats& beats);

/// "The array is in use on the machine nas, …".
Error inUseBy(const Beat& holder);

/// Returns the beats once nobody has the array, or its holder has been silent for `silence`. Fails with Occupied, and
/// names the holder, as soon as one is seen to beat.
Result<Beats> awaitSilence(BeatBoard& board, const Devices& devices, const ProcessMark& self,
                           std::chrono::milliseconds silence);

/// For work that is about to erase the devices.
Status checkNotInUseElsewhere(const Devices& devices);

} // namespace fivefold
