#pragma once

#include "tests/simulator/world/fault_budget.h"
#include "tests/simulator/world/rig.h"

namespace fivefold::test {

struct SimulationOptions {
    Checksums checksums = Checksums::Without;
    Safeguards safeguards;
    /// Whether blaming a sound member is a violation too, or only what a user of the volume could see.
    bool checksBlame = true;
    bool isVerbose = false;
    int threadCount = 1; ///< With more, a seed no longer fixes the order of transfers.
};

/// How often each thing really happened, to show that a run covered it.
using Coverage = std::map<std::string, std::uint64_t>;

/// Small enough to be quick. One in four is sparse and huge, so that the map is a tree of two or three levels.
Geometry drawGeometry(std::mt19937_64& random, Checksums checksums);

/// One array's life, drawn from one seed: work, faults within the code's bound, repairs, and a final reckoning.
class Simulation {
public:
    Simulation(std::uint64_t seed, const SimulationOptions& options, Coverage& coverage);

    /// Throws Violation.
    void run();

private:
    enum class Kind { Work, Fault, Order, Job };
    struct Action {
        const char* name;
        Kind kind;
        std::uint64_t weight;
        /// True if it took place.
        bool (Simulation::*perform)();
    };

    void step(bool isInsideJob);
    void restart();
    void reckon();
    void note(const std::string& what);
    /// Those at the edges of the segments, and of the pages of both trees.
    void findHotStripes();
    Range pickRange();
    /// Requests that each begin where the last one ended, as a filesystem makes for a file.
    std::vector<Range> pickStream();
    Role pickRole();
    /// A plugged drive that has a role, or null.
    Bay* pickMember();
    /// Both are false, and do nothing, where the budget has no room for that harm.
    bool taintAMember(Harm harm, const std::string& what, const std::function<void(SimulatedDrive&)>& spoil);
    bool giveAMemberFaults(Harm harm, const std::string& what,
                           const std::function<void(SimulatedDrive::Faults&)>& edit);
    Bay& addDrive();

    // work.cpp
    bool write();
    bool read();
    bool writeStream();
    bool readStream();
    bool idle();
    bool trim();
    bool flush();
    bool sync();
    bool scrub();
    bool rebuild();
    bool drill();
    bool grow();
    bool expand();
    bool replace();
    bool addSpare();
    bool takeOffline();
    bool bringOnline();
    bool reopen();
    bool mendEverything();
    /// Runs long work with other actions between its steps, and now and then an order to stop.
    JobControl& busyControl();
    bool expectOrder(const Status& status, std::string_view what);
    [[nodiscard]] bool isDrivesFault(const Error& error) const;

    // faults.cpp
    bool cutPowerSoon();
    bool killProcess();
    bool unplug();
    bool plugBack();
    bool rot();
    bool startLying();
    bool spoilSectors();
    bool failFlush();
    bool failWrites();
    bool fillDisk();
    bool outage();

    // edge_faults.cpp
    bool reuseDrive();
    bool trustReused();
    bool shiftDrive();
    bool shrinkDrive();
    bool writeProtect();
    bool liftProtection();
    bool slowDown();
    bool lag();
    bool flap();
    bool hangOnWrite();
    bool landLateWrites();
    void calm(Bay& bay);

    SimulationOptions options_;
    Coverage& coverage_;
    std::mt19937_64 shapeRandom_;
    Rig rig_;
    FaultBudget budget_;
    std::vector<Action> actions_;
    std::vector<std::uint64_t> hotStripes_;
    std::unique_ptr<JobControl> control_;
    std::optional<std::string> falseBlame_;
    std::uint64_t faultCount_ = 0;
};

} // namespace fivefold::test
