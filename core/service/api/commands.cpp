#include "core/service/api/commands.h"

#include "core/service/api/alert_targets.h"

namespace fivefold {

std::vector<std::string> pathsOf(const std::vector<NewMember>& members) {
    std::vector<std::string> paths;
    paths.reserve(members.size());
    for (const NewMember& member : members) {
        paths.push_back(member.path);
    }
    return paths;
}

bool reachesBeyondArray(const CareSettings& wanted, const CareSettings& present) {
    // A type decides which commands smartctl sends to a drive, as root.
    const bool keepsTypes =
        !wanted.smartTypes || *wanted.smartTypes == present.smartTypes.value_or(std::map<Role, std::string>());
    const bool keepsEmail = !wanted.alertEmail || *wanted.alertEmail == present.alertEmail.value_or("");
    // It is not compared with the whole URL, or the group could test guesses at the secret.
    const bool keepsWebhook =
        !wanted.alertWebhook || *wanted.alertWebhook == withoutSecret(present.alertWebhook.value_or(""));
    return wanted.alertCommand != present.alertCommand || wanted.group != present.group || !keepsTypes || !keepsEmail ||
           !keepsWebhook;
}

CommandPolicy policyOf(const Command& command, const PolicyFacts& facts) {
    return std::visit([&](const auto& given) { return given.policy(facts); }, command);
}

bool isQuery(const Command& command) {
    return policyOf(command).repeat == Repeat::Query;
}

} // namespace fivefold
