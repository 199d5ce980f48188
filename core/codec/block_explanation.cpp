#include "core/codec/block_explanation.h"

#include "core/codec/block_syndromes.h"
#include "core/codec/correction_rule.h"
#include "core/codec/decoder.h"

#include <algorithm>

namespace fivefold {
namespace {

bool isMemberSet(const MemberSet& members, int dataCount) {
    return members.empty() || (std::ranges::adjacent_find(members, std::greater_equal()) == members.end() &&
                               members.front() >= 0 && members.back() < dataCount + kParityCount);
}

/// Past the bound, decoding one byte can blame the wrong members, so these steps use the span of the whole block.
void traceBySpan(const Code& code, const CheckVector& syndrome, const MemberSet& lost, const MemberSet& named,
                 Trace& trace) {
    recordLists(&trace, lost.empty() ? StepKind::SyndromeNonZero : StepKind::SyndromeWithLost, syndrome, lost);
    recordLists(&trace, StepKind::BlockSpan, {}, named, static_cast<int>(named.size()));
    if (const std::optional<ErrorPattern> errors = solveErrors(code, unite(lost, named), syndrome)) {
        recordErrors(&trace, StepKind::Values, *errors);
    }
}

} // namespace

Step verdictStep(const BlockResult& result) {
    switch (result.verdict) {
    case BlockVerdict::Clean:
        return {.kind = StepKind::BlockClean};
    case BlockVerdict::Located:
        return {.kind = StepKind::BlockLocated, .members = result.wrong};
    case BlockVerdict::Scattered:
        return {.kind = StepKind::BlockScattered, .members = result.wrong};
    case BlockVerdict::Suspects:
        return {.kind = StepKind::BlockSuspects, .members = result.suspects};
    case BlockVerdict::Uncorrectable:
        break;
    }
    return {.kind = StepKind::BlockUncorrectable};
}

BlockExplanation explainBlock(const Code& code, const MemberSet& lost, const BlockResult& result, Notation notation) {
    const int dataCount = code.dataCount();
    const CheckVector syndrome = sampleOf(result);
    if (!isMemberSet(lost, dataCount) || !isMemberSet(result.wrong, dataCount) ||
        !isMemberSet(result.suspects, dataCount) || std::ranges::max(syndrome) >= code.field().size()) {
        return {};
    }

    Trace trace;
    if (result.verdict == BlockVerdict::Suspects) {
        traceBySpan(code, syndrome, lost, result.suspects, trace);
    } else if (result.verdict == BlockVerdict::Located && !kSyndromeRule.covers(lost, result.wrong)) {
        traceBySpan(code, syndrome, lost, result.wrong, trace);
    } else if (result.verdict != BlockVerdict::Clean) {
        decodeSyndrome(code, syndrome, lost, &trace);
    }
    if (!survivesLoss(code, lost)) {
        // Such a block has no sample, so only the step that weighs the loss is true of it.
        std::erase_if(trace, [](const Step& step) { return step.kind != StepKind::LossDependent; });
    }
    trace.push_back(verdictStep(result));
    return {trace, describe(code, trace, notation)};
}

} // namespace fivefold
