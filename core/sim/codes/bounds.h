#pragma once

#include <cstdint>
#include <string>
#include <vector>

// The bounds on the size of a code over an alphabet of 2^symbolBits symbols. All are worked out exactly.
namespace fivefold {

/// A count of words, of any size.
class WordCount {
public:
    explicit WordCount(std::uint32_t value = 0) : digits_{value} {}
    static WordCount powerOfTwo(int exponent);

    WordCount& operator+=(const WordCount& other);
    WordCount& operator*=(std::uint32_t factor);
    WordCount& operator/=(std::uint32_t divisor);

    /// How many binary digits it has.
    [[nodiscard]] int bitWidth() const;
    [[nodiscard]] bool isPowerOfTwo() const;
    /// The least e for which it is at most 2^e.
    [[nodiscard]] int ceilingLog2() const { return bitWidth() - (isPowerOfTwo() ? 1 : 0); }
    /// In full up to twelve digits, and otherwise like "≈1.84 × 10¹⁹".
    [[nodiscard]] std::string format() const;

private:
    std::vector<std::uint32_t> digits_; ///< Lowest first.
};

/// How many words lie within each distance of a word, from 0 to the length.
std::vector<WordCount> ballSizes(int symbolBits, int length);

/// The most data symbols that each bound allows a code of some length and distance.
struct DataLimits {
    int singleton = 0;
    int hamming = 0;
    int varshamov = 0; ///< A linear code with this many exists. The other two only rule codes out.
};

/// For each distance from 1 to the length.
std::vector<DataLimits> dataLimits(int symbolBits, int length);

} // namespace fivefold
