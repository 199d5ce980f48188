#pragma once

#include "core/codec/block_decoder.h"

#include <algorithm>
#include <chrono>
#include <functional>
#include <random>

namespace fivefold::bench {

using Stripe = std::vector<std::uint8_t*>;
using Work = std::function<void(Stripe&)>;

/// Encoded stripes of random data: one, to stay in cache, or enough of them to come from memory.
class Workload {
public:
    Workload(int dataCount, std::size_t chunkBytes, bool isInCache, int fieldBits = 8)
        : k(dataCount), length(chunkBytes), decoder(dataCount, fieldBits) {
        constexpr std::size_t kBeyondCacheBytes = std::size_t{1} << 30U;
        // Staggered across the cache sets, as the array's own buffers are.
        const std::size_t stride = length + 320;
        stripes_.resize(isInCache ? 1 : kBeyondCacheBytes / (stride * (k + kParityCount)));
        storage_.resize(stripes_.size() * (k + kParityCount) * stride / sizeof(Line));
        std::mt19937_64 random(1);
        std::ranges::for_each(storage_, [&](Line& line) { std::ranges::generate(line.words, std::ref(random)); });
        auto* next = reinterpret_cast<std::uint8_t*>(storage_.data());
        for (Stripe& stripe : stripes_) {
            for (int member = 0; member < k + kParityCount; ++member, next += stride) {
                stripe.push_back(next);
            }
        }
        std::ranges::for_each(stripes_, [&](Stripe& stripe) { decoder.encode(stripe, length); });
    }

    /// The median GB/s of data for each. They take short turns, so that a busy machine slows them all alike.
    std::vector<double> race(const std::vector<Work>& contenders) {
        constexpr int kRounds = 31;
        std::vector<std::vector<double>> rates(contenders.size());
        for (int round = 0; round < kRounds; ++round) {
            for (std::size_t at = 0; at < contenders.size(); ++at) {
                rates[at].push_back(rateOf(contenders[at]));
            }
        }
        std::vector<double> medians;
        for (std::vector<double>& ofOne : rates) {
            std::ranges::sort(ofOne);
            medians.push_back(ofOne[kRounds / 2]);
        }
        return medians;
    }

    void forEachStripe(const Work& work) { std::ranges::for_each(stripes_, work); }

    const int k;
    const std::size_t length;
    BlockDecoder decoder;

private:
    double rateOf(const Work& work) {
        constexpr std::size_t kTurnBytes = 64 << 20;
        const auto start = std::chrono::steady_clock::now();
        std::size_t bytes = 0;
        for (; bytes < kTurnBytes; bytes += k * length) {
            work(stripes_[turn_++ % stripes_.size()]);
        }
        const std::chrono::duration<double, std::nano> taken = std::chrono::steady_clock::now() - start;
        return static_cast<double>(bytes) / taken.count();
    }

    struct alignas(64) Line {
        std::array<std::uint64_t, 8> words;
    };
    std::vector<Line> storage_;
    std::vector<Stripe> stripes_;
    std::size_t turn_ = 0;
};

} // namespace fivefold::bench
