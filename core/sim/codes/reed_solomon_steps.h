#pragma once

#include "core/codec/step_text.h"
#include "core/sim/codes/reed_solomon.h"

// What the Reed-Solomon encoder and decoder do, in words.
namespace fivefold {

struct ReedSolomonStep {
    std::string_view kind; ///< Its name in JSON and in a lesson's goal, which is permanent.
    StepText text;
    std::vector<Symbol> values{}; ///< What it found. A polynomial has its highest power first.
    MemberSet members{};
};

/// "x² + 3·x + 2".
std::string formatOver(const Field& field, const Polynomial& polynomial, Notation notation = Notation::Decimal);

/// The generator, and the division by it. `showsRows` adds each row of that division.
std::vector<ReedSolomonStep> describeEncoding(const ReedSolomon& code, std::span<const Symbol> data,
                                              Notation notation = Notation::Decimal, bool showsRows = false);

/// The decoding must have kept its rounds.
std::vector<ReedSolomonStep> describeDecoding(const ReedSolomon& code, const ReedSolomonDecoding& decoding,
                                              const MemberSet& lost, Notation notation = Notation::Decimal);

} // namespace fivefold
