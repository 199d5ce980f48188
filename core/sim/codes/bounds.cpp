#include "core/sim/codes/bounds.h"

#include "core/field/notation.h"

#include <fmt/format.h>

#include <bit>
#include <cmath>

namespace fivefold {

WordCount WordCount::powerOfTwo(int exponent) {
    WordCount count(1U << exponent % 32);
    count.digits_.insert(count.digits_.begin(), exponent / 32, 0);
    return count;
}

WordCount& WordCount::operator+=(const WordCount& other) {
    digits_.resize(std::max(digits_.size(), other.digits_.size()));
    std::uint64_t carry = 0;
    for (std::size_t at = 0; at < digits_.size(); ++at, carry >>= 32) {
        carry += std::uint64_t{digits_[at]} + (at < other.digits_.size() ? other.digits_[at] : 0);
        digits_[at] = static_cast<std::uint32_t>(carry);
    }
    digits_.resize(digits_.size() + carry, 1);
    return *this;
}

WordCount& WordCount::operator*=(std::uint32_t factor) {
    std::uint64_t carry = 0;
    for (std::uint32_t& digit : digits_) {
        carry += std::uint64_t{digit} * factor;
        digit = static_cast<std::uint32_t>(carry);
        carry >>= 32;
    }
    if (carry != 0) {
        digits_.push_back(static_cast<std::uint32_t>(carry));
    }
    return *this;
}

WordCount& WordCount::operator/=(std::uint32_t divisor) {
    std::uint64_t rest = 0;
    for (std::size_t at = digits_.size(); at-- > 0; rest %= divisor) {
        rest = rest << 32 | digits_[at];
        digits_[at] = static_cast<std::uint32_t>(rest / divisor);
    }
    if (digits_.size() > 1 && digits_.back() == 0) {
        digits_.pop_back();
    }
    return *this;
}

int WordCount::bitWidth() const {
    return 32 * static_cast<int>(digits_.size()) - std::countl_zero(digits_.back());
}

bool WordCount::isPowerOfTwo() const {
    int ones = 0;
    for (const std::uint32_t digit : digits_) {
        ones += std::popcount(digit);
    }
    return ones == 1;
}

std::string WordCount::format() const {
    const std::size_t skipped = digits_.size() - std::min<std::size_t>(digits_.size(), 2);
    const double leading = digits_[skipped] + (digits_.size() > 1 ? std::ldexp(digits_.back(), 32) : 0);
    if (skipped == 0 && leading < 1e12) {
        return fmt::format("{:.0f}", leading);
    }
    const double logarithm = std::log10(leading) + 32 * static_cast<double>(skipped) * std::log10(2);
    // The margin makes 9.996 come out as 1.00 of the next power.
    const int exponent = static_cast<int>(logarithm + 2.2e-4);
    return fmt::format("≈{:.2f} × 10{}", std::pow(10, logarithm - exponent), superscript(exponent));
}

std::vector<WordCount> ballSizes(int symbolBits, int length) {
    WordCount shell(1);
    std::vector<WordCount> balls{shell};
    for (int radius = 1; radius <= length; ++radius) {
        shell *= static_cast<std::uint32_t>(length - radius + 1);
        shell /= static_cast<std::uint32_t>(radius);
        shell *= (1U << symbolBits) - 1;
        balls.push_back(shell);
        balls.back() += balls[radius - 1];
    }
    return balls;
}

std::vector<DataLimits> dataLimits(int symbolBits, int length) {
    const std::vector<WordCount> balls = ballSizes(symbolBits, length);
    const std::vector<WordCount> shorter = ballSizes(symbolBits, length - 1);
    const auto leftAfter = [&](int checkBits) { return length - (checkBits + symbolBits - 1) / symbolBits; };
    std::vector<DataLimits> limits;
    for (int distance = 1; distance <= length; ++distance) {
        limits.push_back({.singleton = length - distance + 1,
                          .hamming = leftAfter(balls[(distance - 1) / 2].ceilingLog2()),
                          .varshamov = distance == 1 ? length : leftAfter(shorter[distance - 2].bitWidth())});
    }
    return limits;
}

} // namespace fivefold
