#pragma once

#include "core/array/format/label.h"

namespace fivefold {

/// What a device's label is to the newest label of a history.
enum class Ancestry {
    Current,  ///< The history knows exactly which writes it has.
    OldCopy,  ///< From this history, but older than the member is known to have been.
    Former,   ///< From this history, and no longer part of the array.
    Diverged, ///< It has writes that this history never made.
};

/// Whether `label` is from the past of `head`, or from a commit that was cut short right after it.
bool isInHistory(const Label& head, const Label& label);

Ancestry ancestryOf(const Label& head, const Label& label);

} // namespace fivefold
