#pragma once

#include "core/service/drives/targets.h"
#include "core/service/open_array/open_array.h"

#include <set>

namespace fivefold {

/// Changes who an array's members are, one change at a time. Thread-safe.
class MemberChanges {
public:
    explicit MemberChanges(OpenArray open) : open_(open) {}

    Result<Done> setOffline(const SetOffline& command);
    Result<JobStarted> setOnline(Role role);
    Result<JobStarted> rescan(const std::string& trustedPath);
    /// Rescans only if a member has turned up that was not offered before, or may no longer have to be set aside.
    /// It never asks for a password.
    Status readmitReturning();
    /// Whether what kept some member out has gone. It reads no drive.
    [[nodiscard]] bool isAnyObstacleGone() const;
    /// Starts a rebuild, where any member needs one. Only the admin may have it revive a failed array, which costs
    /// data.
    Result<JobStarted> catchUp(std::uint64_t limitBytesPerSecond = 0, bool mayRevive = false);

    Result<JobStarted> replace(const ReplaceMembers& command);
    Result<Done> addSpare(const AddSpare& command);
    Result<Done> removeSpare(const std::string& pathOrId);
    /// The job ends only after `onGrown`, which runs on its thread.
    Result<JobStarted> grow(const StartGrow& command, std::function<void()> onGrown);
    /// Takes the space that every member has beyond the array.
    Status expand();
    Status rename(const std::string& name);
    std::vector<Target> inspect(const std::vector<std::string>& paths);

private:
    MemberScan scanUnheld(Escalation escalation);
    Status assemble(MemberScan scan, const std::string& trustedPath, Escalation escalation);
    std::unique_ptr<TargetSet> targetsAt(const std::vector<std::string>& paths);
    Result<Devices> take(TargetSet& targets, bool force);
    void noteChange();

    OpenArray open_;
    std::recursive_mutex mutex_;
    std::set<std::string> declined_; ///< What the array was offered and set aside, each as it looked then.
    mutable std::mutex lateMutex_;
    std::vector<Uuid> lateWriters_; ///< The members that were declined for a write that timed out.
};

/// Fails where the array has no such member, or one is named twice.
Status checkRoles(const std::vector<Role>& roles, const Geometry& geometry);

} // namespace fivefold
