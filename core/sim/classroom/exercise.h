#pragma once

#include "core/sim/classroom/stripe_lab.h"

#include <expected>

namespace fivefold {

/// Exercises are in GF(16): large enough to be interesting, and small enough to do by hand.
inline constexpr int kExerciseBits = 4;

/// The exercises of one set, from a multiplication up to two wrong members.
inline constexpr int kExerciseCount = 8;

/// One thing to fill in.
struct Blank {
    enum class Kind { Value, Member };
    Message label;
    Kind kind = Kind::Value;
    int answer = 0; ///< A symbol, or a member's index.
};

struct Exercise {
    Message title;
    Message question;
    Message hint;
    /// Nothing for an exercise on the field alone.
    std::optional<Stripe> stripe;
    /// What the student is shown of each member: its value, "?" or "lost".
    std::vector<Message> given;
    std::vector<Blank> blanks;
    std::vector<StepText> solution;

    [[nodiscard]] std::string answerTo(const Blank& blank) const;
    /// Whether the text is the answer. One that is no value or member at all gets a message.
    [[nodiscard]] std::expected<bool, SymbolParseError> check(const Blank& blank, std::string_view text) const;
};

/// The same seed always gives the same set.
std::vector<Exercise> makeExercises(int seed);

} // namespace fivefold
