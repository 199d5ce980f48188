#pragma once

#include "core/device/error.h"

#include <sys/types.h>

namespace fivefold {

struct Account {
    std::string name;
    uid_t user = 0;
    gid_t group = 0;
};

/// Takes a name or a number.
Result<Account> accountOf(const std::string& user);

/// A group through which this process's user can be let in without letting in anyone who could not become root: the
/// user's private group, or else an administrators' group. Empty where there is none.
std::string groupForThisUser();

} // namespace fivefold
