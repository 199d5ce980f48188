#pragma once

#include "core/sim/classroom/lab_report.h"
#include "core/sim/codes/channel.h"

#include <span>

namespace fivefold {

enum class ChannelCode { None, Repetition, Parity, Hamming, Secded, Fivefold, ReedSolomon };

/// The names that files use, in the order of ChannelCode.
inline constexpr std::array<std::string_view, 7> kChannelCodeNames{"none",   "repetition-3", "parity",      "hamming",
                                                                   "secded", "fivefold",     "reed-solomon"};

inline constexpr int kFlipScale = 10'000;
inline constexpr int kMostFlips = 2'000;
inline constexpr int kLongestBurst = 256;

struct ChannelSetup {
    ChannelCode code = ChannelCode::Hamming; ///< The one that the steps follow. All are sent.
    int flips = 100;                         ///< Of every kFlipScale bits. At least 1.
    bool hasBursts = false;
    int burstBits = 16;
    int seed = 1;

    [[nodiscard]] Noise noise() const { return {static_cast<double>(flips) / kFlipScale, hasBursts ? burstBits : 0}; }

    bool operator==(const ChannelSetup&) const = default;
};

/// The bytes' passage under one code. A word fails if the decoder gives up on it, or returns another codeword.
struct Transmission {
    std::vector<std::uint8_t> received; ///< The data bits as they arrived.
    std::vector<std::uint8_t> decoded;  ///< Where the decoder gave up, they are still as they arrived.
    std::size_t words = 0;
    std::size_t flippedBits = 0;
    std::size_t damagedWords = 0;
    std::size_t refusedWords = 0;
    std::size_t fooledWords = 0;
    std::size_t wrongBytes = 0;

    [[nodiscard]] double failureRate() const {
        return static_cast<double>(refusedWords + fooledWords) / static_cast<double>(words);
    }
};

struct ChannelReport : LabReport {
    std::vector<Transmission> transmissions; ///< In the order of ChannelCode.
};

/// The share of words that fail, against the chance that a bit flips.
struct ErrorCurve {
    using Points = std::vector<std::pair<double, double>>;
    Points formula;
    Points simulated; ///< Without the levels of noise at which no word failed.
};

Message nameOf(ChannelCode code);
double expectedFailureRate(ChannelCode code, const Noise& noise);

// These really encode, damage and decode the bytes, of which there must be some. They are thread-safe.
Transmission transmit(ChannelCode code, std::span<const std::uint8_t> bytes, const Noise& noise, std::uint64_t seed);
ChannelReport examine(const ChannelSetup& setup, std::span<const std::uint8_t> bytes);
/// In the order of ChannelCode, for the setup's kind of noise at every level.
std::vector<ErrorCurve> sweepNoise(const ChannelSetup& setup, std::span<const std::uint8_t> bytes);

} // namespace fivefold
