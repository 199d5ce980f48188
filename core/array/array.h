#pragma once

#include "core/array/types/environment.h"
#include "core/array/types/job.h"
#include "core/array/types/options.h"
#include "core/array/types/status.h"

namespace fivefold {

/// An open array. It owns its members, and every call may come from any thread.
/// Any call but status() can wait on the members. One scrub, rebuild, drill or grow runs at a time.
class Array {
public:
    /// The devices are D1..Dk, then P1..P5. All are checked before any is written.
    static Result<std::unique_ptr<Array>> create(const CreateOptions& options, const Devices& devices,
                                                 Environment environment = {});
    /// Assembles by label, whatever the order. Succeeds, in the state Failed, even with too few members.
    /// Devices that are set aside are released.
    static Result<std::unique_ptr<Array>> open(const Devices& devices, const OpenOptions& options = {},
                                               Environment environment = {});
    /// Syncs where it can. Call sync() first to learn whether it could.
    ~Array();

    /// Quick, and never waits for a member.
    [[nodiscard]] ArrayStatus status() const;

    /// Checks, corrects and heals. On Uncorrectable, the error has the first bad offset, the bad blocks are zeros in
    /// `into`, and the rest is right.
    Status read(std::uint64_t offset, Bytes into);
    /// As read(), and also gives the shares that nothing vouches for. Appends their bytes to `unchecked`, in order.
    Status salvage(std::uint64_t offset, Bytes into, std::vector<Range>& unchecked);
    /// Durable after the next flush() or sync().
    Status write(std::uint64_t offset, ConstBytes bytes);
    /// The range reads as zeros afterwards.
    Status trim(std::uint64_t offset, std::uint64_t length);
    /// Makes durable every write that has not been lost: see writeLossCount().
    Status flush();
    /// Rises whenever acknowledged writes that were not yet flushed are dropped, as when too many members vanish at
    /// once. Such a loss can hit any write that began before it. Never waits.
    [[nodiscard]] std::uint64_t writeLossCount() const;
    /// Flushes and empties the journal, so that the next open has nothing to recover and a member that leaves misses
    /// nothing. Free when nothing has changed: call it every few seconds.
    Status sync();

    /// Which stripes in the range hold data, as at most `limit` runs.
    std::vector<Range> writtenStripes(Range stripes, std::size_t limit);
    /// The volume's bytes that cannot be read, as at most `limit` runs: those on the list of lost blocks, those that
    /// wait for absent members after a crash, and those in the `uncorrectable` blocks. Never waits for a member.
    std::vector<Range> lostRanges(std::size_t limit, const std::vector<UndecodableBlocks>& uncorrectable = {});

    /// Notices members that were removed, and releases their devices; also those that have no space left, or can be
    /// written again. Starts writing out the stripes that have been gathered for a second. Call it about that often.
    void poll();
    /// Whether this member is kept out because a write that timed out may still reach it.
    [[nodiscard]] bool awaitsLateWrite(const Uuid& memberId) const;
    /// Forgets how often the member has dropped out, and how slow it has been. setOnline() does this too.
    void forgive(Role role);
    /// Whether the array holds the device with this DeviceInfo::identity.
    [[nodiscard]] bool holds(const std::string& identity) const;
    /// That device, or null. It cannot be opened a second time, so this is how to name it as a replacement.
    [[nodiscard]] DevicePtr heldDevice(const std::string& identity) const;
    /// Assembles anew from the devices that it holds and these. This is how a missing member comes back: online if it
    /// missed nothing, or else stale. `trustedPath` is as in OpenOptions.
    Status rescan(const Devices& devices, const std::string& trustedPath = {});

    /// Refuses to leave fewer members than writing needs; with `force`, fewer than reading needs.
    Status setOffline(Role role, bool force = false);
    /// Takes back an offline, failed or stale member that is present. Follow with rebuild().
    /// Where that leaves the array failed, it takes back as many other offline or failed members as the array needs.
    Status setOnline(Role role);
    /// Checks every target, then labels them. A member that still works stays in use until its copy is whole.
    /// The target may be the role's own device, unless that is in use. Follow with rebuild().
    Status replace(const std::vector<Replacement>& replacements, bool overwriteLabels = false,
                   Loss loss = Loss::Refuse);
    Status addSpare(const DevicePtr& device, bool overwriteLabels = false);
    Status removeSpare(const Uuid& id);
    /// Adds to the end of the volume the space that every member has beyond the array. All must be online.
    Status expand();
    /// A spare, or a member that is away, has the old name in its label until it is next written.
    Status rename(const std::string& name);

    /// Long work, done on the calling thread. It gives way to reads and writes.
    Result<JobReport> scrub(const ScrubOptions& options, JobControl& control);
    /// Brings every stale and half-rebuilt member up to date, in one pass. This also revives a failed array that has
    /// enough stale members: the blocks that too many of them missed go on the list of lost blocks.
    Result<JobReport> rebuild(JobControl& control);
    /// Reads as if these members were gone, and compares the result with the true contents. Writes nothing.
    Result<DrillReport> drill(const std::vector<Role>& roles, JobControl& control);
    /// Zeroes the devices, then adds them as a group of data members. False if it was stopped, and added nothing.
    Result<bool> grow(const Devices& devices, JobControl& control, bool overwriteLabels = false);

private:
    struct State;
    explicit Array(std::unique_ptr<State> state);
    std::unique_ptr<State> state_;
};

/// What a device's label says, with no other member at hand.
struct MemberIdentity {
    Uuid arrayUuid;
    std::string arrayName;
    bool isSandbox = false;
    Geometry geometry;
    std::optional<Role> role; ///< Unset for a spare.
    Uuid memberId;
    /// Reused or Misplaced where the label does not make the device a member. `doubt` is then a sentence that says why.
    Obstacle obstacle = Obstacle::None;
    Message doubt;
    std::uint64_t sequence = 0; ///< Rises with each label.
};

/// Fails with NoLabel, DamagedLabel or NewerFormat. Access::Probe is enough.
Result<MemberIdentity> identifyMember(Device& device);

/// For each device: whether a newer label among them shows that it has been replaced or removed.
std::vector<bool> findFormerMembers(const Devices& devices);

} // namespace fivefold
