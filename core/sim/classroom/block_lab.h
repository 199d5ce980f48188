#pragma once

#include "core/codec/block_decoder.h"
#include "core/sim/classroom/stripe_lab.h"

namespace fivefold {

inline constexpr int kMostBlockFaults = 5;

/// Damage to one 4 KiB block of a real array. The seed picks the data, the members and their lies.
struct BlockExperiment {
    int dataCount = 20;
    int lostCount = 0;
    int wrongCount = 3; ///< Cut to the members that are left.
    int damagedBytes = kBlockSize;
    int seed = 1;
    int fieldBits = 8; ///< Or 16, where each two bytes are a symbol and share its outcome.

    bool operator==(const BlockExperiment&) const = default;
};

/// The block decoded twice: each byte by itself, and as a whole.
struct BlockReport {
    MemberSet lost;
    MemberSet wrong;
    std::vector<StripeOutcome> bytes;             ///< What a byte-by-byte decoder makes of each.
    std::array<int, 4> byteCounts{};              ///< By StripeOutcome.
    StripeOutcome outcome = StripeOutcome::Clean; ///< Of the whole block, by BlockDecoder.
    std::vector<StepText> steps;
    StepText verdict;
    Facts facts;
};

/// Thread-safe.
BlockReport runExperiment(const BlockExperiment& experiment);

} // namespace fivefold
