#include "core/codec/decoder.h"

#include "core/codec/correction_rule.h"
#include "core/codec/linear.h"
#include "core/codec/locators.h"

namespace fivefold {
namespace {

/// Appends an error for each parity member whose check differs from what `expected` gives.
void blameParity(const Code& code, const CheckVector& syndrome, const CheckVector& expected, ErrorPattern& errors) {
    for (int row = 0; row < kParityCount; ++row) {
        if (syndrome[row] != expected[row]) {
            errors.push_back({code.parity(row + 1), static_cast<Symbol>(syndrome[row] ^ expected[row])});
        }
    }
}

/// Takes the locator from sⱼ₊₁/sⱼ, and accepts it if its column gives all of s, or all but one entry.
std::optional<ErrorPattern> tryRatio(const Code& code, const CheckVector& syndrome, int j, Trace* trace) {
    const Element above = code.element(syndrome[j]);
    const Element below = code.element(syndrome[j - 1]);
    if (above.isZero() || below.isZero()) {
        record(trace, StepKind::RatioUndefined, {above, below}, {}, j);
        return std::nullopt;
    }
    const Element locator = above / below;
    const std::optional<int> member = code.memberAt(locator.value);
    if (!member) {
        record(trace, StepKind::RatioUnused, {above, below, locator}, {}, j);
        return std::nullopt;
    }
    record(trace, StepKind::RatioFound, {above, below, locator}, {*member}, j);

    const Element x = below / code.element(code.column(*member)[j - 1]);
    ErrorPattern errors{{*member, x.value}};
    const CheckVector expected = code.syndromeOf(errors);
    blameParity(code, syndrome, expected, errors);
    const auto [e1, e2, e3, e4, e5] = code.elements(expected);
    if (errors.size() > 2) {
        record(trace, StepKind::ColumnMisses, {x, e1, e2, e3, e4, e5}, {*member});
        return std::nullopt;
    }
    if (errors.size() == 2) {
        record(trace, StepKind::ColumnFitsButOne, {x, e1, e2, e3, e4, e5}, {*member, errors[1].member});
    } else {
        record(trace, StepKind::ColumnFits, {x, e1, e2, e3, e4, e5}, {*member});
    }
    return errors;
}

std::optional<ErrorPattern> recoverDataAndParity(const Code& code, const CheckVector& syndrome, Trace* trace) {
    // One wrong parity member can spoil s₂/s₁ or s₄/s₃, but not both.
    std::optional<ErrorPattern> errors = tryRatio(code, syndrome, 1, trace);
    return errors ? errors : tryRatio(code, syndrome, 3, trace);
}

ErrorPattern twoDataValues(const Code& code, const CheckVector& syndrome, std::array<int, 2> members, Trace* trace) {
    const Element s1 = code.element(syndrome[0]);
    const Element s2 = code.element(syndrome[1]);
    const Element u = code.element(code.locator(members[0]));
    const Element v = code.element(code.locator(members[1]));
    const Element x = (s1 * v + s2) / (u + v);
    const Element y = s1 + x;
    record(trace, StepKind::TwoValues, {u, v, x, y}, {members[0], members[1]});
    return {{members[0], x.value}, {members[1], y.value}};
}

std::optional<ErrorPattern> decodeTwoWrong(const Code& code, const CheckVector& syndrome, Trace* trace) {
    recordLists(trace, StepKind::SyndromeNonZero, syndrome);
    ErrorPattern parityErrors;
    blameParity(code, syndrome, {}, parityErrors);
    if (parityErrors.size() <= 2) {
        recordErrors(trace, StepKind::OnlyParityFires, parityErrors);
        return parityErrors;
    }

    const auto [s1, s2, s3, s4, s5] = code.elements(syndrome);
    const Element link = s2 + s3 + s5;
    record(trace, link.isZero() ? StepKind::LinkHolds : StepKind::LinkBroken, {s2, s3, s5, link});
    const DataPair pair = link.isZero() ? locateTwoData(code, syndrome, trace) : DataPair{};
    if (!pair.isPossible) {
        return recoverDataAndParity(code, syndrome, trace);
    }
    if (!pair.members) {
        return std::nullopt;
    }
    return twoDataValues(code, syndrome, *pair.members, trace);
}

std::optional<int> locateOneWrong(const Code& code, const CheckVector& syndrome, const MemberSet& lost, Subspace damage,
                                  Trace* trace) {
    damage.add(syndrome);
    for (int member = code.dataCount(); member < code.memberCount(); ++member) {
        if (!hasMember(lost, member) && damage.contains(code.column(member))) {
            record(trace, StepKind::ParityFits, {}, {member});
            return member;
        }
    }
    const std::optional<int> member = locateOneData(code, syndrome, lost, trace);
    if (member && !damage.contains(code.column(*member))) {
        record(trace, StepKind::CandidateMisses, {}, {*member});
        return std::nullopt;
    }
    return member;
}

/// The lost members, and the one wrong member if there is one.
std::optional<MemberSet> locateDegraded(const Code& code, const CheckVector& syndrome, const MemberSet& lost,
                                        Trace* trace) {
    const int lostCount = static_cast<int>(lost.size());
    const Subspace lostSpace(code, lost);
    const CheckVector remainder = lostSpace.remainder(syndrome);
    if (remainder == CheckVector{}) {
        const int checksLeft = kParityCount - lostCount;
        recordLists(trace, checksLeft == 0 ? StepKind::NothingLeftToCheck : StepKind::NoRemainder, {}, lost,
                    checksLeft);
        return lost;
    }
    recordLists(trace, StepKind::Remainder, remainder, lost);
    if (!kSyndromeRule.covers(lostCount, 1)) {
        record(trace, StepKind::NoRoomForWrong, {}, {}, lostCount);
        return std::nullopt;
    }
    const std::optional<int> wrong = locateOneWrong(code, syndrome, lost, lostSpace, trace);
    return wrong ? std::optional(unite(lost, {*wrong})) : std::nullopt;
}

std::optional<ErrorPattern> decodeDegraded(const Code& code, const CheckVector& syndrome, const MemberSet& lost,
                                           Trace* trace) {
    recordLists(trace, StepKind::SyndromeWithLost, syndrome, lost);
    if (!survivesLoss(code, lost)) {
        recordLists(trace, StepKind::LossDependent, {}, lost, Subspace(code, lost).dimension());
        return std::nullopt;
    }
    const std::optional<MemberSet> members = locateDegraded(code, syndrome, lost, trace);
    std::optional<ErrorPattern> errors = members ? solveErrors(code, *members, syndrome) : std::nullopt;
    if (errors) {
        recordErrors(trace, StepKind::Values, *errors);
    }
    return errors;
}

} // namespace

std::optional<ErrorPattern> decodeSyndrome(const Code& code, const CheckVector& syndrome, const MemberSet& lost,
                                           Trace* trace) {
    if (lost.empty() && syndrome == CheckVector{}) {
        recordLists(trace, StepKind::SyndromeZero, syndrome);
        return ErrorPattern{};
    }
    std::optional<ErrorPattern> errors =
        lost.empty() ? decodeTwoWrong(code, syndrome, trace) : decodeDegraded(code, syndrome, lost, trace);
    if (!errors || code.syndromeOf(*errors) != syndrome) {
        record(trace, StepKind::GaveUp, {}, {}, static_cast<int>(lost.size()));
        return std::nullopt;
    }
    if (trace != nullptr) {
        recordLists(trace, StepKind::Verified, syndrome, membersOf(*errors));
    }
    return errors;
}

} // namespace fivefold
