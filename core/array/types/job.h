#pragma once

#include "core/array/types/observer.h"
#include "core/device/device.h"

#include <atomic>
#include <functional>
#include <map>

namespace fivefold {

/// Bytes are the volume's: a stripe counts as its data, without parity.
struct Progress {
    std::uint64_t doneBytes = 0; ///< With what earlier runs did.
    std::uint64_t totalBytes = 0;
    std::uint64_t nextStripe = 0;
};

enum class JobOrder {
    Run,
    Pause, ///< Record the place and return. The same call later goes on from there.
    Cancel ///< As Pause, but a scrub forgets its place, and a copy of a working member is given up.
};

/// Steers long work from another thread.
struct JobControl {
    std::atomic<JobOrder> order = JobOrder::Run;
    std::atomic<std::uint64_t> limitBytesPerSecond = 0; ///< Zero for no limit.
    /// Called on the job's thread at the start and after each step, with no lock held: it may call the array.
    std::function<void(const Progress&)> onProgress;
};

/// Saves what a member holds before a forced repair overwrites it. It must be durable on return.
using BlockSaver = std::function<Status(Role member, std::uint64_t memberOffset, ConstBytes contents)>;

struct ScrubOptions {
    /// False writes nothing at all, so the caller keeps the place and hands it back in `firstStripe`.
    bool repair = true;
    /// Unset: a repairing scrub goes on from its recorded place, unless it has suspects. Others start at zero.
    std::optional<std::uint64_t> firstStripe;
    /// The admin's word on blocks that are past automatic repair. Without `repair`, this is the preview.
    std::vector<Role> suspects;
    /// Setting this forces the repair even where another set of members fits as well as the suspects.
    BlockSaver saveBeforeForcing;
};

/// Of this run alone. A block is 4 KiB across all members.
struct JobReport {
    bool isFinished = false; ///< False after a pause or a cancel.
    std::uint64_t firstStripe = 0;
    std::uint64_t blocksChecked = 0;
    std::uint64_t blocksDamaged = 0; ///< Correctable, whether or not they were repaired.
    std::uint64_t blocksRepaired = 0;
    std::uint64_t blocksUncorrectable = 0; ///< With those that hold listed lost blocks.
    std::map<Role, std::uint64_t> wrong;   ///< Located members only.
    std::map<Role, std::uint64_t> unreadable;
    std::vector<Role> suspects;                ///< Named by the blocks that only the admin may repair.
    std::vector<std::vector<Role>> candidates; ///< Sets that explain every uncorrectable block, where few do.

    /// How ScrubOptions::suspects fared on the blocks that are past automatic repair.
    std::uint64_t suspectsFitAlone = 0;
    std::uint64_t suspectsFitWithRivals = 0;
    std::uint64_t suspectsDoNotFit = 0;

    static constexpr std::size_t kMaxDamageRuns = 1000;
    std::vector<Damage> damage;        ///< The first runs. The observer gets them all.
    std::vector<Role> rebuilt;         ///< Members that a rebuild brought fully up to date.
    std::uint64_t blocksUnchecked = 0; ///< Among `blocksChecked`: read with five lost and no checksum to go by.

    // A damaged block counts for each witness that saw it.
    std::uint64_t blocksFoundByChecksums = 0;
    std::uint64_t blocksFoundBySyndromes = 0;
    std::map<Role, std::uint64_t> badChecksumPages{}; ///< Wrong or unreadable shares of the pages that hold checksums.
    std::uint64_t blocksWithoutChecksums = 0;         ///< Among `blocksChecked`: left to the syndromes alone.
    std::uint64_t blocksGivenChecksums = 0;           ///< Of those.
};

struct DrillReport {
    bool isFinished = false;
    bool lossIsSurvivable = false; ///< By the code alone, with the members that are lost already.
    std::uint64_t blocksChecked = 0;
    std::uint64_t blocksFailed = 0; ///< Not rebuilt, or rebuilt to something other than the true contents.

    [[nodiscard]] bool passed() const { return isFinished && lossIsSurvivable && blocksFailed == 0; }
};

} // namespace fivefold
