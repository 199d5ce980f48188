#pragma once

#include "core/array/members/membership.h"
#include "core/device/io_runner.h"

namespace fivefold {

/// Makes sure that a member is still ours before it is written. Locks on images are only advice, NBD has none, and dd
/// ignores those on drives, so one can be formatted while the array is open. Thread-safe.
class WriteGuard {
public:
    WriteGuard(IoRunner& runner, Membership& membership, MemberHealth& health);

    /// Fails, with Gone, the requests that would change a device which is no longer the member that it was.
    void screen(std::span<const ActiveMember* const> members, std::span<IoRequest> requests);
    /// The wait for writes and flushes is no pause, or one slow member would bring a look before each of them.
    void discountWait(std::span<const ActiveMember* const> members, std::span<const IoRequest> requests);

private:
    struct Watch {
        std::uint64_t startChecksum = 0;
        std::optional<Clock::Duration> checkedAt;
        Clock::Duration writtenAt{};
        std::optional<Error> refusal;
    };

    Watch& watchOf(const ActiveMember& member);
    void askForNewTable(const Uuid& id);
    void check(const std::vector<const ActiveMember*>& members);

    IoRunner& runner_;
    Membership& membership_;
    MemberHealth& health_;
    std::size_t startBytes_;
    bool hasHundreds_;
    std::mutex mutex_;
    std::map<Uuid, Watch> watches_;
};

} // namespace fivefold
