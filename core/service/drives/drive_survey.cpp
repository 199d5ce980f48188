#include "core/service/drives/drive_survey.h"

#include "core/service/drives/overlap.h"
#include "core/service/drives/targets.h"
#include "core/service/smart/smart.h"

namespace fivefold {
namespace {

Message refusalOf(const Drive& drive, const ProbedDevice& probed) {
    if (!drive.usedBy.empty()) {
        return Message::tr("It is {}.", drive.usedBy);
    }
    if (!drive.unfitness.empty()) {
        return Message::tr("It {}.", drive.unfitness);
    }
    if (drive.isReadOnly) {
        return Message::tr("It is read-only.");
    }
    if (!Geometry::forMembers(1, drive.sizeBytes)) {
        return Message::tr("It is too small.");
    }
    if (probed.device) {
        // Only a claim shows whether another program holds a drive.
        const auto alone = lockTrialClaims();
        const Result<DevicePtr> claim = openLocalDevice(drive.path, Access::ReadOnly);
        if (!claim && claim.error().code == ErrorCode::Busy) {
            return isSureMember(probed.label) ? Message::tr("It is in use as {}.", describeLabel(*probed.label))
                                              : Message::tr("It is in use by another program.");
        }
    }
    return {};
}

DriveView viewOf(const Drive& drive, const ProbedDevice& probed, bool withSmart) {
    if (drive.sizeBytes == 0) {
        return {.drive = drive,
                .refusal = refusalOf(drive, probed),
                .access = Message::compose("{} {}.", drive.path, drive.unfitness)};
    }
    DriveView view{.drive = drive, .refusal = refusalOf(drive, probed)};
    const Result<Message> contents =
        probed.device ? contentsOf(*probed.device, probed.label) : std::unexpected(probed.label.error());
    view.contents = contents.value_or("");
    view.access = contents ? "" : contents.error().message;
    if (isSureMember(probed.label)) {
        view.array = probed.label->arrayUuid;
        view.arrayName = probed.label->arrayName;
        view.role = probed.label->role;
    }
    if (withSmart && !drive.isPartition && drive.backingFile.empty()) {
        view.smart = readSmart(drive.path);
    }
    return view;
}

} // namespace

std::vector<DriveView> surveyDrives(const std::vector<Drive>& drives, bool withSmart) {
    std::vector<DriveView> views;
    Devices labelled;
    std::vector<std::size_t> places;
    for (const Drive& drive : drives) {
        const ProbedDevice probed =
            drive.sizeBytes == 0 ? ProbedDevice() : probeDevices({drive.path}, Escalation::Quiet).front();
        if (probed.isInsideMember) {
            continue;
        }
        views.push_back(viewOf(drive, probed, withSmart));
        if (views.back().array) {
            labelled.push_back(probed.device);
            places.push_back(views.size() - 1);
        }
    }
    const std::vector<bool> areFormer = findFormerMembers(labelled);
    for (std::size_t index = 0; index < places.size(); ++index) {
        DriveView& view = views[places[index]];
        view.isFormer = areFormer[index];
        view.contents = view.isFormer ? Message::tr("{} (former)", view.contents) : view.contents;
    }
    return views;
}

} // namespace fivefold
