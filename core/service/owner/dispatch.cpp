#include "core/service/owner/dispatch.h"

#include "core/service/api/condition.h"
#include "core/service/api/results.h"
#include "core/service/api/wording.h"
#include "core/service/care/care_settings.h"
#include "core/service/jobs/saved_blocks.h"

#include <fmt/format.h>

#include <map>

namespace fivefold {
namespace {

class Handler {
public:
    explicit Handler(const Keepers& keepers) : keepers_(keepers), open_(keepers.open) {}

    Result<Snapshot> operator()(const GetSnapshot& /*command*/) const { return keepers_.snapshot(); }

    Result<JobView> operator()(const GetJob& command) const {
        const std::optional<JobView> job = open_.jobs.find(command.id);
        return job ? Result<JobView>(*job) : fail(ErrorCode::NotFound, "The array's owner has no record of that job.");
    }

    Result<ByteVector> operator()(const ReadVolume& command) const {
        if (command.length > kMaxTransferBytes) {
            return fail(ErrorCode::InvalidArgument, fmt::format("One read moves at most {} bytes.", kMaxTransferBytes));
        }
        ByteVector bytes(command.length);
        FIVEFOLD_TRY(open_.volume.read(command.offset, bytes));
        return bytes;
    }

    Result<Done> operator()(const WriteVolume& command) const {
        FIVEFOLD_TRY(keepers_.attachment.checkUnmounted());
        return done(open_.volume.write(keepers_.writer, command.offset, command.bytes));
    }

    Result<Done> operator()(const FlushVolume& /*command*/) const { return done(open_.volume.sync(keepers_.writer)); }

    Result<JobStarted> operator()(const StartScrub& command) const {
        const ArrayStatus status = open_.array.status();
        FIVEFOLD_TRY(checkRoles(command.suspects, status.geometry));
        FIVEFOLD_TRY(checkReadable(status));
        if (command.repair && !status.readOnlyReason.empty()) {
            return fail(ErrorCode::ReadOnly, status.readOnlyReason);
        }
        if (!command.saveFile.empty() && (command.suspects.empty() || !command.repair)) {
            return fail(ErrorCode::InvalidArgument, "Old blocks are saved only when a repair of suspects is forced.");
        }
        FIVEFOLD_TRY(keepers_.attachment.checkOutside(command.saveFile));
        if (!command.saveFile.empty() && !open_.jobs.isRunning()) {
            FIVEFOLD_TRY(createSavedBlocksFile(command.saveFile, status.uuid.text()));
        }
        return open_.jobs.start({.view = {.kind = command.repair ? JobKind::Scrub : JobKind::Check,
                                          .members = command.suspects,
                                          .limitBytesPerSecond = limit(command.limitBytesPerSecond)},
                                 .saveFile = command.saveFile});
    }

    Result<JobStarted> operator()(const StartRebuild& command) const {
        const ArrayStatus status = open_.array.status();
        FIVEFOLD_TRY(membersToRebuild(status).empty() ? checkReadable(status) : Status());
        const bool wouldRevive = status.state == ArrayState::Failed;
        if (wouldRevive && !command.acceptLoss) {
            return fail(ErrorCode::TooManyLost,
                        joinSentences(status.advice, "Nothing was changed. To give that data up, use --accept-loss."));
        }
        return keepers_.changes.catchUp(limit(command.limitBytesPerSecond), wouldRevive);
    }

    Result<JobStarted> operator()(const StartDrill& command) const {
        FIVEFOLD_TRY(checkRoles(command.members, open_.array.status().geometry));
        if (command.members.empty()) {
            return fail(ErrorCode::InvalidArgument, "Name the members that the drill is to do without.");
        }
        const JobRecord drill{.view = {.kind = JobKind::Drill,
                                       .members = command.members,
                                       .limitBytesPerSecond = command.limitBytesPerSecond}};
        return open_.jobs.start(drill);
    }

    Result<JobStarted> operator()(const StartGrow& command) const {
        for (const std::string& path : command.paths) {
            FIVEFOLD_TRY(keepers_.attachment.checkOutside(path));
        }
        return keepers_.changes.grow(command, [&attachment = keepers_.attachment] { attachment.followGrowth(); });
    }
    Result<JobStarted> operator()(const SteerJob& command) const { return open_.jobs.steer(command); }
    Result<Done> operator()(const SetOffline& command) const { return keepers_.changes.setOffline(command); }
    Result<JobStarted> operator()(const SetOnline& command) const { return keepers_.changes.setOnline(command.member); }

    Result<JobStarted> operator()(const Rescan& command) const {
        FIVEFOLD_TRY(keepers_.attachment.checkOutside(command.trustedPath));
        if (keepers_.caretaker != nullptr) {
            keepers_.caretaker->checkSmartSoon();
        }
        return keepers_.changes.rescan(command.trustedPath);
    }

    Result<JobStarted> operator()(ReplaceMembers command) const {
        for (const NewMember& member : command.members) {
            FIVEFOLD_TRY(keepers_.attachment.checkOutside(member.path));
        }
        command.limitBytesPerSecond = limit(command.limitBytesPerSecond);
        return keepers_.changes.replace(command);
    }

    Result<std::vector<Target>> operator()(const InspectTargets& command) const {
        std::vector<std::string> outside;
        std::map<std::size_t, Target> refused;
        for (std::size_t index = 0; index < command.paths.size(); ++index) {
            if (const Status status = keepers_.attachment.checkOutside(command.paths[index])) {
                outside.push_back(command.paths[index]);
            } else {
                refused[index] = {.path = command.paths[index], .refusal = status.error().message};
            }
        }
        std::vector<Target> targets = keepers_.changes.inspect(outside);
        for (auto& [index, target] : refused) {
            targets.insert(targets.begin() + std::min<std::ptrdiff_t>(index, std::ssize(targets)), std::move(target));
        }
        return targets;
    }

    Result<Done> operator()(const AddSpare& command) const {
        FIVEFOLD_TRY(keepers_.attachment.checkOutside(command.path));
        return keepers_.changes.addSpare(command);
    }
    Result<Done> operator()(const RemoveSpare& command) const { return keepers_.changes.removeSpare(command.pathOrId); }

    Result<VolumeView> operator()(const AttachVolume& command) const {
        if (keepers_.caretaker == nullptr) {
            return fail(ErrorCode::Busy,
                        "A command has the array open, and would take the volume with it when it ends.");
        }
        FIVEFOLD_TRY(checkReadable(open_.array.status()));
        return keepers_.attachment.attach(command);
    }

    Result<Done> operator()(const DetachVolume& command) const {
        FIVEFOLD_TRY(keepers_.attachment.detach(command.unmount));
        return done(open_.volume.sync(keepers_.writer));
    }
    Result<std::string> operator()(const InjectFault& command) const { return keepers_.sandbox.inject(command); }
    Result<Done> operator()(const SetStorm& command) const { return done(keepers_.sandbox.setStorm(command.storm)); }
    Result<JobStarted> operator()(const ResetSandbox& /*command*/) const { return keepers_.sandbox.reset(); }

    Result<std::vector<Event>> operator()(const QueryEvents& command) const {
        return open_.recorder.history().events(command.filter);
    }

    Result<Trends> operator()(const QueryTrends& command) const {
        return open_.recorder.history().trends(command.sinceMs, command.buckets, command.member);
    }

    Result<Done> operator()(const AcknowledgeAlert& command) const {
        return done(open_.recorder.amend([&](Ledger& ledger) { return acknowledgeAlert(ledger.alerts, command.key); }));
    }

    Result<Done> operator()(const SetCare& command) const {
        FIVEFOLD_TRY(checkCareSettings(command.care, open_.array.status().geometry));
        return done(open_.holdings.setCare(command.care));
    }

private:
    static Result<Done> done(const Status& status) {
        return mapped(status, [] { return Done{}; });
    }

    static Status checkReadable(const ArrayStatus& status) {
        return status.state != ArrayState::Failed
                   ? Status()
                   : fail(ErrorCode::TooManyLost, joinSentences("Too few members are left.", status.advice));
    }

    [[nodiscard]] std::uint64_t limit(std::uint64_t asked) const {
        return asked != 0 ? asked : keepers_.defaultLimitBytesPerSecond;
    }

    const Keepers& keepers_;
    const OpenArray& open_;
};

} // namespace

Result<Reply> dispatch(const Keepers& keepers, const Command& command) {
    return std::visit(
        [&]<typename C>(const C& given) -> Result<Reply> {
            Result<typename C::Reply> reply = Handler(keepers)(given);
            FIVEFOLD_TRY(reply);
            return Reply(std::move(*reply));
        },
        command);
}

} // namespace fivefold
