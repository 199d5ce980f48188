#pragma once

#include "core/sim/classroom/bit_lab.h"
#include "core/sim/classroom/block_lab.h"
#include "core/sim/classroom/bounds_lab.h"
#include "core/sim/classroom/channel_lab.h"
#include "core/sim/classroom/field_table.h"
#include "core/sim/classroom/reed_solomon_lab.h"

#include <variant>

namespace fivefold::ui {

struct StripeScene {
    Stripe stripe;
    std::optional<int> step{}; ///< From zero. With none, the decoder stays at its last step through every edit.

    bool operator==(const StripeScene&) const = default;
};

template <typename Subject>
struct SteppedScene {
    Subject subject;
    std::optional<int> step{}; ///< As in StripeScene.

    bool operator==(const SteppedScene&) const = default;
};

using BitScene = SteppedScene<BitWord>;
using BoundsScene = SteppedScene<CodeSize>;
using ReedSolomonScene = SteppedScene<ReedSolomonWord>;
using ChannelScene = SteppedScene<ChannelSetup>;

inline constexpr int kLargestSeed = 999'999;

struct ExerciseScene {
    int seed = 1;
    int index = 0;

    bool operator==(const ExerciseScene&) const = default;
};

/// All that one of the classroom's views shows. The views come in the order of the alternatives.
struct Scenario {
    std::variant<StripeScene, FieldChoice, BlockExperiment, ExerciseScene, BitScene, BoundsScene, ReedSolomonScene,
                 ChannelScene>
        scene;
    Notation notation = Notation::Decimal;

    bool operator==(const Scenario&) const = default;
};

} // namespace fivefold::ui
