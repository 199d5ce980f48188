#pragma once

#include "core/codec/trace.h"
#include "core/field/notation.h"

namespace fivefold {

/// A step in words.
struct StepText {
    Message title;   ///< What the decoder found.
    Message formula; ///< The test, with its values. It may be empty.
    Message reason;  ///< Why the test works, in a sentence or two.
};

/// "D1, D4 and P2".
Message listMembers(const MemberSet& members, int dataCount);

StepText describe(const Code& code, const Step& step, Notation notation = Notation::Decimal);

std::vector<StepText> describe(const Code& code, const Trace& trace, Notation notation = Notation::Decimal);

/// A step's name in JSON, such as "link-holds". The names are permanent.
std::string_view stepName(StepKind kind);

} // namespace fivefold
