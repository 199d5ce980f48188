#pragma once

#include "core/array/format/checksum_page.h"

#include <list>
#include <mutex>
#include <unordered_map>

namespace fivefold {

/// The shares of the checksum tree's pages that were used last. They are found by their own checksum, so none can ever
/// be out of date. Thread-safe.
class ShareCache {
public:
    using Share = std::shared_ptr<const std::array<std::uint8_t, kBlockSize>>;
    static constexpr std::size_t kUsualBytes = 8 << 20;

    /// In shares. A wide array gets more than usual, or a leaf would push out its own parents.
    static std::size_t capacityFor(const Geometry& geometry) {
        return std::max<std::size_t>(kUsualBytes / kBlockSize, std::size_t{8} * geometry.dataCount());
    }

    explicit ShareCache(const Geometry& geometry) : capacity_(capacityFor(geometry)) {}

    /// Null where it is not here.
    Share find(Checksum checksum);
    /// Keeps a copy, and returns it.
    Share add(Checksum checksum, ConstBytes bytes);

private:
    using Entries = std::list<std::pair<Checksum, Share>>;

    std::size_t capacity_;
    std::mutex mutex_;
    Entries entries_; ///< The last used first.
    std::unordered_map<Checksum, Entries::iterator> places_;
};

} // namespace fivefold
