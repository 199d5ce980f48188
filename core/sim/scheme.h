#pragma once

#include "core/codec/correction_rule.h"
#include "core/text/message.h"

#include <array>

namespace fivefold {

/// The codes that are compared. Their members are indexed like ours, D1..Dk and then P1.., with fewer parities:
/// RAID 5's parity is our P1, and RAID 6's P and Q are our P1 and P2.
/// Fivefold is the code alone, and Checksummed is the same code with a checksum of every data share.
enum class Scheme { Raid5, Raid6, TripleParity, Fivefold, Checksummed };

constexpr int parityCountOf(Scheme scheme) {
    return std::array{1, 2, 3, kParityCount, kParityCount}[static_cast<std::size_t>(scheme)];
}

constexpr CorrectionRule ruleOf(Scheme scheme) {
    if (scheme == Scheme::Checksummed) {
        return kChecksumRule;
    }
    return scheme == Scheme::Fivefold ? kSyndromeRule : CorrectionRule{.budget = parityCountOf(scheme)};
}

/// How many lost members the scheme always survives.
constexpr int budgetOf(Scheme scheme) {
    return ruleOf(scheme).budget;
}

inline Message nameOf(Scheme scheme) {
    const std::array names{Message::tr("RAID 5"), Message::tr("RAID 6"), Message::tr("Triple parity"),
                           Message::tr("Fivefold"), Message::tr("Fivefold with checksums")};
    return names.at(static_cast<std::size_t>(scheme));
}

/// Those of the members that an array under this scheme has.
inline MemberSet membersUnder(Scheme scheme, int dataCount, MemberSet members) {
    std::erase_if(members, [&](int member) { return member >= dataCount + parityCountOf(scheme); });
    return members;
}

} // namespace fivefold
