#pragma once

#include "core/array/types/environment.h"
#include "core/array/types/uuid.h"
#include "core/device/device.h"

#include <map>
#include <mutex>

namespace fivefold {

/// How each member has behaved lately: its dropouts, the time that it kept the others waiting, its lack of space, and
/// any write that it still owes an answer to. It outlives reassembly. Thread-safe, and never waits for a device.
class MemberHealth {
public:
    /// `patience` is how long one member may hold up the rest; zero for the usual time-out.
    MemberHealth(std::shared_ptr<Clock> clock, Clock::Duration patience);

    [[nodiscard]] Clock::Duration now() const { return clock_->elapsed(); }
    [[nodiscard]] Clock::Duration patience() const { return patience_; }

    void noteDropout(const Uuid& id, const DevicePtr& device, bool hasHung);
    /// It took this much longer than its peers. True once it has used up the array's patience.
    bool noteDelay(const Uuid& id, Clock::Duration delay);
    /// Gives it a clean slate, on the admin's word.
    void forgive(const Uuid& id);

    /// Whether it has dropped out too often to be taken back again.
    [[nodiscard]] bool isFlapping(const Uuid& id) const;
    /// What speaks against it, as sentences. Empty where nothing does.
    [[nodiscard]] Message complaintAbout(const Uuid& id) const;
    /// Whether a write that timed out may still reach this member, or the device with this identity.
    [[nodiscard]] bool awaitsLateWrite(const Uuid& id, const std::string& identity) const;

    void noteNoSpace(const Uuid& id);
    /// Asks the device, and takes in what it says.
    void checkSpace(const Uuid& id, const Device& device);
    [[nodiscard]] bool isOutOfSpace(const Uuid& id) const;
    /// Whether it is out of space, or soon could be.
    [[nodiscard]] bool isShortOfSpace(const Uuid& id) const;

private:
    struct Dropout {
        Clock::Duration at;
        bool hasHung = false;
    };
    struct Record {
        std::vector<Dropout> dropouts;
        Clock::Duration delay{}; ///< Owed as of `delayedAt`. It drains with time.
        Clock::Duration delayedAt{};
        std::optional<Clock::Duration> slowAt;
        std::optional<Clock::Duration> noSpaceAt;
        bool isOutOfSpace = false;
        bool isSpaceLow = false;
    };
    struct Departed {
        Uuid id;
        std::weak_ptr<Device> device; ///< Whatever waits for its answer keeps it alive.
    };

    [[nodiscard]] std::vector<Dropout> recentDropouts(const Uuid& id) const;

    std::shared_ptr<Clock> clock_;
    Clock::Duration patience_;
    mutable std::mutex mutex_;
    std::map<Uuid, Record> records_;
    std::vector<Departed> departed_;
};

} // namespace fivefold
