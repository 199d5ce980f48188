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
    static constexpr std::size_t kCapacity = (8 << 20) / kBlockSize;

    /// Null where it is not here.
    Share find(Checksum checksum);
    /// Keeps a copy, and returns it.
    Share add(Checksum checksum, ConstBytes bytes);

private:
    using Entries = std::list<std::pair<Checksum, Share>>;

    std::mutex mutex_;
    Entries entries_; ///< The last used first.
    std::unordered_map<Checksum, Entries::iterator> places_;
};

} // namespace fivefold
