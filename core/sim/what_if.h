#pragma once

#include "core/sim/scheme.h"

namespace fivefold {

/// Members marked in a simulation, by index. A lying member returns wrong data throughout, unrelated to what any
/// other returns. One that is in both sets is lost.
struct Faults {
    MemberSet lost;
    MemberSet lying;

    bool operator==(const Faults&) const = default;
};

/// From best to worst.
enum class Fate {
    Safe,             ///< All data reads back, within the scheme's guarantee.
    SafeBeyondBound,  ///< All data reads back here, though other damage of this size might not.
    NeedsAdmin,       ///< Reads fail, but the liars are named as suspects, and repair on the admin's word restores all.
    Unreadable,       ///< Data cannot be read, and the array says so.
    SilentlyCorrupted ///< Wrong data is returned as if it were right.
};

constexpr bool survives(Fate fate) {
    return fate == Fate::Safe || fate == Fate::SafeBeyondBound;
}

struct WhatIf {
    Scheme scheme = Scheme::Fivefold;
    Fate fate = Fate::Safe;
    Faults faults;  ///< Those that touch this scheme: RAID 6 has no P3.
    int budget = 0; ///< 1, 2 or 4.
    int spent = 0;  ///< By the scheme's rule, such as lost + 2 × lying. It can pass the budget.
    /// How many more members, whichever they are, can be lost within the guarantee.
    int furtherLosses = 0;
    /// The guarantee is used up, and yet some further loss would be survived. That rests on which member it is, or on
    /// the liars' errors being unrelated.
    bool mayBeLucky = false;
    /// The members whose loss, as the very next fault, would leave data unreadable. Empty unless it survives now.
    MemberSet fatalNext;
    Message summary; ///< One or two plain sentences on the fate and its cause.
};

/// What happens to an array of k data members under these faults. It takes a few milliseconds at k = 254.
WhatIf analyse(Scheme scheme, int dataCount, const Faults& faults, int fieldBits = 8);

} // namespace fivefold
