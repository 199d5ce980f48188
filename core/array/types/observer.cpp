#include "core/array/types/observer.h"

namespace fivefold {

bool Damage::join(const Damage& next) {
    const bool isAlike = blocks.end == next.blocks.begin && foundBy == next.foundBy && verdict == next.verdict &&
                         isRepaired == next.isRepaired && wrong == next.wrong && suspects == next.suspects &&
                         unreadable == next.unreadable && lost == next.lost && failedChecksum == next.failedChecksum &&
                         verified == next.verified && (firedChecks == 0) == (next.firedChecks == 0);
    if (isAlike) {
        blocks.end = next.blocks.end;
        firedChecks |= next.firedChecks;
    }
    return isAlike;
}

} // namespace fivefold
