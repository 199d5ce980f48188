#pragma once

#include "core/service/api/command_policy.h"

#include <variant>

// Everything that can be asked of an array. Paths are absolute.
// A command's name and the names of its fields are keys on the socket: add to them, and never rename one.
namespace fivefold {

struct Done {};
using ByteVector = std::vector<std::uint8_t>;

/// The most that one ReadVolume or WriteVolume moves.
inline constexpr std::uint64_t kMaxTransferBytes = 8 << 20;

/// Long work goes on after the reply. Follow it in Snapshot::job, or with GetJob.
struct JobStarted {
    std::int64_t id = 0; ///< Zero where there was nothing to do.
};

/// A drive or image that is about to be overwritten.
struct Target {
    std::string path;
    std::string model;
    std::string serial;
    std::uint64_t sizeBytes = 0;
    bool isNew = false; ///< An image that will be made.
    Message contents;   ///< What is on it. Empty where it is blank; otherwise taking it needs `force`.
    Message refusal;    ///< Why it cannot be used, forced or not.
};

struct GetSnapshot {
    FIVEFOLD_COMMAND(GetSnapshot, Snapshot) { return {Repeat::Query, Writes::No, RunBy::Group}; }
};

struct GetJob {
    std::int64_t id = 0;

    FIVEFOLD_COMMAND(GetJob, JobView, id) { return {Repeat::Query, Writes::No, RunBy::Group}; }
};

struct ReadVolume {
    std::uint64_t offset = 0;
    std::uint64_t length = 0;

    FIVEFOLD_COMMAND(ReadVolume, ByteVector, offset, length) { return {Repeat::Safe, Writes::No, RunBy::Group}; }
};

struct Salvaged {
    ByteVector bytes;
    std::vector<Range> unchecked; ///< The volume's bytes among them that nothing vouches for, in order.
};

/// As ReadVolume, and also gives what nothing vouches for. The first release does not know it.
struct SalvageVolume {
    std::uint64_t offset = 0;
    std::uint64_t length = 0;

    FIVEFOLD_COMMAND(SalvageVolume, Salvaged, offset, length) { return {Repeat::Safe, Writes::No, RunBy::Group}; }
};

/// Durable after FlushVolume.
struct WriteVolume {
    std::uint64_t offset = 0;
    ByteVector bytes;

    FIVEFOLD_COMMAND(WriteVolume, Done, offset, bytes) { return {Repeat::Safe, Writes::Yes, RunBy::Group}; }
};

struct FlushVolume {
    FIVEFOLD_COMMAND(FlushVolume, Done) { return {Repeat::Safe, Writes::No, RunBy::Group}; }
};

/// Goes on with an unfinished scrub of the same kind, or else starts one.
struct StartScrub {
    bool repair = true;
    std::vector<Role> suspects; ///< Without `repair`, this is the preview: see JobReport::suspectsFitAlone.
    std::uint64_t limitBytesPerSecond = 0;
    std::string saveFile; ///< Forces the suspects' repair where others fit as well. The old blocks go here first.

    FIVEFOLD_COMMAND(StartScrub, JobStarted, repair, suspects, limitBytesPerSecond, saveFile) {
        return {Repeat::Unsafe, writesIf(repair), groupUnless(!saveFile.empty())};
    }
};

/// A running scrub gives way, and goes on afterwards.
struct StartRebuild {
    std::uint64_t limitBytesPerSecond = 0;
    /// Revive a failed array from stale members, and give up the blocks that too many of them missed.
    bool acceptLoss = false;

    FIVEFOLD_COMMAND(StartRebuild, JobStarted, limitBytesPerSecond, acceptLoss) {
        return {Repeat::Unsafe, Writes::Yes, groupUnless(acceptLoss)};
    }
};

struct StartDrill {
    std::vector<Role> members;
    std::uint64_t limitBytesPerSecond = 0;

    FIVEFOLD_COMMAND(StartDrill, JobStarted, members, limitBytesPerSecond) {
        return {Repeat::Unsafe, Writes::No, RunBy::Group};
    }
};

struct StartGrow {
    std::vector<std::string> paths; ///< An image is made where one does not exist.
    bool force = false;
    std::uint64_t limitBytesPerSecond = 0;

    FIVEFOLD_COMMAND(StartGrow, JobStarted, paths, force, limitBytesPerSecond) {
        return {Repeat::Unsafe, Writes::Yes, groupUnless(force), paths};
    }
};

/// Adds Snapshot::expandableBytes to the end of the volume. The first release does not know it.
struct ExpandArray {
    FIVEFOLD_COMMAND(ExpandArray, Done) { return {Repeat::Unsafe, Writes::Yes, RunBy::Group}; }
};

struct SteerJob {
    JobOrder order = JobOrder::Run; ///< Run resumes.
    std::optional<std::uint64_t> limitBytesPerSecond;
    std::int64_t id = 0; ///< Zero: the running job, or else the latest that is unfinished.

    FIVEFOLD_COMMAND(SteerJob, JobStarted, order, limitBytesPerSecond, id) {
        return {Repeat::Unsafe, writesIf(facts.jobWrites(id)), RunBy::Group};
    }
};

struct SetOffline {
    Role member;
    bool force = false;

    FIVEFOLD_COMMAND(SetOffline, Done, member, force) { return {Repeat::Unsafe, Writes::Yes, groupUnless(force)}; }
};

/// Looks for the member if it is missing, takes it back, and starts its catching up.
struct SetOnline {
    Role member;

    FIVEFOLD_COMMAND(SetOnline, JobStarted, member) { return {Repeat::Unsafe, Writes::Yes, RunBy::Group}; }
};

/// Looks for members anew, and starts the catching up of those that return.
struct Rescan {
    std::string trustedPath; ///< The admin's choice between duplicates or histories, or a reused drive to erase.

    FIVEFOLD_COMMAND(Rescan, JobStarted, trustedPath) {
        return {Repeat::Unsafe,
                writesIf(!trustedPath.empty()),
                groupUnless(!trustedPath.empty() && facts.trustErases(trustedPath)),
                {trustedPath}};
    }
};

struct NewMember {
    Role member;
    std::string path; ///< An image is made where it does not exist. Empty: a spare, or else a new image in the folder.
};

std::vector<std::string> pathsOf(const std::vector<NewMember>& members);

/// Checks every target, then starts the rebuild.
struct ReplaceMembers {
    std::vector<NewMember> members;
    bool force = false; ///< Overwrite targets that have contents.
    std::uint64_t limitBytesPerSecond = 0;
    bool acceptLoss = false; ///< Give up the blocks that wait for absent members after a crash.

    FIVEFOLD_COMMAND(ReplaceMembers, JobStarted, members, force, limitBytesPerSecond, acceptLoss) {
        return {Repeat::Unsafe, Writes::Yes, groupUnless(force || acceptLoss), pathsOf(members)};
    }
};

/// The preview for ReplaceMembers, AddSpare and StartGrow. Changes nothing.
struct InspectTargets {
    std::vector<std::string> paths;

    FIVEFOLD_COMMAND(InspectTargets, std::vector<Target>, paths) {
        return {Repeat::Unsafe, Writes::No, RunBy::Group, paths};
    }
};

struct AddSpare {
    std::string path;
    bool force = false;

    FIVEFOLD_COMMAND(AddSpare, Done, path, force) { return {Repeat::Unsafe, Writes::Yes, groupUnless(force), {path}}; }
};

struct RemoveSpare {
    std::string pathOrId;

    FIVEFOLD_COMMAND(RemoveSpare, Done, pathOrId) { return {Repeat::Unsafe, Writes::Yes, RunBy::Group}; }
};

struct AttachVolume {
    std::string file;  ///< Empty for a file in the runtime folder.
    bool loop = false; ///< Needs root.
    std::string nbdSocket;
    bool readOnly = false;

    FIVEFOLD_COMMAND(AttachVolume, VolumeView, file, loop, nbdSocket, readOnly) {
        return {Repeat::Unsafe, Writes::No, groupUnless(!file.empty() || !nbdSocket.empty())};
    }
};

/// Refused while a filesystem on the volume is mounted, unless it is to be unmounted.
struct DetachVolume {
    bool unmount = false;

    FIVEFOLD_COMMAND(DetachVolume, Done, unmount) { return {Repeat::Unsafe, Writes::No, groupUnless(unmount)}; }
};

enum class FaultKind { Pull, PutBack, BitRot, Burst, ZeroedRange, UnreadableSectors, LostWrites };

/// Sandbox arrays only. Damage lands on written stripes. The reply says what was done.
struct InjectFault {
    FaultKind kind = FaultKind::BitRot;
    Role member;
    std::optional<std::uint64_t> offset; ///< In the member's data area. Unset: the seed picks.
    std::uint64_t length = 0;            ///< Zero: a size that suits the kind.
    std::optional<std::uint64_t> seed;

    FIVEFOLD_COMMAND(InjectFault, Message, kind, member, offset, length, seed) {
        return {Repeat::Unsafe, Writes::Yes, RunBy::Group};
    }
};

struct SetStorm {
    Storm storm;

    FIVEFOLD_COMMAND(SetStorm, Done, storm) { return {Repeat::Unsafe, Writes::Yes, RunBy::Group}; }
};

/// Ends the storm, puts every drive back, undoes the damage, then rebuilds and scrubs.
struct ResetSandbox {
    FIVEFOLD_COMMAND(ResetSandbox, JobStarted) { return {Repeat::Unsafe, Writes::Yes, RunBy::Group}; }
};

/// Newest first.
struct QueryEvents {
    EventFilter filter;

    FIVEFOLD_COMMAND(QueryEvents, std::vector<Event>, filter) { return {Repeat::Query, Writes::No, RunBy::Group}; }
};

struct QueryTrends {
    std::int64_t sinceMs = 0; ///< Zero for all time.
    int buckets = 60;
    std::optional<Role> member;

    FIVEFOLD_COMMAND(QueryTrends, Trends, sinceMs, buckets, member) {
        return {Repeat::Query, Writes::No, RunBy::Group};
    }
};

struct AcknowledgeAlert {
    std::string key; ///< Empty for all.

    FIVEFOLD_COMMAND(AcknowledgeAlert, Done, key) { return {Repeat::Unsafe, Writes::No, RunBy::Group}; }
};

/// Whether the change decides what runs as the owner, or who may use the array.
bool reachesBeyondArray(const CareSettings& wanted, const CareSettings& present);

struct SetCare {
    CareSettings care;

    FIVEFOLD_COMMAND(SetCare, Done, care) {
        return {Repeat::Unsafe, Writes::No, groupUnless(reachesBeyondArray(care, facts.care))};
    }
};

/// Changes the name in the labels and in the owner's catalogue. The first release does not know it.
struct RenameArray {
    std::string name;

    FIVEFOLD_COMMAND(RenameArray, Done, name) { return {Repeat::Safe, Writes::Yes, RunBy::Admin}; }
};

/// Records where a member sits. Unset keeps what is recorded, and empty clears it. See Snapshot::knowsPlaces.
struct PlaceMember {
    Role member;
    std::optional<std::string> bay;
    std::optional<std::string> domain;

    FIVEFOLD_COMMAND(PlaceMember, Done, member, bay, domain) { return {Repeat::Safe, Writes::No, RunBy::Group}; }
};

/// Blinks a member's drive, which goes on after the reply. See Snapshot::knowsPlaces.
struct LocateMember {
    static constexpr int kMaxSeconds = 3600;

    Role member;
    int seconds = 30; ///< Zero stops it.

    FIVEFOLD_COMMAND(LocateMember, Locating, member, seconds) { return {Repeat::Safe, Writes::No, RunBy::Group}; }
};

/// Sends a test alert by every way that is set up, and waits for each. The first release does not know it.
struct TestAlerts {
    FIVEFOLD_COMMAND(TestAlerts, Done) { return {Repeat::Unsafe, Writes::No, RunBy::Admin}; }
};

using Command = std::variant<GetSnapshot, GetJob, ReadVolume, WriteVolume, FlushVolume, StartScrub, StartRebuild,
                             StartDrill, StartGrow, SteerJob, SetOffline, SetOnline, Rescan, ReplaceMembers,
                             InspectTargets, AddSpare, RemoveSpare, AttachVolume, DetachVolume, InjectFault, SetStorm,
                             ResetSandbox, QueryEvents, QueryTrends, AcknowledgeAlert, SetCare, SalvageVolume,
                             ExpandArray, RenameArray, PlaceMember, LocateMember, TestAlerts>;

using Reply = std::variant<Done, Snapshot, JobView, ByteVector, JobStarted, std::vector<Target>, VolumeView, Message,
                           std::vector<Event>, Trends, Salvaged, Locating>;

CommandPolicy policyOf(const Command& command, const PolicyFacts& facts = {});
bool isQuery(const Command& command);

/// The reply to a command of type C.
template <typename C>
Result<typename C::Reply> replyTo(Result<Reply> reply) {
    if (!reply) {
        return std::unexpected(std::move(reply.error()));
    }
    if (auto* value = std::get_if<typename C::Reply>(&*reply)) {
        return std::move(*value);
    }
    return fail(ErrorCode::Io, Message::tr("The array's owner gave an answer that does not fit the question."));
}

} // namespace fivefold
