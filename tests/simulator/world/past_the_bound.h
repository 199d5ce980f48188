#pragma once

#include "core/array/types/layout.h"
#include "core/array/types/role_set.h"
#include "tests/simulator/world/simulation.h"

namespace fivefold::test {

/// The life of an array with checksums that suffers more than it can correct. A read may then fail. But it is never
/// wrong where the checksum can be had, and what a sound member holds is always read.
class PastTheBound {
public:
    PastTheBound(std::uint64_t seed, const SimulationOptions& options, Coverage& coverage);

    /// Throws Violation.
    void run();

private:
    enum class Disaster {
        Data,          ///< Any number of members are wrong or old in their data. Checksums stay within the bound.
        Losses,        ///< Five or more are lost, perhaps after a crash.
        Checksums,     ///< Any number are wrong in their checksums. The data stays within the syndromes' bound.
        DroppedWrites, ///< Every member drops the same writes, those of the checksums too.
        Everything,    ///< So a wrong read is allowed, if the member is not sound and the status has warned.
    };

    void work();
    void strike();
    void dropWrites(const RoleSet& roles, Range bytes);
    void rot(const RoleSet& roles, Range bytes);
    void lose(const RoleSet& roles);
    void carryOn();
    void checkEveryShare();
    void checkShare(std::uint64_t block, int index, const ArrayStatus& status);
    RoleSet pickRoles(int most);
    void note(const std::string& what) const;

    SimulationOptions options_;
    Coverage& coverage_;
    std::mt19937_64 shapeRandom_;
    Geometry geometry_;
    Layout layout_;
    Rig rig_;
    Range stripes_; ///< Where the work goes.
    Disaster disaster_;
    RoleSet harmed_;
    bool hasWarned_ = false; ///< The status has shown blocks without checksums.
};

} // namespace fivefold::test
