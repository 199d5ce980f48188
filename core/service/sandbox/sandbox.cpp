#include "core/service/sandbox/sandbox.h"

#include "core/service/sandbox/damage.h"
#include "core/service/system/places.h"

#include <cmath>

namespace fivefold {
namespace {

constexpr double kMostFaultsPerMinute = 600;
/// A storm that stopped the array would leave nothing to watch.
constexpr int kMostLostInStorm = 2;

Status moveImage(const std::string& from, const std::string& to) {
    if (pathExists(to) || ::rename(from.c_str(), to.c_str()) != 0) {
        const int number = pathExists(to) ? EEXIST : errno;
        return failFromErrno(number, Message::tr("move {} to {}", from, to));
    }
    return {};
}

} // namespace

Sandbox::Sandbox(OpenArray open, MemberChanges& changes)
    : open_(open), changes_(changes), undo_(stateFolderOf(open.registry.entry()) + "/undo.bin") {
    const KnownArray known = open_.registry.entry();
    if (!checkIsSandbox()) {
        return;
    }
    for (const ProbedDevice& probed : probeDevices(entriesOf(pulledFolderOf(known.folder)), Escalation::None)) {
        if (belongsTo(probed, known) && probed.label->role) {
            pulled_[*probed.label->role] = probed.path;
        }
    }
}

Status Sandbox::checkIsSandbox() const {
    if (const ArrayStatus status = open_.array.status(); !status.isSandbox) {
        return fail(ErrorCode::Denied, Message::tr("{} is not a sandbox, so no fault is simulated on it. A drill "
                                                   "shows, without writing, what a loss would do.",
                                                   status.name));
    }
    return {};
}

std::shared_ptr<FaultyDevice> Sandbox::deviceOf(Role role) const {
    const ArrayStatus status = open_.array.status();
    const auto member = std::ranges::find(status.members, role, &MemberStatus::role);
    const bool isThere = member != status.members.end() && member->state != MemberState::Missing;
    return isThere ? std::dynamic_pointer_cast<FaultyDevice>(open_.registry.atPath(member->path)) : nullptr;
}

Result<Message> Sandbox::inject(const InjectFault& fault) {
    FIVEFOLD_TRY(checkIsSandbox());
    FIVEFOLD_TRY(checkRoles({fault.member}, open_.array.status().geometry));
    const std::lock_guard lock(injecting_);
    if (fault.kind == FaultKind::Pull || fault.kind == FaultKind::PutBack) {
        return fault.kind == FaultKind::Pull ? pull(fault.member) : putBack(fault.member);
    }
    const std::shared_ptr<FaultyDevice> device = deviceOf(fault.member);
    if (!device) {
        return fail(ErrorCode::NotFound, Message::tr("{} is not there to be damaged.", fault.member.name()));
    }
    Result<Message> deed = damageMember(open_, *device, fault, undo_);
    if (deed) {
        open_.recorder.amend([&](Ledger& ledger) { ledger.members[fault.member].injectedMs = nowMs(); });
        open_.recorder.log(EventKind::Fault, Severity::Good, *deed, fault.member);
    }
    return deed;
}

Result<Message> Sandbox::pull(Role role) {
    const ArrayStatus status = open_.array.status();
    const std::filesystem::path path = status.members[role.index(status.geometry.dataCount())].path;
    const std::string folder = open_.registry.entry().folder;
    if (path.empty() || !pathExists(path) || path.parent_path() != folder) {
        return fail(ErrorCode::NotFound,
                    Message::tr("{} is not an image in the sandbox's folder, so it cannot be pulled.", role.name()));
    }
    std::error_code ignored;
    std::filesystem::create_directory(pulledFolderOf(folder), ignored);
    std::unique_lock lock(mutex_);
    if (const auto older = pulled_.extract(role)) {
        // It was replaced since it was pulled.
        std::filesystem::remove(older.mapped(), ignored);
    }
    lock.unlock();
    open_.volume.syncQuietly();
    const std::string out = pulledFolderOf(folder) / path.filename();
    FIVEFOLD_TRY(moveImage(path, out));
    lock.lock();
    pulled_[role] = out;
    lock.unlock();
    Message deed = Message::tr("Pulled out {}.", role.name());
    open_.recorder.log(EventKind::Fault, Severity::Good, deed, role);
    open_.array.poll();
    // A drive that was pulled on purpose is no worse for it.
    open_.array.forgive(role);
    open_.recorder.observe(open_.array);
    return deed;
}

Status Sandbox::moveBack(Role role) {
    const bool isInUse = deviceOf(role) != nullptr;
    const std::lock_guard lock(mutex_);
    if (!pulled_.contains(role) || isInUse) {
        return fail(ErrorCode::NotFound, Message::tr("{} is not pulled out.", role.name()));
    }
    const std::filesystem::path out = pulled_[role];
    FIVEFOLD_TRY(moveImage(out, out.parent_path().parent_path() / out.filename()));
    pulled_.erase(role);
    return {};
}

Result<Message> Sandbox::putBack(Role role) {
    FIVEFOLD_TRY(moveBack(role));
    Message deed = Message::tr("Put {} back.", role.name());
    open_.recorder.log(EventKind::Fault, Severity::Good, deed, role);
    FIVEFOLD_TRY(changes_.rescan({}));
    return deed;
}

void Sandbox::strike(std::mt19937_64& random) {
    const ArrayStatus status = open_.array.status();
    InjectFault fault{.kind = static_cast<FaultKind>(random() % (static_cast<int>(FaultKind::LostWrites) + 1)),
                      .member = status.members[random() % status.members.size()].role,
                      .length = 0,
                      .seed = random()};
    const std::vector<Role> out = pulled();
    if (fault.kind == FaultKind::PutBack && !out.empty()) {
        fault.member = out.front();
    } else if (fault.kind == FaultKind::PutBack ||
               (fault.kind == FaultKind::Pull && status.lostCount >= kMostLostInStorm)) {
        fault.kind = FaultKind::Burst;
    }
    // A fault that hits an empty bay is a miss.
    std::ignore = inject(fault);
}

Status Sandbox::setStorm(Storm storm) {
    FIVEFOLD_TRY(checkIsSandbox());
    if (!(storm.faultsPerMinute >= 0 && storm.faultsPerMinute <= kMostFaultsPerMinute)) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("A storm has at most {} faults a minute.", kMostFaultsPerMinute));
    }
    const std::lock_guard steering(steeringStorm_);
    stormThread_.reset();
    {
        const std::lock_guard lock(mutex_);
        storm_ = storm;
    }
    if (storm.faultsPerMinute > 0) {
        open_.recorder.log(
            EventKind::Fault, Severity::Good,
            Message::tr("A storm began: {} faults a minute, seed {}.", storm.faultsPerMinute, storm.seed));
        const std::chrono::milliseconds pause(std::llround(std::min(60'000 / storm.faultsPerMinute, 1e9)));
        stormThread_.emplace(pause, [this, random = std::mt19937_64(storm.seed)]() mutable { strike(random); });
    }
    return {};
}

void Sandbox::endStorm() {
    // It fails only where there can be no storm.
    std::ignore = setStorm({.seed = storm().seed});
}

Status Sandbox::undoDamage() {
    std::map<Role, std::shared_ptr<FaultyDevice>> devices;
    for (const MemberStatus& member : open_.array.status().members) {
        if (const auto& device = devices[member.role] = deviceOf(member.role)) {
            device->mendSectors({0, device->info().sizeBytes});
        }
    }
    const auto alone = open_.volume.exclude();
    open_.volume.syncQuietly();
    return undo_.undo([&](Role role) { return devices[role].get(); });
}

Result<JobStarted> Sandbox::reset() {
    FIVEFOLD_TRY(checkIsSandbox());
    endStorm();
    const std::lock_guard lock(injecting_);
    while (open_.jobs.unfinished() && open_.jobs.steer({.order = JobOrder::Cancel})) {
    }
    for (const Role role : pulled()) {
        // One that was replaced meanwhile stays out.
        std::ignore = moveBack(role);
    }
    const Status restored = open_.jobs.whileStopped([&]() -> Status {
        FIVEFOLD_TRY(changes_.rescan({}));
        for (const MemberStatus& member : open_.array.status().members) {
            if (member.state == MemberState::Offline || member.state == MemberState::Failed) {
                FIVEFOLD_TRY(changes_.setOnline(member.role));
            }
        }
        FIVEFOLD_TRY(undoDamage());
        open_.recorder.amend([](Ledger& ledger) { ledger.forgetDamage(); });
        open_.recorder.log(EventKind::Fault, Severity::Good, Message::tr("The sandbox was reset."));
        return {};
    });
    FIVEFOLD_TRY(restored);
    return open_.jobs.start({.view = {.kind = JobKind::Scrub}, .mayQueue = true});
}

std::vector<Role> Sandbox::pulled() const {
    const std::lock_guard lock(mutex_);
    std::vector<Role> roles;
    roles.reserve(pulled_.size());
    for (const auto& [role, path] : pulled_) {
        roles.push_back(role);
    }
    return roles;
}

Storm Sandbox::storm() const {
    const std::lock_guard lock(mutex_);
    return storm_;
}

} // namespace fivefold
