#include "core/service/advice/advice.h"

#include "core/service/advice/alerts.h"
#include "core/service/api/condition.h"

namespace fivefold {
namespace {

std::vector<Action> actionsWhere(std::initializer_list<std::pair<Action, bool>> conditions) {
    std::vector<Action> allowed;
    for (const auto& [action, isAllowed] : conditions) {
        if (isAllowed) {
            allowed.push_back(action);
        }
    }
    return allowed;
}

std::vector<Action> arrayActions(const Snapshot& snapshot, const AdviceInputs& inputs) {
    const ArrayStatus& array = snapshot.array;
    const std::optional<JobView>& job = inputs.unfinishedJob;
    const bool isRunning = job && job->state == JobState::Running;
    const bool isReadable = array.state != ArrayState::Failed;
    const bool mayChange = !inputs.isReadOnlyByChoice;
    const bool isWritable = isReadable && array.readOnlyReason.empty();
    const bool isAttached = !snapshot.volume.file.empty();
    const bool isSandbox = array.isSandbox && mayChange && !inputs.isClosed;
    return actionsWhere({
        {Action::Scrub, isWritable && !isRunning},
        {Action::Rebuild, mayChange && !membersToRebuild(array).empty() &&
                              !(isRunning && (job->kind == JobKind::Rebuild || job->kind == JobKind::Grow))},
        {Action::Drill, isReadable && !isRunning},
        {Action::Pause, isRunning && keepsItsPlace(job->kind)},
        {Action::Resume, job && !isRunning && isReadable},
        {Action::Cancel, job.has_value()},
        {Action::Rescan, true},
        {Action::Trust, mayChange && std::ranges::any_of(array.setAside, awaitsTrust)},
        {Action::RepairSuspects, isWritable && !isRunning && snapshot.syndromes.uncorrectableBlocks > 0},
        {Action::AddSpare, isWritable},
        {Action::Grow, isWritable && !isRunning && array.lostCount == 0 &&
                           array.geometry.dataCount() < array.geometry.mostDataCount()},
        {Action::Attach, isReadable && !isAttached},
        {Action::Detach, isAttached},
        {Action::Import, isWritable && !isAttached},
        {Action::Export, isReadable || isPartlyReadable(array)},
        {Action::Storm, isSandbox},
        {Action::Reset, isSandbox},
    });
}

std::uint64_t expandableBytesOf(const ArrayStatus& array, const AdviceInputs& inputs) {
    const bool isGrowing = inputs.unfinishedJob && inputs.unfinishedJob->kind == JobKind::Grow;
    if (array.lostCount > 0 || !array.readOnlyReason.empty() || isGrowing || !membersToRebuild(array).empty()) {
        return 0;
    }
    const Result<Geometry> expanded = array.geometry.expandedTo(inputs.smallestMemberBytes);
    return expanded ? expanded->volumeBytes() - array.geometry.volumeBytes() : 0;
}

std::vector<Action> memberActions(const ArrayStatus& array, const MemberStatus& member, const AdviceInputs& inputs) {
    if (inputs.isReadOnlyByChoice || inputs.isClosed) {
        return {};
    }
    const bool isOnline = member.state == MemberState::Online;
    const bool isMissing = member.state == MemberState::Missing;
    const bool isReadable = array.state != ArrayState::Failed;
    const bool isPulled =
        std::ranges::count(inputs.pulled, member.role) > 0 && (isMissing || member.state == MemberState::Offline);
    return actionsWhere({
        {Action::Replace, isReadable},
        {Action::SetOffline, isOnline && array.lostCount < kCorrectionBudget},
        {Action::SetOnline, !isOnline && !isPulled && member.state != MemberState::Rebuilding},
        {Action::Pull, array.isSandbox && !isMissing && !isPulled},
        {Action::PutBack, array.isSandbox && isPulled},
        {Action::Corrupt, array.isSandbox && isOnline && isReadable && array.writtenBytes > 0},
    });
}

} // namespace

void advise(Snapshot& snapshot, const AdviceInputs& inputs) {
    snapshot.protection = {snapshot.array.lostCount,
                           static_cast<int>(std::ranges::count(snapshot.members, true, &MemberView::isWrong))};
    snapshot.allowed = arrayActions(snapshot, inputs);
    snapshot.expandableBytes = expandableBytesOf(snapshot.array, inputs);
    for (std::size_t index = 0; index < snapshot.members.size(); ++index) {
        snapshot.members[index].allowed = memberActions(snapshot.array, snapshot.array.members[index], inputs);
    }
    dropEndedAlerts(snapshot);
    snapshot.headline = headlineOf(snapshot, inputs);
}

} // namespace fivefold
