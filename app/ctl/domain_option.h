#pragma once

#include "app/ctl/array_session.h"

// --domain, which names all the members of a domain at once.
namespace fivefold::ctl {

Parameter domainParameter();

/// `members`, and those of each domain that was named. Fails where that makes none.
Result<std::vector<Role>> withDomainMembers(Session& session, const Arguments& arguments, std::vector<Role> members);

} // namespace fivefold::ctl
