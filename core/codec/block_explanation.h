#pragma once

#include "core/codec/block_decoder.h"
#include "core/codec/step_text.h"

namespace fivefold {

struct BlockExplanation {
    Trace steps;
    std::vector<StepText> text; ///< One for each step.
};

/// How a damaged block of an array was decoded: the real decoder's steps on its sample symbol, then the verdict on
/// the whole block. It reads the result's verdict, wrong, suspects and sampleSyndrome. It takes microseconds.
/// Members that the array does not have, as from a damaged record, give an empty explanation.
BlockExplanation explainBlock(const Code& code, const MemberSet& lost, const BlockResult& result,
                              Notation notation = Notation::Decimal);

/// The last step of that explanation.
Step verdictStep(const BlockResult& result);

} // namespace fivefold
