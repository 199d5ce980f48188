#pragma once

#include "core/array/multihost/beat_watch.h"
#include "core/array/multihost/process_mark.h"

namespace fivefold {

/// Keeps two machines from writing to one array, where its members have no lock. Thread-safe.
/// docs/disk-format.md has the rules.
class Heartbeat : public std::enable_shared_from_this<Heartbeat> {
public:
    struct Options {
        Uuid array;
        std::chrono::milliseconds ioTimeout;
        BeatTiming timing{};
        ProcessMark self = markOfThisProcess();
    };

    /// Whether any of the devices is shared, or the array has ever had a heartbeat.
    static bool isWantedOn(const Devices& devices);
    /// Fails with Occupied, and says who has the array. After a holder's crash, it takes BeatTiming::silence.
    static Result<std::shared_ptr<Heartbeat>> claim(const Devices& devices, const Options& options);

    explicit Heartbeat(const Options& options);
    Heartbeat(const Heartbeat&) = delete;
    Heartbeat& operator=(const Heartbeat&) = delete;
    ~Heartbeat();

    /// The device, for the array to use. It takes writes only while this process has the array.
    DevicePtr guard(const DevicePtr& device);
    /// Those that are guarded, and that the array still holds.
    [[nodiscard]] Devices devices() const;
    /// Lets the next machine in at once. Take `held` from devices() before the array closes, and call this after.
    void release(const Devices& held);

    /// Waits for a beat, if the last one is too old.
    Status awaitLease();
    /// Fails once another machine has taken over, or the array is released.
    [[nodiscard]] Status checkStillOurs() const;

private:
    Status contend(const Devices& devices);
    void beat();

    Options options_;
    // These three belong to the thread, while it runs.
    BeatBoard board_;
    Beat own_;
    std::size_t firstWitness_ = 0;

    mutable std::mutex mutex_;
    std::condition_variable_any changed_;
    std::vector<std::weak_ptr<Device>> devices_;
    std::chrono::nanoseconds leaseEnd_{};
    std::optional<Error> end_;
    std::jthread thread_;
};

} // namespace fivefold
