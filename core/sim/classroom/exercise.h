#pragma once

#include "core/sim/classroom/stripe_lab.h"

#include <expected>

namespace fivefold {

/// Exercises are in GF(16): large enough to be interesting, and small enough to do by hand.
inline constexpr int kExerciseBits = 4;
/// The data members of every exercise on our code.
inline constexpr int kExerciseData = 5;

/// The exercises of one set, by the names that `homework --topics` takes. New ones go at the end, so that a set keeps
/// the numbers that it had.
inline constexpr auto kExerciseTopics = std::to_array<std::string_view>(
    {"arithmetic", "encode", "syndrome", "two-lost", "one-liar", "data-and-parity", "lost-and-lying", "two-liars",
     "parity", "hamming", "bounds", "reed-solomon-encode", "reed-solomon-decode"});
inline constexpr int kExerciseCount = kExerciseTopics.size();

/// One thing to fill in.
struct Blank {
    enum class Kind { Value, Member, Count, Binary };
    Message label;
    Kind kind = Kind::Value;
    int answer = 0;   ///< A symbol, a member's index, a number, or bits with the first one highest.
    int bitCount = 0; ///< For Binary.
};

/// What became of the text in one blank.
struct BlankMark {
    enum class Kind { Empty, Right, Wrong, Unclear };
    Kind kind = Kind::Empty;
    Message question{}; ///< For Unclear: why the text could not be marked.
};

/// A column of the word that the student is shown.
struct Given {
    Message name;
    Message value; ///< Also "?" or "lost".
    bool isParity = false;
    bool isLost = false;

    bool operator==(const Given&) const = default;
};

struct Exercise {
    Message title;
    Message question;
    Message hint;
    bool needsField = true;
    /// Only for an exercise on our code, which needs its matrix H.
    std::optional<Stripe> stripe;
    std::vector<Given> given;
    std::vector<Blank> blanks;
    /// Whether the blanks are two members, each followed by its value, which may be given in either order.
    bool isPair = false;
    std::vector<StepText> solution;

    [[nodiscard]] std::string answerTo(const Blank& blank) const;
    /// Whether the text is the answer. One that has no meaning, or two, gets a message.
    [[nodiscard]] std::expected<bool, SymbolParseError> check(const Blank& blank, std::string_view text) const;
    /// Takes a text for each blank.
    [[nodiscard]] std::vector<BlankMark> mark(const std::vector<std::string>& texts) const;
};

/// The same seed always gives the same set.
std::vector<Exercise> makeExercises(int seed);

/// One exercise by itself. The topic is an index into kExerciseTopics.
Exercise makeExercise(int topic, std::uint64_t seed);

} // namespace fivefold
