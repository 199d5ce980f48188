#pragma once

#include "core/codec/trace.h"
#include "core/text/message.h"

#include <string_view>

namespace fivefold {

/// The words for one kind of step. They may hold these placeholders:
///   {value0}..{value9} is a value, {values} all values as a tuple, and {laterValues} the same without the first;
///   {member0}..{member9} is a member, {members} all members, and {errors} each member with its value;
///   {number} is the step's number n, {syndrome} is sₙ, {nextSyndrome} the one after, and {syndromes} the run from sₙ.
struct StepWording {
    std::string_view name;
    Message title;
    Message formula;
    Message reason;
};

const StepWording& wordingOf(StepKind kind);

} // namespace fivefold
