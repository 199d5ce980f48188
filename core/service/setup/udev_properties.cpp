#include "core/service/setup/udev_properties.h"

#include "core/service/drives/access.h"
#include "core/service/drives/overlap.h"
#include "core/service/drives/partitions.h"
#include "core/service/volume/stable_link.h"

#include <fmt/format.h>

namespace fivefold {
namespace {

bool isSafeForUdev(unsigned char letter) {
    return letter >= 0x80 || std::isalnum(letter) != 0 ||
           std::string_view("#+-.:=@_").contains(static_cast<char>(letter));
}

/// As blkid gives a label: once with underscores, and once with escapes.
std::string udevText(const std::string& text, bool isEscaped) {
    std::string safe;
    for (const unsigned char letter : text) {
        if (isSafeForUdev(letter)) {
            safe += static_cast<char>(letter);
        } else {
            safe += isEscaped ? fmt::format("\\x{:02x}", letter) : "_";
        }
    }
    return safe;
}

} // namespace

std::vector<std::string> udevPropertiesOf(const std::string& device) {
    if (const std::string name = stableNameOf(device); !name.empty()) {
        // udev would change any other name, and the owner's own link has it already.
        return std::ranges::all_of(name, isSafeForUdev) ? std::vector{"FIVEFOLD_VOLUME=" + name}
                                                        : std::vector<std::string>();
    }
    const std::string around = memberAround(device);
    const Result<MemberIdentity> label =
        probeDevices({around.empty() ? device : around}, Escalation::None).front().label;
    if (!isSureMember(label)) {
        return {};
    }
    return {"ID_FS_TYPE=fivefold_member",
            "ID_FS_USAGE=raid",
            fmt::format("ID_FS_VERSION={}", label->geometry.hasChecksums ? 2 : 1),
            "ID_FS_LABEL=" + udevText(label->arrayName, false),
            "ID_FS_LABEL_ENC=" + udevText(label->arrayName, true),
            "ID_FS_UUID=" + label->arrayUuid.text(),
            "ID_FS_UUID_ENC=" + label->arrayUuid.text(),
            "ID_FS_UUID_SUB=" + label->memberId.text(),
            "FIVEFOLD_ROLE=" + (label->role ? label->role->name() : "spare")};
}

} // namespace fivefold
