#include "core/codec/list_decoder.h"

#include "core/codec/correction_rule.h"
#include "core/codec/linear.h"
#include "core/codec/locators.h"

#include <algorithm>

namespace fivefold {
namespace {

/// Collects the proposals that pass H·e = s with a non-zero error on each member that is not lost.
class ExplanationList {
public:
    ExplanationList(const Code& code, const CheckVector& syndrome, MemberSet lost = {})
        : code_(code), syndrome_(syndrome), lost_(std::move(lost)) {}

    void propose(const MemberSet& members) {
        std::optional<ErrorPattern> errors = solveErrors(code_, members, syndrome_);
        const auto counts = [&](const SymbolError& error) {
            return error.value != 0 || hasMember(lost_, error.member);
        };
        if (errors && std::ranges::all_of(*errors, counts)) {
            found_.push_back(std::move(*errors));
        }
    }

    /// Proposes two members together with the data member that the algebra gives for them.
    void proposeWithOneData(const MemberSet& pair) {
        if (const std::optional<int> third = locateOneData(code_, syndrome_, pair)) {
            propose(unite(pair, {*third}));
        }
    }

    /// Proposes every triple that includes this parity member.
    void proposeAround(int parity) {
        for (int other = code_.dataCount(); other < code_.memberCount(); ++other) {
            if (other != parity) {
                proposeAroundParities(unite({parity}, {other}));
            }
        }
        if (parity == code_.parity(1) || parity == code_.parity(4)) {
            // Three power sums are left: one relation between two locators, so each locator gives its partner.
            for (int member = 0; member < code_.dataCount(); ++member) {
                proposeWithOneData({member, parity});
            }
        } else if (const auto pair = locateTwoData(code_, withLinkRestored(code_, syndrome_, parity)).members) {
            propose({(*pair)[0], (*pair)[1], parity});
        }
    }

    /// Proposes every triple that includes both of these.
    void proposeAroundParities(const MemberSet& pair) {
        proposeWithOneData(pair);
        proposeWithOneParity(pair);
    }

    void proposeWithOneParity(const MemberSet& pair) {
        for (int parity = code_.dataCount(); parity < code_.memberCount(); ++parity) {
            if (!hasMember(pair, parity)) {
                propose(unite(pair, {parity}));
            }
        }
    }

    std::vector<ErrorPattern> take() {
        std::ranges::sort(found_, {}, membersOf);
        found_.erase(std::unique(found_.begin(), found_.end()), found_.end());
        return std::move(found_);
    }

private:
    const Code& code_;
    CheckVector syndrome_;
    MemberSet lost_;
    std::vector<ErrorPattern> found_;
};

void proposeThreeWithParity(const Code& code, ExplanationList& list) {
    for (int parity = code.dataCount(); parity < code.memberCount(); ++parity) {
        list.proposeAround(parity);
    }
}

void proposeThreeData(const Code& code, const CheckVector& syndrome, ExplanationList& list) {
    if ((syndrome[1] ^ syndrome[2]) != syndrome[4]) {
        return;
    }
    // s₄ + σ₁s₃ + σ₂s₂ + σ₃s₁ = 0 is linear in the third locator.
    MemberSet pair(2);
    for (pair[0] = 0; pair[0] < code.dataCount(); ++pair[0]) {
        for (pair[1] = pair[0] + 1; pair[1] < code.dataCount(); ++pair[1]) {
            const std::optional<int> third = locateOneData(code, syndrome, pair);
            if (third && *third > pair[1]) {
                list.propose({pair[0], pair[1], *third});
            }
        }
    }
}

void proposeAroundLost(const Code& code, int lost, ExplanationList& list) {
    if (!code.isData(lost)) {
        list.proposeAround(lost);
        return;
    }
    for (int other = 0; other < code.memberCount(); ++other) {
        if (other != lost) {
            list.proposeWithOneData(unite({lost}, {other}));
            list.proposeWithOneParity(unite({lost}, {other}));
        }
    }
}

/// Four members explain s when it lies in the span of their columns, so a fourth must lie in that of s and three.
void proposeFourth(const Code& code, const CheckVector& syndrome, const MemberSet& three, ExplanationList& list) {
    Subspace space(code, three);
    if (space.add(syndrome)) {
        for (const int fourth : membersWithin(code, space, three)) {
            list.propose(unite(three, {fourth}));
        }
    }
}

} // namespace

std::vector<ErrorPattern> listThreeWithParity(const Code& code, const CheckVector& syndrome) {
    ExplanationList list(code, syndrome);
    proposeThreeWithParity(code, list);
    return list.take();
}

std::vector<ErrorPattern> listThreeData(const Code& code, const CheckVector& syndrome) {
    ExplanationList list(code, syndrome);
    proposeThreeData(code, syndrome, list);
    return list.take();
}

std::vector<ErrorPattern> listThreeWrong(const Code& code, const CheckVector& syndrome) {
    ExplanationList list(code, syndrome);
    proposeThreeWithParity(code, list);
    proposeThreeData(code, syndrome, list);
    return list.take();
}

int wrongCountPastBound(int lostCount) {
    return kSyndromeRule.mostWrong(lostCount) + 1;
}

std::vector<ErrorPattern> listPastBound(const Code& code, const CheckVector& syndrome, const MemberSet& lost) {
    if (lost.empty()) {
        return listThreeWrong(code, syndrome);
    }
    ExplanationList list(code, syndrome, lost);
    if (lost.size() == 1) {
        proposeAroundLost(code, lost[0], list);
    } else if (lost.size() == 2) {
        for (int third = 0; third < code.memberCount(); ++third) {
            if (!hasMember(lost, third)) {
                proposeFourth(code, syndrome, unite(lost, {third}), list);
            }
        }
    } else if (lost.size() == 3) {
        proposeFourth(code, syndrome, lost, list);
    }
    return list.take();
}

} // namespace fivefold
