#include "core/service/owner/group_rights.h"

#include "core/service/drives/access.h"
#include "core/service/system/paths.h"

namespace fivefold {
namespace {

/// Drives in /dev, and images in the array's own folder.
bool groupMayName(const std::string& text, const KnownArray& array) {
    std::error_code ignored;
    const std::filesystem::path path = text;
    const std::string folder = path.parent_path();
    const bool isDrive = (folder == "/dev" || folder == "/dev/mapper" || folder.starts_with("/dev/disk/")) &&
                         is_block_file(path, ignored);
    const bool isImage = !array.folder.empty() && folder == array.folder && !is_symlink(path, ignored);
    return text.empty() || (path == path.lexically_normal() && (isDrive || isImage));
}

/// Only the devices that the group may name are looked at.
bool trustErases(const std::string& path, const KnownArray& array) {
    if (!groupMayName(path, array)) {
        return true;
    }
    const Result<MemberIdentity> label = probeDevices({path}, Escalation::None).front().label;
    return label && label->obstacle == Obstacle::Reused;
}

Message refusalToGroup() {
    return Message::tr(
        "Only the array's owner or root may do that, since it is forced or reaches beyond the array. Use "
        "`sudo fivefoldctl`.");
}

} // namespace

Status checkGroupMay(const Command& command, const KnownArray& array) {
    const CommandPolicy policy = policyOf(command, {.care = array.care, .trustErases = [&](const std::string& path) {
                                                        return trustErases(path, array);
                                                    }});
    if (policy.runBy == RunBy::Group &&
        std::ranges::all_of(policy.devicePaths, [&](const std::string& path) { return groupMayName(path, array); })) {
        return {};
    }
    return fail(ErrorCode::Denied, refusalToGroup());
}

bool isRefusalToGroup(const Error& error) {
    return error.code == ErrorCode::Denied && error.message.english() == refusalToGroup().english();
}

} // namespace fivefold
