#include "core/service/setup/accounts.h"

#include "core/service/system/places.h"

#include <QString>

#include <pwd.h>
#include <unistd.h>

namespace fivefold {

Result<Account> accountOf(const std::string& user) {
    std::vector<char> buffer(1 << 16);
    passwd entry{};
    passwd* found = nullptr;
    ::getpwnam_r(user.c_str(), &entry, buffer.data(), buffer.size(), &found);
    bool isNumber = false;
    if (const uid_t number = QString::fromStdString(user).toUInt(&isNumber); found == nullptr && isNumber) {
        ::getpwuid_r(number, &entry, buffer.data(), buffer.size(), &found);
    }
    if (found == nullptr) {
        return fail(ErrorCode::NotFound, Message::tr("There is no user \"{}\".", user));
    }
    return Account{entry.pw_name, entry.pw_uid, entry.pw_gid};
}

std::string groupForThisUser() {
    const std::string own = accountOf(std::to_string(::geteuid())).value_or(Account()).name;
    for (const std::string& name : {own, std::string("sudo"), std::string("wheel")}) {
        const std::optional<gid_t> group = groupIdOf(name).value_or(std::nullopt);
        if (group && (*group == ::getegid() || ::group_member(*group) != 0)) {
            return name;
        }
    }
    return {};
}

} // namespace fivefold
