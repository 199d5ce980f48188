#pragma once

#include "core/device/device.h"

#include <algorithm>
#include <new>

namespace fivefold {

/// Bytes on a 4 KiB boundary, as direct I/O needs them. They start uninitialised.
class AlignedBuffer {
public:
    static constexpr std::size_t kAlignment = 4096;

    static constexpr std::size_t kHugePageBytes = 2 << 20;

    AlignedBuffer() = default;
    explicit AlignedBuffer(std::size_t size) : AlignedBuffer(size, std::align_val_t(kAlignment)) {}

    /// Asks the kernel for huge pages. They are quicker to copy, and a transfer from one reaches a drive uncut.
    static AlignedBuffer inHugePages(std::size_t size);

    /// A copy of `bytes`, padded with zeros to a multiple of the alignment.
    static AlignedBuffer padded(ConstBytes bytes) {
        AlignedBuffer buffer((bytes.size() + kAlignment - 1) / kAlignment * kAlignment);
        std::fill(std::copy(bytes.begin(), bytes.end(), buffer.data()), buffer.data() + buffer.size(), 0);
        return buffer;
    }

    static bool isAligned(const std::uint8_t* bytes) {
        return reinterpret_cast<std::uintptr_t>(bytes) % kAlignment == 0;
    }

    [[nodiscard]] std::uint8_t* data() const { return bytes_.get(); }
    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] Bytes bytes() const { return {data(), size_}; }

private:
    struct Release {
        std::align_val_t alignment;
        void operator()(std::uint8_t* bytes) const { ::operator delete(bytes, alignment); }
    };

    AlignedBuffer(std::size_t size, std::align_val_t alignment)
        : bytes_(static_cast<std::uint8_t*>(::operator new(size, alignment)), {alignment}), size_(size) {}

    std::unique_ptr<std::uint8_t, Release> bytes_;
    std::size_t size_ = 0;
};

} // namespace fivefold
