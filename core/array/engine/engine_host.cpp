#include "core/array/engine/engine_host.h"

#include "core/array/assembly/assemble.h"

#include <algorithm>
#include <set>

namespace fivefold {
namespace {

Message describeLateWrite(const std::string& path) {
    return Message::tr("A write to {} timed out, and may still reach it.", path);
}

Devices withoutRepeats(Devices devices) {
    std::set<std::string> identities;
    std::erase_if(devices, [&](const DevicePtr& device) { return !identities.insert(device->info().identity).second; });
    return devices;
}

} // namespace

EngineHost::EngineHost(Environment environment, bool isReadOnly)
    : environment_(std::move(environment)), isReadOnly_(isReadOnly),
      runner_(environment_.ioTimeout, environment_.threadCount, [this] { return environment_.clock->elapsed(); }),
      monitor_(environment_),
      readers_(environment_.backgroundThreadCount, [this] { return shared(std::mem_fn(&Engine::readInBackground)); }),
      writers_(environment_.backgroundThreadCount, [this] { return shared(std::mem_fn(&Engine::writeInBackground)); }) {
}

std::shared_ptr<Engine> EngineHost::engine() const {
    const std::scoped_lock held(pointerMutex_);
    return engine_;
}

Membership& EngineHost::membership() {
    FIVEFOLD_ASSERT(lock_.isHeldAlone());
    return engine_->membership();
}

LabelWriter& EngineHost::labels() {
    FIVEFOLD_ASSERT(lock_.isHeldAlone());
    FIVEFOLD_ASSERT(engine_->access().checkWritable());
    return engine_->labels();
}

void EngineHost::adopt(Assembly assembly) {
    FIVEFOLD_ASSERT(lock_.isHeldAlone());
    FIVEFOLD_ASSERT(!hasServed_ || assembly.label.arrayUuid == membership().copy().label.arrayUuid);
    auto engine = std::make_shared<Engine>(
        std::move(assembly), Engine::Services{environment_, runner_, monitor_, readers_, writers_}, isReadOnly_);
    if (engine_ && engine_->hasUnflushedWrites()) {
        monitor_.countWriteLoss();
    }
    hasServed_ |= engine->membership().active()->survives;
    const std::scoped_lock held(pointerMutex_);
    engine_.swap(engine);
}

Status EngineHost::assembleFrom(const Devices& devices, const OpenOptions& options) {
    const std::optional<Assembly> serving = hasServed_ ? std::optional(membership().copy()) : std::nullopt;
    std::set<Uuid> stayed;
    for (const ActiveSetPtr active = engine_ ? membership().active() : std::make_shared<ActiveSet>();
         const ActiveMember& member : active->members) {
        stayed.insert(member.id);
    }
    Result<Assembly> assembly = assemble(examine(withoutRepeats(devices)), options, serving ? &*serving : nullptr);
    FIVEFOLD_TRY(assembly);
    adopt(std::move(*assembly));
    checkSpace();
    if (!engine_->access().checkWritable() || !membership().active()->takesWrites()) {
        engine_->recovery().findHeldBlocks();
        return {};
    }
    // An array that cannot be recovered or mended now still reads, and says why it takes no writes.
    if (engine_->recovery().recover(FifthLoss::Refuse, Loss::Refuse) && failFlappers(stayed)) {
        std::ignore = engine_->mendLabels();
    }
    return options.trustedPath.empty() ? Status() : prepareForChange();
}

std::vector<FoundLabel> EngineHost::examine(const Devices& devices) {
    std::vector<FoundLabel> found = findLabels(runner_, devices);
    for (FoundLabel& each : found) {
        const DeviceInfo& info = each.device->info();
        if (!environment_.safeguards.checkPlacement) {
            each.doubt.reset();
        }
        // It would roll back whatever was written there since, and that could be a label or the journal.
        if (each.label && environment_.safeguards.awaitLateWrites &&
            monitor_.health().awaitsLateWrite(each.label->memberId, info.identity)) {
            each.doubt = Doubt{Obstacle::LateWrite, describeLateWrite(info.path)};
        }
    }
    return found;
}

Status EngineHost::checkNoLateWrite(const Devices& devices) {
    for (const DevicePtr& device : devices) {
        if (monitor_.health().awaitsLateWrite({}, device->info().identity)) {
            return fail(ErrorCode::Busy, describeLateWrite(device->info().path));
        }
    }
    return {};
}

/// A member that keeps dropping out costs a stall and a catch-up each time, so it is failed as it returns.
Status EngineHost::failFlappers(const std::set<Uuid>& stayed) {
    // More than this share a cable or a controller, and new drives would not help.
    constexpr int kMostFlappersFailed = 2;
    const ActiveSetPtr active = membership().active();
    const auto isFlapping = [&](const ActiveMember& member) { return monitor_.health().isFlapping(member.id); };
    if (std::ranges::count_if(active->members, isFlapping) > kMostFlappersFailed) {
        return {};
    }
    for (const ActiveMember& member : active->members) {
        if (!stayed.contains(member.id) && isFlapping(member) && membership().canSpare(member.role)) {
            membership().reportFault(member.id, Fault::Failed, monitor_.health().complaintAbout(member.id));
            labels().change([&](Assembly& assembly) {
                std::ranges::find(assembly.label.members, member.id, &MemberRecord::id)->isFailed = true;
            });
            FIVEFOLD_TRY(labels().record());
        }
    }
    return {};
}

void EngineHost::checkSpace() {
    for (const ActiveSetPtr active = engine()->membership().active(); const ActiveMember& member : active->members) {
        monitor_.health().checkSpace(member.id, *member.device);
    }
}

void EngineHost::poll() {
    const std::shared_ptr<Engine> current = engine();
    const auto devices = current->membership().inspect([](const Assembly& assembly) { return assembly.devices; });
    for (const auto& [id, memberDevice] : devices) {
        if (memberDevice.device && !memberDevice.device->isPresent()) {
            current->membership().reportFault(id, Fault::Gone, Message::tr("{} was removed.", memberDevice.path));
        }
    }
    checkSpace();
    if (current->expire()) {
        readers_.wakeOrWork();
        writers_.wakeOrWork();
    }
    if (current->access().hasProtectionChanged()) {
        std::ignore = exclusive([&] { return reassemble({}); }); // The engine that there was keeps the reason.
    }
}

Status EngineHost::reassemble(const Devices& more, const std::string& trustedPath) {
    // What a failed sync leaves in the journal, the new engine recovers. Writes that only wait for room are worth more.
    if (const Status synced = engine_->sync();
        !synced && synced.error().code == ErrorCode::NoSpace && engine_->hasUnflushedWrites()) {
        return synced;
    }
    Devices devices = membership().devices();
    std::erase_if(devices, [](const DevicePtr& device) { return !device->isPresent(); });
    devices.insert(devices.end(), more.begin(), more.end());
    const Uuid uuid = membership().inspect([](const Assembly& assembly) { return assembly.label.arrayUuid; });
    return assembleFrom(devices, {.uuid = uuid, .readOnly = isReadOnly_, .trustedPath = trustedPath});
}

Status EngineHost::prepareForChange(Loss loss) {
    FIVEFOLD_TRY(engine_->access().checkWritable());
    // Writing the absent members off would cost the stripes that have changed since the last checkpoint.
    if (const ActiveSetPtr active = membership().active();
        !active->survives && loss == Loss::Refuse && engine_->hasChangedSinceCheckpoint()) {
        return active->tooManyLost();
    }
    FIVEFOLD_TRY(engine_->recovery().recover(FifthLoss::Accept, loss));
    FIVEFOLD_TRY(labels().record(FifthLoss::Accept));
    // They could go out only after this change, and would otherwise stand in its way.
    if (!membership().active()->takesWrites()) {
        engine_->abandonGatheredWrites();
    }
    return engine_->sync();
}

Status EngineHost::prepareToRemove(const RoleSet& roles, Loss loss) {
    Status status = prepareForChange(loss);
    while (!status && status.error().code == ErrorCode::NoSpace && status.error().member &&
           roles.has(*status.error().member)) {
        const ActiveSetPtr active = membership().active();
        const Role full = *status.error().member;
        if ((active->lost | RoleSet({full})).size() > kCorrectionBudget ||
            std::ranges::count(active->members, full, &ActiveMember::role) == 0) {
            break;
        }
        // Its replacement, if it has one, goes first: the old member may have the room.
        const ActiveMember& member =
            *std::ranges::find(active->members.rbegin(), active->members.rend(), full, &ActiveMember::role);
        membership().reportFault(member.id, Fault::Failed, status.error().message);
        status = prepareForChange(loss);
    }
    return status;
}

void EngineHost::awaitAnswers(const Devices& devices) {
    std::ignore = findLabels(runner_, devices);
}

void EngineHost::resumeRecovery() {
    if (const Status status = engine()->access().checkMayRepair();
        !status && status.error().code == ErrorCode::NoSpace) {
        // The engine keeps the reason. It may have been replaced while this waited for the lock.
        std::ignore = exclusive([&] {
            return engine_->access().checkWritable() ? engine_->recovery().recover(FifthLoss::Refuse, Loss::Refuse)
                                                     : Status();
        });
    }
}

} // namespace fivefold
