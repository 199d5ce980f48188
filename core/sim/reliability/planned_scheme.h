#pragma once

#include "core/sim/scheme.h"

namespace fivefold {

/// A way to protect an array, as the planner sees it.
struct PlannedScheme {
    std::string_view key; ///< Its name in JSON, which is permanent.
    Message name;
    int parityCount = 0;
    CorrectionRule rule;

    [[nodiscard]] bool isOurs() const { return key.starts_with("fivefold"); }
};

/// New ones go at the end, since scripts may count along the JSON.
inline std::vector<PlannedScheme> plannedSchemes() {
    const auto planned = [](std::string_view key, Scheme scheme) {
        return PlannedScheme{key, nameOf(scheme), parityCountOf(scheme), ruleOf(scheme)};
    };
    return {planned("raid5", Scheme::Raid5),
            planned("raid6", Scheme::Raid6),
            planned("triple", Scheme::TripleParity),
            planned("fivefold", Scheme::Fivefold),
            {"raidz3", Message::tr("RAID-Z3"), 3, {.budget = 3, .wrongCost = 1}},
            {"reed_solomon", Message::tr("Reed-Solomon"), kParityCount, {.budget = kParityCount}},
            planned("fivefold_checksums", Scheme::Checksummed)};
}

} // namespace fivefold
