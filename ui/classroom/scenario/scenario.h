#pragma once

#include "core/sim/classroom/block_lab.h"
#include "core/sim/classroom/field_table.h"

#include <variant>

namespace fivefold::ui {

struct StripeScene {
    Stripe stripe;
    std::optional<int> step{}; ///< From zero. With none, the decoder stays at its last step through every edit.

    bool operator==(const StripeScene&) const = default;
};

inline constexpr int kLargestSeed = 999'999;

struct ExerciseScene {
    int seed = 1;
    int index = 0;

    bool operator==(const ExerciseScene&) const = default;
};

/// All that one of the classroom's views shows. The views come in the order of the alternatives.
struct Scenario {
    std::variant<StripeScene, FieldChoice, BlockExperiment, ExerciseScene> scene;
    Notation notation = Notation::Decimal;

    bool operator==(const Scenario&) const = default;
};

} // namespace fivefold::ui
