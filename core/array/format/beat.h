#pragma once

#include "core/array/format/frame.h"

namespace fivefold {

/// Names a process well enough for another on the same machine to tell that it has ended.
struct ProcessMark {
    std::string host;
    std::string boot; ///< The kernel's boot id, and the namespace of process ids.
    std::uint32_t id = 0;

    bool operator==(const ProcessMark&) const = default;
};

enum class BeatState : std::uint8_t { Claiming = 1, Holding = 2, Released = 3 };

/// One block, by which a process tells other machines that it has the array.
struct Beat {
    std::uint64_t token = 0;      ///< Random, and new each time that the array is opened.
    std::uint64_t generation = 0; ///< One more than any that its process found.
    std::uint64_t count = 0;      ///< Rises with each beat.
    BeatState state = BeatState::Claiming;
    ProcessMark process;

    bool operator==(const Beat&) const = default;
};

AlignedBuffer encodeBeat(const Beat& beat);
std::optional<Beat> decodeBeat(ConstBytes block);

} // namespace fivefold
