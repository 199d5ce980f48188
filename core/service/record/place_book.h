#pragma once

#include "core/service/api/snapshot.h"

#include <mutex>

namespace fivefold {

/// The bays and domains that the admin recorded. They have a file of their own, because an earlier release would drop
/// them from array.json, and the history may be begun anew. Thread-safe.
class PlaceBook {
public:
    explicit PlaceBook(std::string path);

    /// Never waits for the file.
    [[nodiscard]] std::map<Role, Place> places() const;
    /// An unset part stays as it is. Nothing changes unless it can be saved.
    Status record(Role role, const std::optional<std::string>& bay, const std::optional<std::string>& domain);
    /// Why the file's contents are not known. Empty where they are.
    [[nodiscard]] Message problem() const;

private:
    Status save(const std::map<Role, Place>& places) const;

    const std::string path_;
    std::mutex saving_;
    mutable std::mutex mutex_;
    std::map<Role, Place> places_;
    bool isNewer_ = false;
    bool isDamaged_ = false;
};

} // namespace fivefold
