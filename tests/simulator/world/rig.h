#pragma once

#include "core/array/array.h"
#include "tests/simulator/world/model.h"
#include "tests/simulator/world/simulated_clock.h"
#include "tests/simulator/world/simulated_drive.h"

#include <deque>
#include <stdexcept>

namespace fivefold::test {

/// The engine broke a promise.
class Violation : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A drive in the rig.
struct Bay {
    std::shared_ptr<SimulatedDrive> drive;
    bool isPlugged = true;
    /// Set, to its changeCount() at the time, while the drive is someone else's. Any write to it is a violation.
    std::optional<std::uint64_t> changesWhenTaken;

    [[nodiscard]] const std::string& name() const { return drive->info().path; }
};

/// The real engine on simulated drives, beside a model of its volume. Every read is checked against the model, and a
/// call may fail only for a reason that the rig has given it. Throws Violation.
class Rig final : public ArrayObserver {
public:
    Rig(Geometry geometry, std::uint64_t seed, Safeguards safeguards = {});
    ~Rig() override;

    std::uint64_t below(std::uint64_t bound) { return random_() % bound; }
    bool oneIn(std::uint64_t odds) { return below(odds) == 0; }
    std::vector<std::uint8_t> noise(std::size_t length);

    Bay& addBay();
    Bay& bay(const std::string& name);
    /// The drive that has this role now, if it is known.
    Bay* bayOf(Role role);
    std::deque<Bay>& bays() { return bays_; }
    [[nodiscard]] Devices pluggedDevices() const;
    void unplug(Bay& bay);
    /// Formats the drive, as swap or with a partition, behind the array's back.
    void reuse(Bay& bay);
    /// Throws if a drive that is someone else's has been written.
    void checkStrangersUntouched() const;
    /// Those that are ours, and any that are added later.
    void enlargeDrives(std::uint64_t moreBytes);
    void setDiskFull(bool isFull);
    [[nodiscard]] bool isDiskFull() const { return isDiskFull_; }
    SimulatedPower& power() { return *power_; }
    SimulatedClock& clock() { return *clock_; }
    [[nodiscard]] Environment environment();

    /// On the first bays, which it adds where they are lacking.
    Status create(bool overwriteLabels = false);
    Status open(const OpenOptions& options = {});
    [[nodiscard]] bool isOpen() const { return array_ != nullptr; }
    Array& array() { return *array_; }
    /// Ends the process. The drives keep their caches, unless the power has been cut.
    void kill();
    void close();

    /// Each is true if it succeeded.
    bool write(std::uint64_t offset, std::size_t length);
    bool trim(Range range);
    bool flush();
    bool verify(Range range);
    bool verifyAll();
    Model& model() { return model_; }

    /// Passes on whether the call succeeded, and throws if it failed with no excuse.
    template <typename T>
    bool expect(const Result<T>& result, std::string_view what) {
        return result.has_value() || excuse(result.error(), what);
    }
    /// While set, so many members are away that any call may fail.
    bool isInOutage = false;

    /// As in Environment, from the next open on.
    int threadCount = 1;
    std::uint64_t jobStepBytes = 0;
    bool areDrivesTimed = false; ///< New drives count as ones that may stall, and can be slow.

    std::function<void(const Damage&)> damageHandler;
    std::function<void(const Notice&)> noticeHandler;
    std::vector<Notice> notices;

private:
    void onDamage(const Damage& damage) override;
    void onNotice(const Notice& notice) override;
    Status adopt(Result<std::unique_ptr<Array>> array);
    bool excuse(const Error& error, std::string_view what) const;

    Geometry geometry_;
    std::uint64_t driveBytes_;
    Safeguards safeguards_;
    std::mt19937_64 random_;
    std::shared_ptr<SimulatedPower> power_ = std::make_shared<SimulatedPower>();
    std::shared_ptr<SimulatedClock> clock_ = std::make_shared<SimulatedClock>();
    std::deque<Bay> bays_;
    Model model_;
    bool isDiskFull_ = false;
    std::mutex observerMutex_;
    std::unique_ptr<Array> array_;
};

} // namespace fivefold::test
