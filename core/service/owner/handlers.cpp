#include "core/service/owner/handlers.h"

#include "core/service/advice/alert_delivery.h"
#include "core/service/api/condition.h"
#include "core/service/api/places.h"
#include "core/service/api/results.h"
#include "core/service/api/wording.h"
#include "core/service/care/care_settings.h"
#include "core/service/jobs/saved_blocks.h"

#include <map>

namespace fivefold {
namespace {

Result<Done> done(const Status& status) {
    return mapped(status, [] { return Done{}; });
}

Status checkReadable(const ArrayStatus& status) {
    return status.state != ArrayState::Failed
               ? Status()
               : fail(ErrorCode::TooManyLost, joinSentences(Message::tr("Too few members are left."), status.advice));
}

Status checkReadLength(std::uint64_t length) {
    if (length > kMaxTransferBytes) {
        return fail(ErrorCode::InvalidArgument, Message::tr("One read moves at most {} bytes.", kMaxTransferBytes));
    }
    return {};
}

std::uint64_t limitFor(const CommandContext& context, std::uint64_t asked) {
    return asked != 0 ? asked : context.defaultLimitBytesPerSecond;
}

} // namespace

Result<Snapshot> GetSnapshot::run(const CommandContext& context) const {
    return context.snapshot();
}

Result<JobView> GetJob::run(const CommandContext& context) const {
    const std::optional<JobView> job = context.open.jobs.find(id);
    return job ? Result<JobView>(*job)
               : fail(ErrorCode::NotFound, Message::tr("The array's owner has no record of that job."));
}

Result<ByteVector> ReadVolume::run(const CommandContext& context) const {
    FIVEFOLD_TRY(checkReadLength(length));
    ByteVector bytes(length);
    FIVEFOLD_TRY(context.open.volume.read(offset, bytes));
    return bytes;
}

Result<Salvaged> SalvageVolume::run(const CommandContext& context) const {
    FIVEFOLD_TRY(checkReadLength(length));
    Salvaged salvaged{.bytes = ByteVector(length)};
    FIVEFOLD_TRY(context.open.volume.salvage(offset, salvaged.bytes, salvaged.unchecked));
    return salvaged;
}

Result<Done> WriteVolume::run(const CommandContext& context) const {
    FIVEFOLD_TRY(context.attachment.checkUnmounted());
    return done(context.open.volume.write(context.writer, offset, bytes));
}

Result<Done> FlushVolume::run(const CommandContext& context) const {
    return done(context.open.volume.sync(context.writer));
}

Result<JobStarted> StartScrub::run(const CommandContext& context) const {
    const ArrayStatus status = context.open.array.status();
    FIVEFOLD_TRY(checkRoles(suspects, status.geometry));
    FIVEFOLD_TRY(checkReadable(status));
    if (repair && !status.readOnlyReason.empty()) {
        return fail(ErrorCode::ReadOnly, status.readOnlyReason);
    }
    if (!saveFile.empty() && (suspects.empty() || !repair)) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("Old blocks are saved only when a repair of suspects is forced."));
    }
    FIVEFOLD_TRY(context.attachment.checkOutside(saveFile));
    if (!saveFile.empty() && !context.open.jobs.isRunning()) {
        FIVEFOLD_TRY(createSavedBlocksFile(saveFile, status.uuid.text()));
    }
    return context.open.jobs.start({.view = {.kind = repair ? JobKind::Scrub : JobKind::Check,
                                             .members = suspects,
                                             .limitBytesPerSecond = limitFor(context, limitBytesPerSecond)},
                                    .saveFile = saveFile});
}

Result<JobStarted> StartRebuild::run(const CommandContext& context) const {
    const ArrayStatus status = context.open.array.status();
    FIVEFOLD_TRY(membersToRebuild(status).empty() ? checkReadable(status) : Status());
    const bool wouldRevive = status.state == ArrayState::Failed;
    if (wouldRevive && !acceptLoss) {
        return fail(
            ErrorCode::TooManyLost,
            joinSentences(status.advice, Message::tr("Nothing was changed. To give that data up, use --accept-loss.")));
    }
    return context.changes.catchUp(limitFor(context, limitBytesPerSecond), wouldRevive);
}

Result<JobStarted> StartDrill::run(const CommandContext& context) const {
    FIVEFOLD_TRY(checkRoles(members, context.open.array.status().geometry));
    if (members.empty()) {
        return fail(ErrorCode::InvalidArgument, Message::tr("Name the members that the drill is to do without."));
    }
    const JobRecord drill{
        .view = {.kind = JobKind::Drill, .members = members, .limitBytesPerSecond = limitBytesPerSecond}};
    return context.open.jobs.start(drill);
}

Result<JobStarted> StartGrow::run(const CommandContext& context) const {
    for (const std::string& path : paths) {
        FIVEFOLD_TRY(context.attachment.checkOutside(path));
    }
    return context.changes.grow(*this, [&attachment = context.attachment] { attachment.followGrowth(); });
}

Result<Done> ExpandArray::run(const CommandContext& context) const {
    const Status expanded = context.changes.expand();
    context.attachment.followGrowth();
    return done(expanded);
}

Result<Done> RenameArray::run(const CommandContext& context) const {
    const Status renamed = context.changes.rename(name);
    context.attachment.followName();
    return done(renamed);
}

Result<JobStarted> SteerJob::run(const CommandContext& context) const {
    return context.open.jobs.steer(*this);
}

Result<Done> SetOffline::run(const CommandContext& context) const {
    return context.changes.setOffline(*this);
}

Result<JobStarted> SetOnline::run(const CommandContext& context) const {
    return context.changes.setOnline(member);
}

Result<JobStarted> Rescan::run(const CommandContext& context) const {
    FIVEFOLD_TRY(context.attachment.checkOutside(trustedPath));
    if (context.caretaker != nullptr) {
        context.caretaker->checkSmartSoon();
    }
    return context.changes.rescan(trustedPath);
}

Result<JobStarted> ReplaceMembers::run(const CommandContext& context) const {
    for (const NewMember& each : members) {
        FIVEFOLD_TRY(context.attachment.checkOutside(each.path));
    }
    return context.changes.replace({members, force, limitFor(context, limitBytesPerSecond), acceptLoss});
}

Result<std::vector<Target>> InspectTargets::run(const CommandContext& context) const {
    std::vector<std::string> outside;
    std::map<std::size_t, Target> refused;
    for (std::size_t index = 0; index < paths.size(); ++index) {
        if (const Status status = context.attachment.checkOutside(paths[index])) {
            outside.push_back(paths[index]);
        } else {
            refused[index] = {.path = paths[index], .refusal = status.error().message};
        }
    }
    std::vector<Target> targets = context.changes.inspect(outside);
    for (auto& [index, target] : refused) {
        targets.insert(targets.begin() + std::min<std::ptrdiff_t>(index, std::ssize(targets)), std::move(target));
    }
    return targets;
}

Result<Done> AddSpare::run(const CommandContext& context) const {
    FIVEFOLD_TRY(context.attachment.checkOutside(path));
    return context.changes.addSpare(*this);
}

Result<Done> RemoveSpare::run(const CommandContext& context) const {
    return context.changes.removeSpare(pathOrId);
}

Result<VolumeView> AttachVolume::run(const CommandContext& context) const {
    if (context.caretaker == nullptr) {
        return fail(ErrorCode::Busy,
                    Message::tr("A command has the array open, and would take the volume with it when it ends."));
    }
    FIVEFOLD_TRY(checkReadable(context.open.array.status()));
    return context.attachment.attach(*this);
}

Result<Done> DetachVolume::run(const CommandContext& context) const {
    FIVEFOLD_TRY(context.attachment.detach(unmount));
    return done(context.open.volume.sync(context.writer));
}

Result<Message> InjectFault::run(const CommandContext& context) const {
    return context.sandbox.inject(*this);
}

Result<Done> SetStorm::run(const CommandContext& context) const {
    return done(context.sandbox.setStorm(storm));
}

Result<JobStarted> ResetSandbox::run(const CommandContext& context) const {
    return context.sandbox.reset();
}

Result<std::vector<Event>> QueryEvents::run(const CommandContext& context) const {
    return context.open.recorder.history().events(filter);
}

Result<Trends> QueryTrends::run(const CommandContext& context) const {
    return context.open.recorder.history().trends(sinceMs, buckets, member);
}

Result<Done> AcknowledgeAlert::run(const CommandContext& context) const {
    return done(context.open.recorder.amend([&](Ledger& ledger) { return acknowledgeAlert(ledger.alerts, key); }));
}

Result<Done> SetCare::run(const CommandContext& context) const {
    FIVEFOLD_TRY(checkCareSettings(care, context.open.array.status().geometry));
    return done(context.open.registry.setCare(care));
}

Result<Done> PlaceMember::run(const CommandContext& context) const {
    FIVEFOLD_TRY(checkRoles({member}, context.open.array.status().geometry));
    std::array parts{bay, domain};
    for (std::optional<std::string>& part : parts) {
        if (part) {
            const Result<std::string> checked = checkedPlaceText(*part);
            FIVEFOLD_TRY(checked);
            part = *checked;
        }
    }
    return done(context.open.recorder.place(member, parts[0], parts[1]));
}

Result<Locating> LocateMember::run(const CommandContext& context) const {
    FIVEFOLD_TRY(checkRoles({member}, context.open.array.status().geometry));
    if (seconds < 0 || seconds > kMaxSeconds) {
        return fail(ErrorCode::InvalidArgument, Message::tr("A drive blinks for 1 to {} seconds.", kMaxSeconds));
    }
    if (seconds > 0) {
        return context.locator.start(member, std::chrono::seconds(seconds));
    }
    context.locator.stop(member);
    return Locating{};
}

Result<Done> TestAlerts::run(const CommandContext& context) const {
    return done(sendTestAlert(context.snapshot()));
}

Result<Reply> dispatch(const CommandContext& context, const Command& command) {
    return std::visit(
        [&]<typename C>(const C& given) -> Result<Reply> {
            Result<typename C::Reply> reply = given.run(context);
            FIVEFOLD_TRY(reply);
            return Reply(std::move(*reply));
        },
        command);
}

} // namespace fivefold
