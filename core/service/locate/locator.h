#pragma once

#include "core/service/locate/blink.h"
#include "core/service/open_array/open_array.h"

namespace fivefold {

/// Blinks members' drives, so that the admin can find them. Thread-safe. Destroying it puts out every light.
class Locator {
public:
    explicit Locator(OpenArray open) : open_(open) {}

    /// By the best means that works. A member that is blinking already begins afresh.
    Result<Locating> start(Role role, std::chrono::seconds duration);
    /// Also puts out a light that was left on by an owner that was killed.
    void stop(Role role);

    /// Never waits on a drive.
    void fill(Snapshot& snapshot) const;

private:
    struct Led {
        LocateMethod method;
        std::function<Status(bool)> set;
    };
    [[nodiscard]] MemberStatus statusOf(Role role) const;
    /// Best first.
    [[nodiscard]] std::vector<Led> ledsOf(const MemberStatus& member) const;
    Result<Locating> begin(Role role, LocateMethod method, std::chrono::seconds duration, Blink::Steps steps);
    void end(Role role);

    OpenArray open_;
    std::mutex switching_; ///< Held while a light is switched, which can be slow.
    mutable std::mutex mutex_;
    std::map<Role, std::unique_ptr<Blink>> blinks_;
};

} // namespace fivefold
