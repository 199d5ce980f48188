#include "core/array/admin/administration.h"
#include "core/array/assembly/placement.h"

#include <algorithm>

namespace fivefold {
namespace {

Status takeBack(EngineHost& host, const FoundLabel& found) {
    const DeviceInfo& info = found.device->info();
    const Assembly assembly = host.membership().copy();
    const auto setAside = std::ranges::find(assembly.setAside, info.path, &SetAsideDevice::path);
    if (setAside == assembly.setAside.end() || setAside->obstacle != Obstacle::Reused ||
        assembly.devices.contains(found.label->memberId)) {
        return fail(ErrorCode::Occupied,
                    Message::tr("{} The array has no place for it, and nothing was changed.", found.doubt->reason));
    }
    if (!info.whyUnclaimed.empty() || found.device->isWriteProtected()) {
        const Message cause =
            info.whyUnclaimed.empty() ? Message::tr("{} is write-protected.", info.path) : info.whyUnclaimed;
        return fail(ErrorCode::Occupied, Message::tr("{} Nothing was changed.", cause));
    }
    FIVEFOLD_TRY(host.engine()->access().checkWritable());
    FIVEFOLD_TRY(reclaimDevice(host.runner(), found));

    // Nobody knows how much of it was overwritten, so it is rebuilt in full wherever the others can do that.
    const RoleSet lost = assembly.lostRoles();
    if (setAside->role && lost.has(*setAside->role) && assembly.survives(lost) &&
        host.engine()->access().checkMayRepair() && info.sizeBytes >= host.engine()->geometry().memberBytes()) {
        return replaceMembers(host, {{*setAside->role, found.device}}, true, Loss::Refuse);
    }
    return host.reassemble({found.device});
}

} // namespace

Status assembleWithTrust(EngineHost& host, const Devices& devices, const std::string& trustedPath,
                         const std::function<Status(const std::string&)>& assemble) {
    const auto device = std::ranges::find(devices, trustedPath, [](const DevicePtr& one) { return one->info().path; });
    if (device != devices.end()) {
        const FoundLabel found = findLabels(host.runner(), {*device}).front();
        if (found.doubt && found.doubt->obstacle == Obstacle::Reused) {
            FIVEFOLD_TRY(assemble({}));
            return takeBack(host, found);
        }
    }
    return assemble(trustedPath);
}

} // namespace fivefold
