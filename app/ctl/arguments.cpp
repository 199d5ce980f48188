#include "app/ctl/command_spec.h"
#include "core/service/api/units.h"

#include <QString>

#include <fmt/format.h>

namespace fivefold::ctl {
namespace {

Result<std::uint64_t> blamedOn(const std::string& name, Result<std::uint64_t> value) {
    return value ? value : fail(ErrorCode::InvalidArgument, name + ": " + value.error().message.english());
}

} // namespace

std::string Arguments::text(const std::string& name) const {
    return has(name) ? values_.at(name).back() : "";
}

std::vector<std::string> Arguments::list(const std::string& name) const {
    return has(name) ? values_.at(name) : std::vector<std::string>();
}

Result<std::uint64_t> Arguments::size(const std::string& name, std::uint64_t fallback) const {
    return has(name) ? blamedOn(name, parseSize(text(name))) : fallback;
}

Result<std::uint64_t> Arguments::rate(const std::string& name) const {
    return has(name) ? blamedOn(name, parseRate(text(name))) : 0;
}

Result<std::uint64_t> Arguments::number(const std::string& name, std::uint64_t most, std::uint64_t fallback) const {
    if (!has(name)) {
        return fallback;
    }
    bool isNumber = false;
    const std::uint64_t value = QString::fromStdString(plainText(text(name))).toULongLong(&isNumber);
    if (!isNumber || value > most) {
        return fail(ErrorCode::InvalidArgument,
                    fmt::format("{} takes a whole number up to {}, not \"{}\".", name, most, text(name)));
    }
    return value;
}

Result<std::vector<Role>> Arguments::roles(const std::string& name) const {
    std::vector<Role> roles;
    for (const std::string& word : list(name)) {
        const Result<Role> role = parseRole(word);
        FIVEFOLD_TRY(role);
        roles.push_back(*role);
    }
    return roles;
}

Result<Role> parseRole(const std::string& text) {
    if (const std::optional<Role> role = Role::parse(plainText(text))) {
        return *role;
    }
    return fail(ErrorCode::InvalidArgument, fmt::format("\"{}\" is not a member. Name one like D3 or P2.", text));
}

} // namespace fivefold::ctl
