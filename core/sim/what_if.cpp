#include "core/sim/what_if.h"

#include "core/codec/block_syndromes.h"
#include "core/codec/step_text.h"

#include <algorithm>

namespace fivefold {
namespace {

Faults faultsUnder(Scheme scheme, int dataCount, const Faults& marked) {
    const auto tidy = [&](MemberSet members) {
        std::ranges::sort(members);
        members.erase(std::unique(members.begin(), members.end()), members.end());
        return membersUnder(scheme, dataCount, std::move(members));
    };
    Faults faults{tidy(marked.lost), tidy(marked.lying)};
    std::erase_if(faults.lying, [&](int member) { return hasMember(faults.lost, member); });
    return faults;
}

bool touchesData(int dataCount, const Faults& faults) {
    const MemberSet all = unite(faults.lost, faults.lying);
    return !all.empty() && all.front() < dataCount;
}

/// The verdicts of BlockDecoder, on the span that independent damage gives.
Fate fivefoldFate(const Code& code, const Faults& faults) {
    if (kSyndromeRule.covers(faults.lost, faults.lying)) {
        return Fate::Safe;
    }
    if (!survivesLoss(code, faults.lost)) {
        return Fate::Unreadable;
    }
    const Subspace damage(code, unite(faults.lost, faults.lying));
    if (damage.dimension() == std::ssize(faults.lost)) {
        // The liars' columns lie in the span of the lost ones, so no check that is left can notice them.
        return faults.lying.empty() ? Fate::SafeBeyondBound : Fate::SilentlyCorrupted;
    }
    if (damage.dimension() < kCorrectionBudget) {
        return Fate::SafeBeyondBound;
    }
    const bool areNamed =
        damage.dimension() == kCorrectionBudget &&
        std::ssize(faults.lost) + std::ssize(membersWithin(code, damage, faults.lost)) == kCorrectionBudget;
    return areNamed ? Fate::NeedsAdmin : Fate::Unreadable;
}

/// The checksums expose every liar, so it is as if all were lost, and nothing wrong is ever returned.
Fate checksummedFate(const Code& code, const Faults& faults) {
    if (kChecksumRule.covers(faults.lost, faults.lying)) {
        return Fate::Safe;
    }
    return survivesLoss(code, unite(faults.lost, faults.lying)) ? Fate::SafeBeyondBound : Fate::Unreadable;
}

/// An MDS code that checks every read, as ours does.
Fate conventionalFate(Scheme scheme, const Faults& faults) {
    if (ruleOf(scheme).covers(faults.lost, faults.lying)) {
        return Fate::Safe;
    }
    if (std::ssize(faults.lost) == parityCountOf(scheme)) {
        return Fate::SilentlyCorrupted;
    }
    return Fate::Unreadable;
}

Fate fateOf(Scheme scheme, const Code& code, const Faults& faults) {
    if (scheme == Scheme::Checksummed) {
        return checksummedFate(code, faults);
    }
    return scheme == Scheme::Fivefold ? fivefoldFate(code, faults) : conventionalFate(scheme, faults);
}

Faults withLoss(Faults faults, int member) {
    faults.lost = unite(faults.lost, {member});
    std::erase(faults.lying, member);
    return faults;
}

void lookAhead(WhatIf& result, const Code& code) {
    const Faults& faults = result.faults;

    for (int member = 0; member < code.dataCount() + parityCountOf(result.scheme); ++member) {
        if (hasMember(faults.lost, member)) {
            continue;
        }
        if (survives(fateOf(result.scheme, code, withLoss(faults, member)))) {
            result.mayBeLucky = result.spent >= result.budget;
        } else {
            result.fatalNext.push_back(member);
        }
    }
    result.furtherLosses = std::max(0, result.budget - result.spent);
}

Message summarise(const WhatIf& result, int dataCount) {
    const Faults& faults = result.faults;
    const Message liars = listMembers(faults.lying, dataCount);
    const std::size_t count = faults.lying.size();
    if (result.scheme == Scheme::Checksummed && result.fate != Fate::Safe) {
        return survives(result.fate)
                   ? Message::tr(
                         "These five can be rebuilt, though not every five can. The checksums still check the result.")
                   : Message::tr("Too many members are lost or lying to rebuild them. What lies on the others still "
                                 "reads, and nothing wrong is returned.");
    }
    switch (result.fate) {
    case Fate::Safe:
        if (faults.lying.empty()) {
            return faults.lost.empty() ? Message::tr("No member is lost or lying.")
                                       : Message::tr("What is lost is rebuilt from the rest.");
        }
        return Message::trn("{} is found out and corrected on every read.",
                            "{} are found out and corrected on every read.", count, liars);
    case Fate::SafeBeyondBound:
        if (faults.lying.empty()) {
            return Message::tr(
                "These five can be rebuilt, though not every five can. Nothing is left to check the result.");
        }
        return Message::trn("Past the guarantee, but {} is found out from whole blocks and corrected.",
                            "Past the guarantee, but {} are found out from whole blocks and corrected.", count, liars);
    case Fate::NeedsAdmin:
        return Message::tr("Reads fail, and suspicion falls on {}. Repair needs the admin's word.", liars);
    case Fate::Unreadable:
        if (std::ssize(faults.lost) > result.budget) {
            return Message::tr("Too many members are lost to rebuild them.");
        }
        return touchesData(dataCount, faults)
                   ? Message::tr("The checks show that something is wrong, but cannot say which member.")
                   : Message::tr("The data is whole, but the checks cannot tell that it is parity that is wrong.");
    case Fate::SilentlyCorrupted:
        break;
    }
    return Message::trn("No check that is left can see that {} is lying, so wrong data is returned as good.",
                        "No check that is left can see that {} are lying, so wrong data is returned as good.", count,
                        liars);
}

} // namespace

WhatIf analyse(Scheme scheme, int dataCount, const Faults& faults, int fieldBits) {
    const Code code = blockCode(dataCount, fieldBits);
    WhatIf result{.scheme = scheme, .faults = faultsUnder(scheme, dataCount, faults), .budget = budgetOf(scheme)};
    result.spent = ruleOf(scheme).cost(result.faults.lost, result.faults.lying);
    result.fate = fateOf(scheme, code, result.faults);
    if (survives(result.fate)) {
        lookAhead(result, code);
    }
    result.summary = summarise(result, dataCount);
    return result;
}

} // namespace fivefold
