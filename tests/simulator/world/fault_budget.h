#pragma once

#include "core/array/types/status.h"

#include <map>
#include <set>

namespace fivefold::test {

/// What a drive may be doing to its role, from the least to the worst.
enum class Harm { None, Lost, Wrong };

/// Keeps the simulator's faults within Z + 2E ≤ 4, or with checksums Z + E ≤ 4. It errs on the safe side: harm counts
/// from the moment that it is done, and until the array has durably undone it.
class FaultBudget {
public:
    explicit FaultBudget(Checksums checksums) : wrongCost_(checksums == Checksums::With ? 1 : 2) {}

    /// Takes note of each drive's role, and of every member that is not online.
    void observe(const ArrayStatus& status);
    /// The same, and forgets the losses that are over. Only once the status is durable on every member.
    void settle(const ArrayStatus& status);

    /// Charges the drive's role, unless that would overspend or the drive has no role.
    bool tryLose(const std::string& drive);
    /// As tryLose(), for harm that stays with the drive until forgive().
    bool tryTaint(const std::string& drive, Harm harm);
    void forgive(const std::string& drive) { taints_.erase(drive); }

    [[nodiscard]] const std::map<std::string, Harm>& taints() const { return taints_; }
    [[nodiscard]] std::optional<Role> roleOf(const std::string& drive) const;
    [[nodiscard]] bool mayBeWrong(Role role) const;
    [[nodiscard]] int spent() const;

private:
    int wrongCost_;
    std::map<std::string, Role> roles_;
    std::map<std::string, Harm> taints_;
    std::set<Role> lost_;
};

} // namespace fivefold::test
