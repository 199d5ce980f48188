#pragma once

#include "core/array/multihost/beat_watch.h"
#include "core/array/multihost/process_mark.h"
#include "core/array/types/status.h"

namespace fivefold {

/// Keeps two machines from writing to one array, where its members have no lock. Thread-safe.
/// docs/disk-format.md has the rules.
class Heartbeat : public std::enable_shared_from_this<Heartbeat> {
public:
    struct Options {
        Uuid array;
        int dataCount = 1;
        std::chrono::milliseconds ioTimeout;
        bool isReadOnly = false; ///< Then it writes no beat, and only notices another machine's.
        BeatTiming timing{};
        ProcessMark self = markOfThisProcess();
    };

    /// Whether any of the devices is shared, or the array has ever had a heartbeat.
    static bool isWantedOn(const Devices& devices);
    /// Fails with Occupied, and says who has the array. After a holder's crash, it takes BeatTiming::silence.
    /// With too few members to use the array, the claim waits until enough have been guarded.
    static Result<std::shared_ptr<Heartbeat>> start(const Devices& members, const Options& options);

    explicit Heartbeat(const Options& options);

    /// The device, for the array to use. It takes writes only while this process has the array.
    DevicePtr guard(const DevicePtr& device);
    /// Learns which devices the array is using, since a beat on any other would prove nothing.
    void follow(const ArrayStatus& status);
    /// Those that are guarded and still open, apart from spares.
    [[nodiscard]] Devices devices() const { return devicesUpTo(Use::Idle); }
    /// Lets the next machine in at once. Take `held` from devices() before the array closes, and call this after.
    void release(const Devices& held);

    /// Makes the claim that had to wait, if it now can.
    Status checkMayRead();
    /// Waits for a beat, if the last one is too old.
    Status awaitLease();
    /// Fails for good once another machine has the array, or it is released.
    [[nodiscard]] Status checkStillOurs() const;

private:
    enum class Use { Member, Idle, None };
    struct Guarded {
        std::weak_ptr<Device> device;
        std::string path;
        Use use = Use::Member;
    };

    [[nodiscard]] Devices devicesUpTo(Use use) const;
    Status claim(const Devices& members);
    Status onlyWatch(const Devices& members);
    void repeat(void (Heartbeat::*work)(), std::chrono::milliseconds pause, const std::stop_token& stop);
    void beat();
    void sweep();
    void outlastClaim(const Beat& claim);
    [[nodiscard]] bool hasLease() const;
    std::optional<Beat> findRival(const Beats& beats, bool hasLapsed);

    const Options options_;
    std::atomic<bool> isStarted_ = false;

    std::mutex boardMutex_; ///< Guards this group, and is held through I/O.
    BeatBoard board_;
    Beat own_;
    Beats passedOver_;   ///< Other tokens' beats that are known to be old.
    Beat standingClaim_; ///< A rival's, and since when it has not moved.
    std::chrono::nanoseconds standingSince_{};
    std::size_t firstWitness_ = 0;
    bool wasShort_ = false;

    mutable std::mutex mutex_;
    std::condition_variable_any changed_;
    std::vector<Guarded> guarded_;
    std::chrono::nanoseconds leaseEnd_{};
    std::optional<Error> end_;
    std::jthread thread_;
    std::jthread sweeper_;
};

} // namespace fivefold
