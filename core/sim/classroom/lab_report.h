#pragma once

#include "core/codec/step_text.h"
#include "core/sim/classroom/facts.h"

namespace fivefold {

enum class StripeOutcome {
    Clean,       ///< Nothing is damaged.
    Recovered,   ///< The decoder gave what was written.
    Detected,    ///< It gave up.
    Miscorrected ///< It gave another codeword, and believes it.
};

/// The value of the fact "outcome".
inline std::string outcomeName(StripeOutcome outcome) {
    return std::array{"clean", "recovered", "detected", "miscorrected"}.at(static_cast<std::size_t>(outcome));
}

/// A step in words, with the members to point at.
struct LabStep {
    StepText text;
    MemberSet members{};
};

/// What every lab with steps has to show.
struct LabReport {
    std::vector<LabStep> steps; ///< At least one.
    StripeOutcome outcome = StripeOutcome::Clean;
    /// How the decoder's answer compares with what was written.
    StepText verdict;
    /// What else could explain the word, or what another decoder would make of it. It may be empty.
    StepText candidates;
    Facts facts;
};

} // namespace fivefold
