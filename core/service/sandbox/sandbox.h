#pragma once

#include "core/service/open_array/member_changes.h"
#include "core/service/sandbox/faulty_device.h"
#include "core/service/sandbox/undo_log.h"
#include "core/service/system/periodic.h"

#include <random>

namespace fivefold {

/// Real faults, for arrays whose labels say that they are sandboxes, and for no others. Thread-safe.
/// A pulled drive is an image that was moved to a subfolder, so it stays out until it is put back.
class Sandbox {
public:
    Sandbox(OpenArray open, MemberChanges& changes);

    Result<Message> inject(const InjectFault& fault);
    Status setStorm(Storm storm);
    void endStorm();
    Result<JobStarted> reset();

    [[nodiscard]] std::vector<Role> pulled() const;
    [[nodiscard]] Storm storm() const;

private:
    [[nodiscard]] Status checkIsSandbox() const;
    [[nodiscard]] std::shared_ptr<FaultyDevice> deviceOf(Role role) const;
    Result<Message> pull(Role role);
    Result<Message> putBack(Role role);
    Status moveBack(Role role);
    Status undoDamage();
    void strike(std::mt19937_64& random);

    OpenArray open_;
    MemberChanges& changes_;
    UndoLog undo_;
    std::mutex injecting_;
    mutable std::mutex mutex_; ///< For `pulled_` and `storm_`, which snapshots read.
    std::map<Role, std::string> pulled_;
    Storm storm_;
    std::mutex steeringStorm_;
    std::optional<Periodic> stormThread_;
};

} // namespace fivefold
