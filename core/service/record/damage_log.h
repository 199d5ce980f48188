#pragma once

#include "core/array/types/observer.h"
#include "core/history/records.h"

#include <map>

namespace fivefold {

/// Boils a stream of damage down to a few ranges, and to one event a minute for each member. Not thread-safe.
class DamageLog {
public:
    void note(const Damage& damage, const Geometry& geometry);

    std::vector<Correction> takeCorrections();
    /// A member's first damage is told at once, and more only when a minute has passed or `isFinal` is set.
    std::vector<Event> takeEvents(bool isFinal);

private:
    struct Untold {
        std::uint64_t wrong = 0;
        std::uint64_t unreadable = 0;
        std::uint64_t repaired = 0;
        std::uint64_t dataBytes = 0; ///< What the blocks past repair hold of the volume.
        Activity foundBy = Activity::Read;
        std::int64_t quietUntilMs = 0; ///< By steadyMs().
    };
    Untold& untoldOf(std::optional<Role> member, const Damage& damage);
    void addCorrection(const Correction& correction);

    std::map<Role, std::vector<Correction>> corrections_;
    std::map<std::optional<Role>, Untold> untold_; ///< With no role: blocks past repair.
};

} // namespace fivefold
