#include "app/ctl/domain_option.h"

#include "core/service/api/places.h"
#include "core/service/api/sets.h"

namespace fivefold::ctl {

Parameter domainParameter() {
    return {"--domain", "TEXT", "Every member of this domain too", Parameter::Count::Any};
}

Result<std::vector<Role>> withDomainMembers(Session& session, const Arguments& arguments, std::vector<Role> members) {
    for (const std::string& name : arguments.list("--domain")) {
        const Result<Snapshot> snapshot = session.call(GetSnapshot{});
        FIVEFOLD_TRY(snapshot);
        const Result<Domain> domain = findDomain(*snapshot, name);
        FIVEFOLD_TRY(domain);
        addRoles(members, domain->members);
    }
    if (members.empty()) {
        return fail(ErrorCode::InvalidArgument,
                    Message::plain("Name a MEMBER, such as D3, or a domain with --domain."));
    }
    return members;
}

} // namespace fivefold::ctl
