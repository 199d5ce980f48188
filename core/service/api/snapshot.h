#pragma once

#include "core/array/types/job.h"
#include "core/array/types/status.h"
#include "core/codec/correction_rule.h"
#include "core/history/records.h"
#include "core/service/api/delivery.h"
#include "core/service/api/filesystem_view.h"

#include <algorithm>
#include <map>

namespace fivefold {

/// What the admin can do. The core decides which are allowed now; the comments name the command to send.
/// A released client refuses a snapshot with a value that it does not know, so this list cannot grow.
enum class Action {
    None,
    Scrub,          ///< StartScrub
    Rebuild,        ///< StartRebuild
    Drill,          ///< StartDrill
    Pause,          ///< SteerJob
    Resume,         ///< SteerJob
    Cancel,         ///< SteerJob
    Replace,        ///< ReplaceMembers
    SetOffline,     ///< SetOffline
    SetOnline,      ///< SetOnline
    Rescan,         ///< Rescan
    Trust,          ///< Rescan, with the path of a device that was set aside
    RepairSuspects, ///< StartScrub, with suspects
    AddSpare,       ///< AddSpare
    Grow,           ///< StartGrow
    Attach,         ///< AttachVolume
    Detach,         ///< DetachVolume
    Import,         ///< ArrayLink::importFile
    Export,         ///< ArrayLink::exportFile
    Pull,           ///< InjectFault
    PutBack,        ///< InjectFault
    Corrupt,        ///< InjectFault, with any kind that damages data
    Storm,          ///< SetStorm
    Reset           ///< ResetSandbox
};

inline bool allows(const std::vector<Action>& allowed, Action action) {
    return std::ranges::find(allowed, action) != allowed.end();
}

/// Is my data safe, and what do I do next?
struct Headline {
    Severity severity = Severity::Good;
    Message title;  ///< "Degraded. All data is readable."
    Message detail; ///< "D3 is missing and D6 returns wrong data. Every read is being corrected."
    Action next = Action::None;
    std::vector<Role> nextMembers; ///< Whom `next` is for.
};

/// Of kCorrectionBudget.
struct Protection {
    int lost = 0;
    int wrong = 0;

    [[nodiscard]] int used(const Geometry& geometry) const { return geometry.rule().cost(lost, wrong); }
};

/// Which drive a member is, or was when it was last there.
struct LastSeen {
    std::string path;
    std::string model; ///< These two are empty for an image or a server.
    std::string serial;
    std::int64_t leftMs = 0; ///< When it was first found to be gone.
    std::string enclosure;   ///< These two are empty where the kernel knows of no enclosure.
    std::string slot;

    bool operator==(const LastSeen&) const = default;
};

/// Where a drive sits. Each part is empty where it is not known.
struct Place {
    std::string bay;
    std::string domain; ///< What can fail as a whole, such as a shelf, a controller or a host.

    bool operator==(const Place&) const = default;
};

enum class LocateMethod { Enclosure, Ledctl, Reads };

/// A drive that is blinking.
struct Locating {
    LocateMethod method = LocateMethod::Reads;
    int secondsLeft = 0;
};

/// What the service adds to a MemberStatus.
struct MemberView {
    std::vector<Action> allowed;
    double readBytesPerSecond = 0;
    double writtenBytesPerSecond = 0;
    bool isWrong = false;          ///< It has returned wrong data, and no full scrub has repaired it since.
    bool isSuspect = false;        ///< Named by blocks that only the admin may repair.
    bool hasInjectedFault = false; ///< Simulated damage that no scrub, replacement or reset has cleared.
    std::uint64_t wrongBlocks = 0; ///< These three count over the life of this drive in this role.
    std::uint64_t unreadableBlocks = 0;
    std::uint64_t repairedBlocks = 0;
    std::optional<SmartReading> smart; ///< Unset for an image.
    std::uint64_t dropouts = 0;        ///< Over the life of this drive in this role.
    std::optional<LastSeen> lastSeen;  ///< Set only while it is absent.
    LastSeen drive;                    ///< Whether it is there or not.
    Place place;                       ///< As the admin recorded it. placeOf() adds the defaults.
    std::optional<Locating> locating;
};

/// Running work, or else the work that is waiting or ended last.
struct JobView {
    std::int64_t id = 0;
    JobKind kind = JobKind::Scrub;
    JobState state = JobState::Running;
    std::vector<Role> members; ///< The suspects, or those rebuilt or drilled.
    Progress progress;
    double bytesPerSecond = 0;
    std::optional<double> secondsLeft;
    std::uint64_t limitBytesPerSecond = 0;
    JobReport report; ///< Summed over its pauses. `damage` holds the first runs.
    DrillReport drill;
    std::optional<Error> error; ///< Why it failed.

    [[nodiscard]] bool hasEnded() const { return state >= JobState::Finished; }
};

/// In rising order of concern; a cell shows the worst of its stripes.
enum class MapCell : std::uint8_t { Unwritten, Waiting, Clean, Rebuilt, Lost, Repaired, Wrong, Uncorrectable };

/// Members by offset: how far the job has come, and the damage found since it began.
struct StripeMap {
    int columns = 0;
    std::uint64_t stripesPerColumn = 0;
    double cursor = 0;               ///< In columns.
    std::vector<std::uint8_t> cells; ///< Row by row, in role order.

    [[nodiscard]] MapCell at(int member, int column) const { return MapCell{cells[member * columns + column]}; }
};

struct DamageRecord {
    std::int64_t id = 0;
    std::int64_t timeMs = 0;
    Damage damage;
};

/// What the decoder has seen since the array was opened. The totals by verdict are in ArrayStatus::blocks.
struct SyndromeView {
    static constexpr std::size_t kMaxSeconds = 120;
    static constexpr std::size_t kMaxRecent = 100;

    std::vector<SyndromeSample> seconds; ///< One for each second, oldest first.
    std::array<std::uint64_t, kParityCount> fired{};
    std::uint64_t dataOnlyBlocks = 0; ///< Located damage, by the kind of the members at fault.
    std::uint64_t parityOnlyBlocks = 0;
    std::uint64_t mixedBlocks = 0;
    std::uint64_t blocksFoundByChecksums = 0; ///< A damaged block counts for each witness that saw it.
    std::uint64_t blocksFoundBySyndromes = 0;
    std::vector<DamageRecord> recent; ///< Newest first.

    /// Of the blocks that are past automatic repair. These outlast a restart.
    std::uint64_t uncorrectableBlocks = 0;
    std::vector<Role> suspects;
    std::vector<std::vector<Role>> candidates;
};

struct Alert {
    std::string key;         ///< What it is about, such as "lost:D3".
    std::uint64_t level = 0; ///< It is raised again only when this rises.
    std::int64_t timeMs = 0;
    Severity severity = Severity::Attention;
    std::optional<Role> member;
    Message message;
    bool isAcknowledged = false;
    std::string serial; ///< These two are of the member's drive, where they are known. The message has them too.
    std::string bay;

    bool operator==(const Alert&) const = default;
};

/// Where the volume is offered. Each is empty where it is not.
struct VolumeView {
    std::string file;
    std::string loopDevice;
    std::string nbdSocket;
    Message problem;        ///< Such as an export that cannot be restarted, or the users that a stop is waiting for.
    std::string stablePath; ///< A link to the loop device that is named after the array.
};

struct CareSettings {
    int scrubEveryDays = 30; ///< Zero for never.
    std::uint64_t scrubLimitBytesPerSecond = 0;
    /// How long a member may be missing before a spare takes over, so that a slow or loose drive can come back.
    int spareDelaySeconds = 5;
    std::vector<std::string> alertCommand; ///< A program and its arguments. It gets JSON on standard input.
    std::string group;                     ///< Whose members may use the control socket.
    /// What smartctl gets with -d, for members behind a bridge or a RAID card. Unset in SetCare: keep what is set.
    std::optional<std::map<Role, std::string>> smartTypes;
    /// Each of these two is empty for none. Unset in SetCare: keep what is set.
    std::optional<std::string> alertEmail;
    std::optional<std::string> alertWebhook;

    bool operator==(const CareSettings&) const = default;
};

struct Storm {
    double faultsPerMinute = 0; ///< Zero for no storm.
    std::uint64_t seed = 1;
};

/// The bytes a second that the volume's users moved, for each of the last seconds, oldest first.
struct Throughput {
    static constexpr std::size_t kMaxSeconds = 61;

    std::vector<std::uint64_t> read;
    std::vector<std::uint64_t> written;
};

enum class OwnerKind { Command, Window, Service };

/// Everything that is shown of an array at one moment. Never changed once it is handed out.
struct Snapshot {
    static constexpr std::size_t kMaxRecentEvents = 30;
    static constexpr std::size_t kMaxLostRanges = 50'000;
    static constexpr std::size_t kMaxDamagedFiles = 200;

    ArrayStatus array;
    OwnerKind owner = OwnerKind::Command;
    std::int64_t ownerProcess = 0; ///< Zero where no member can be reached, so that nobody has it open.
    std::string folder;            ///< Where its images are, if it has any.
    bool isCopy = false;           ///< Of a known array, which keeps the name. Only the folder names this one.

    Headline headline;
    Protection protection;
    std::vector<Action> allowed;     ///< For the array as a whole.
    std::vector<MemberView> members; ///< Beside array.members.
    std::optional<JobView> job;
    StripeMap map;
    SyndromeView syndromes;
    std::vector<Range> lostRanges;   ///< The first kMaxLostRanges runs of the volume's bytes that cannot be read.
    bool areLostRangesCut = false;   ///< The list is full, or the places of some unreadable blocks are not known.
    std::vector<Event> recentEvents; ///< Newest first. A new first id means that the history has grown.
    std::vector<Alert> alerts;       ///< Those whose cause stands.
    VolumeView volume;
    CareSettings care;
    Storm storm;
    /// What ExpandArray would add to the volume now. Zero where the members have no room, or it would be refused.
    std::uint64_t expandableBytes = 0;
    std::vector<DeliveryView> deliveries;
    /// Set once a service has traced `lostRanges` to files. It lists the first kMaxDamagedFiles.
    std::optional<DamagedFiles> damagedFiles;
    /// False from an owner of the first release, which knows neither PlaceMember nor LocateMember.
    bool knowsPlaces = false;
    Message placesProblem;                ///< Why the recorded places are not known.
    std::optional<Throughput> throughput; ///< Unset from an owner of the first release.
};

using SnapshotPtr = std::shared_ptr<const Snapshot>;

} // namespace fivefold
