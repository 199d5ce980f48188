#include "core/service/owner/group_rights.h"

#include "core/service/setup/paths.h"

namespace fivefold {
namespace {

class GroupRules {
public:
    explicit GroupRules(const KnownArray& array) : array_(array) {}

    bool operator()(const StartScrub& command) const { return command.saveFile.empty(); }
    bool operator()(const StartRebuild& command) const { return !command.acceptLoss; }
    bool operator()(const SetOffline& command) const { return !command.force; }
    bool operator()(const StartGrow& command) const { return !command.force && mayUse(command.paths); }
    bool operator()(const AddSpare& command) const { return !command.force && mayUse({command.path}); }
    bool operator()(const InspectTargets& command) const { return mayUse(command.paths); }
    bool operator()(const Rescan& command) const { return mayUse({command.trustedPath}); }
    bool operator()(const AttachVolume& command) const { return command.file.empty() && command.nbdSocket.empty(); }
    bool operator()(const DetachVolume& command) const { return !command.unmount; }

    bool operator()(const ReplaceMembers& command) const {
        return !command.force && !command.acceptLoss &&
               std::ranges::all_of(command.members, [&](const NewMember& member) { return mayUse({member.path}); });
    }

    bool operator()(const SetCare& command) const {
        const CareSettings& care = command.care;
        // A type decides which commands smartctl sends to a drive, as root.
        const bool keepsTypes =
            !care.smartTypes || *care.smartTypes == array_.care.smartTypes.value_or(std::map<Role, std::string>());
        return care.alertCommand == array_.care.alertCommand && care.group == array_.care.group && keepsTypes;
    }

    bool operator()(const auto& /*command*/) const { return true; }

private:
    /// Drives in /dev, and images in the array's own folder.
    [[nodiscard]] bool mayUse(const std::vector<std::string>& paths) const {
        return std::ranges::all_of(paths, [&](const std::string& text) {
            std::error_code ignored;
            const std::filesystem::path path = text;
            const std::string folder = path.parent_path();
            const bool isDrive = (folder == "/dev" || folder == "/dev/mapper" || folder.starts_with("/dev/disk/")) &&
                                 is_block_file(path, ignored);
            const bool isImage = !array_.folder.empty() && folder == array_.folder && !is_symlink(path, ignored);
            return text.empty() || (path == path.lexically_normal() && (isDrive || isImage));
        });
    }

    const KnownArray& array_;
};

} // namespace

Status checkGroupMay(const Command& command, const KnownArray& array) {
    if (std::visit(GroupRules(array), command)) {
        return {};
    }
    return fail(ErrorCode::Denied, "Only the array's owner or root may do that, since it is forced or reaches "
                                   "beyond the array. Use `sudo fivefoldctl`.");
}

} // namespace fivefold
