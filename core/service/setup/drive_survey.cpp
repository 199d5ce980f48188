#include "core/service/setup/drive_survey.h"

#include "core/service/care/smart.h"
#include "core/service/setup/overlap.h"
#include "core/service/setup/targets.h"

namespace fivefold {
namespace {

std::string refusalOf(const Drive& drive, const Peeked& peeked) {
    if (!drive.usedBy.empty()) {
        return "It is " + drive.usedBy + ".";
    }
    if (!drive.unfitness.empty()) {
        return "It " + drive.unfitness + ".";
    }
    if (drive.isReadOnly) {
        return "It is read-only.";
    }
    if (!Geometry::forMembers(1, drive.sizeBytes)) {
        return "It is too small.";
    }
    if (peeked.device) {
        // Only a claim shows whether another program holds a drive.
        const auto alone = lockTrialClaims();
        const Result<DevicePtr> claim = openLocalDevice(drive.path, Access::ReadOnly);
        if (!claim && claim.error().code == ErrorCode::Busy) {
            return isSureMember(peeked.label) ? "It is in use as " + describeLabel(*peeked.label) + "."
                                              : "It is in use by another program.";
        }
    }
    return {};
}

DriveView viewOf(const Drive& drive, const Peeked& peeked, bool withSmart) {
    if (drive.sizeBytes == 0) {
        return {
            .drive = drive, .refusal = refusalOf(drive, peeked), .access = drive.path + " " + drive.unfitness + "."};
    }
    DriveView view{.drive = drive, .refusal = refusalOf(drive, peeked)};
    const Result<std::string> contents =
        peeked.device ? contentsOf(*peeked.device, peeked.label) : std::unexpected(peeked.label.error());
    view.contents = contents.value_or("");
    view.access = contents ? "" : contents.error().message;
    if (isSureMember(peeked.label)) {
        view.array = peeked.label->arrayUuid;
        view.arrayName = peeked.label->arrayName;
        view.role = peeked.label->role;
    }
    if (withSmart && !drive.isPartition && drive.backingFile.empty()) {
        view.smart = readSmart(drive.path);
    }
    return view;
}

} // namespace

std::vector<DriveView> surveyDrives(bool withSmart) {
    std::vector<DriveView> views;
    Devices labelled;
    std::vector<std::size_t> places;
    for (const Drive& drive : listDrives()) {
        const Peeked peeked = drive.sizeBytes == 0 ? Peeked() : peekAt({drive.path}, Escalation::Quiet).front();
        views.push_back(viewOf(drive, peeked, withSmart));
        if (views.back().array) {
            labelled.push_back(peeked.device);
            places.push_back(views.size() - 1);
        }
    }
    const std::vector<bool> areFormer = findFormerMembers(labelled);
    for (std::size_t index = 0; index < places.size(); ++index) {
        DriveView& view = views[places[index]];
        view.isFormer = areFormer[index];
        view.contents += view.isFormer ? " (former)" : "";
    }
    return views;
}

} // namespace fivefold
