#pragma once

#include "core/array/array.h"

#include <mutex>
#include <shared_mutex>

namespace fivefold {

/// The way to an array's data for all of its users. Thread-safe.
class Volume {
public:
    explicit Volume(Array& array) : array_(array), sizeBytes_(array.status().geometry.volumeBytes()) {}

    [[nodiscard]] std::uint64_t sizeBytes() const { return sizeBytes_; }
    void noteGrowth() { sizeBytes_ = array_.status().geometry.volumeBytes(); }

    Status read(std::uint64_t offset, Bytes into);
    Status write(std::uint64_t offset, ConstBytes bytes);
    Status trim(std::uint64_t offset, std::uint64_t length);
    Status flush();
    /// Also empties the journal.
    Status sync();
    /// For housekeeping. It leaves the news of lost writes for the next flush() or sync().
    void syncQuietly();

    /// Keeps every user out, while the holder works on the array itself.
    [[nodiscard]] std::unique_lock<std::shared_mutex> exclude() { return std::unique_lock(gate_); }

private:
    Array& array_;
    std::atomic<std::uint64_t> sizeBytes_;
    std::atomic<std::uint64_t> toldLosses_ = 0;
    std::shared_mutex gate_;
};

} // namespace fivefold
