#pragma once

#include "core/array/types/geometry.h"
#include "core/array/types/uuid.h"

namespace fivefold {

enum class ArrayState { Healthy, Degraded, Failed };

enum class MemberState {
    Online,
    Missing,
    Offline,    ///< By the admin's order.
    Stale,      ///< Present, but it missed writes. Array::rebuild() brings it up to date.
    Rebuilding, ///< Taking writes, and partly up to date.
    Failed      ///< It failed a write or a flush, or kept lying. Array::setOnline() gives it another chance.
};

/// Why a device that was offered is not in use.
enum class SetAsideReason {
    NoLabel,    ///< Not a member of any array.
    Unreadable, ///< Its label is damaged, or of a newer format.
    Foreign,    ///< A member of another array.
    Former,     ///< Once of this array, since replaced or removed.
    Duplicate,  ///< One of two claims to a role.
    Diverged,   ///< Written to in another history of this array.
    TooSmall    ///< Cut short.
};

/// What keeps a device out of use although it carries a label of this array.
enum class Obstacle {
    None,
    Reused,         ///< It now holds something else, such as a filesystem.
    Misplaced,      ///< Its label belongs to a partition inside it, or lies where its data does not.
    Held,           ///< Another program has it open exclusively.
    WriteProtected, ///< It can be read, but not written.
    LateWrite       ///< A write that timed out may still reach it.
};

/// The lower-case words that commands print.
const char* nameOf(ArrayState state);
const char* nameOf(MemberState state);
const char* nameOf(SetAsideReason reason);

/// Counted since the array was opened. They follow the role, and restart when its member is replaced.
struct MemberCounters {
    std::uint64_t bytesRead = 0;
    std::uint64_t bytesWritten = 0;
    std::uint64_t wrongBlocks = 0;
    std::uint64_t unreadableBlocks = 0;
    std::uint64_t dropouts = 0; ///< How often it went missing while the array was open.
};

struct MemberStatus {
    Role role;
    MemberState state = MemberState::Missing;
    std::string path;            ///< Empty where no device is known.
    std::string replacementPath; ///< Set while a member that still works is being copied.
    Message detail;              ///< Why it is not online, and the way out.
    MemberCounters counters;
    /// It has lately dropped out more than once, or keeps the others waiting. `detail` says so, even while it is
    /// online.
    bool isUnreliable = false;
    /// The median of its last few reads, and of its last few writes, in seconds. Unset until it has had one.
    std::optional<double> readLatency;
    std::optional<double> writeLatency;
    bool isSlow = false; ///< Far slower than the other drives. It then counts as unreliable too.
};

struct SpareStatus {
    Uuid id;
    std::string path; ///< Empty where it is missing.
};

struct SetAsideDevice {
    std::string path;
    SetAsideReason reason = SetAsideReason::NoLabel;
    std::optional<Role> role;
    Message detail; ///< What it is, and the way out.
    /// Apart from `reason`, which then has the nearest value that released clients know.
    Obstacle obstacle = Obstacle::None;
};

/// The word for its obstacle, or else for its reason.
const char* nameOf(const SetAsideDevice& device);

/// Every block that was read since the array was opened, by verdict.
struct BlockCounters {
    std::uint64_t clean = 0;
    std::uint64_t corrected = 0;
    std::uint64_t uncorrectable = 0;
};

/// What the labels record of repairing scrubs.
struct ScrubState {
    bool isUnfinished = false;
    std::uint64_t nextStripe = 0;
    std::uint64_t uncorrectableSoFar = 0;
    std::int64_t lastFinishedAt = 0; ///< Unix seconds; zero for never.
    std::uint64_t lastUncorrectable = 0;

    bool operator==(const ScrubState&) const = default;
};

/// Written blocks that have been found to lack a checksum for some share. A repairing scrub counts them all afresh.
struct ChecksumGaps {
    /// The checksum is beyond recovery. The syndromes judge these, and a repairing scrub gives them new checksums.
    std::uint64_t unknown = 0;
    /// The page of checksums decodes, but is not the one that its parent names, so the data may be old too. Only
    /// Array::salvage() reads these, until they are overwritten.
    std::uint64_t contradicted = 0;

    bool operator==(const ChecksumGaps&) const = default;
};

struct ArrayStatus {
    std::string name;
    Uuid uuid;
    bool isSandbox = false;
    std::int64_t createdAt = 0; ///< Unix seconds.
    Geometry geometry;

    ArrayState state = ArrayState::Failed;
    int lostCount = 0;      ///< Members in any state but Online.
    Message readOnlyReason; ///< Empty while the array takes writes.
    Message advice;         ///< With five or more lost: what is lost, and which members would bring it back.

    std::uint64_t writtenBytes = 0; ///< Of the volume, in whole stripes.
    std::uint64_t lostBlocks = 0;   ///< On the list of lost blocks.
    ScrubState scrub;
    BlockCounters blocks;

    std::vector<MemberStatus> members; ///< In role order.
    std::vector<SpareStatus> spares;
    std::vector<SetAsideDevice> setAside;

    /// Blocks in the journal that the members present cannot complete. They fail to read, and recovery waits.
    std::uint64_t heldBlocks = 0;
    /// The members whose filesystem or thin pool has no space left, so that writes may fail. Trims still work.
    std::vector<Role> outOfSpace;
    ChecksumGaps checksumGaps;
};

} // namespace fivefold
