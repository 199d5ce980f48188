#pragma once

#include "core/array/types/rounding.h"
#include "core/array/types/uuid.h"
#include "core/device/device.h"

#include <algorithm>
#include <concepts>

namespace fivefold {

/// XXH3, 64 bits, seed 0.
std::uint64_t checksumOf(ConstBytes bytes);

/// Appends little-endian fields. ByteReader has the same calls, so one function can describe a format for both.
class ByteWriter {
public:
    template <std::integral Number>
    void field(Number value) {
        for (std::size_t at = 0; at < sizeof value; ++at) {
            bytes_.push_back(static_cast<std::uint8_t>(static_cast<std::uint64_t>(value) >> (8 * at)));
        }
    }
    void field(const Uuid& uuid) { bytes_.insert(bytes_.end(), uuid.bytes.begin(), uuid.bytes.end()); }
    void magic(std::string_view text) { bytes_.insert(bytes_.end(), text.begin(), text.end()); }

    /// A 32-bit count, then the items.
    template <typename Items, typename Each>
    void list(const Items& items, std::size_t /*limit*/, Each each) {
        field(static_cast<std::uint32_t>(items.size()));
        for (const auto& item : items) {
            each(item);
        }
    }

    template <std::integral Number>
    void patch(std::size_t offset, Number value) {
        for (std::size_t at = 0; at < sizeof value; ++at) {
            bytes_[offset + at] = static_cast<std::uint8_t>(value >> (8 * at));
        }
    }

    [[nodiscard]] ConstBytes bytes() const { return bytes_; }

private:
    std::vector<std::uint8_t> bytes_;
};

/// Reads little-endian fields from untrusted bytes. After any fault, isGood() is false and fields read as zero.
class ByteReader {
public:
    explicit ByteReader(ConstBytes bytes) : rest_(bytes) {}

    template <std::integral Number>
    void field(Number& value) {
        const ConstBytes bytes = take(sizeof value);
        std::uint64_t sum = 0;
        for (std::size_t at = 0; at < bytes.size(); ++at) {
            sum |= std::uint64_t{bytes[at]} << (8 * at);
        }
        value = static_cast<Number>(sum);
    }
    void field(Uuid& uuid) { std::ranges::copy(take(uuid.bytes.size()), uuid.bytes.begin()); }
    void magic(std::string_view text) {
        const ConstBytes bytes = take(text.size());
        isGood_ = isGood_ && std::equal(text.begin(), text.end(), bytes.begin());
    }

    template <typename Items, typename Each>
    void list(Items& items, std::size_t limit, Each each) {
        std::uint32_t count = 0;
        field(count);
        isGood_ = isGood_ && count <= limit && count <= rest_.size();
        items.resize(isGood_ ? count : 0);
        for (auto& item : items) {
            each(item);
        }
    }

    [[nodiscard]] bool isGood() const { return isGood_; }

private:
    ConstBytes take(std::size_t count) {
        isGood_ = isGood_ && count <= rest_.size();
        const ConstBytes taken = rest_.first(isGood_ ? count : 0);
        rest_ = rest_.subspan(taken.size());
        return taken;
    }

    ConstBytes rest_;
    bool isGood_ = true;
};

} // namespace fivefold
