#include "core/service/care/care_settings.h"

#include "core/service/api/units.h"
#include "core/service/smart/smart.h"
#include "core/service/system/places.h"

namespace fivefold {

Status checkCareSettings(const CareSettings& care, const Geometry& geometry) {
    if (care.scrubEveryDays < 0 || care.spareDelaySeconds < 0) {
        return fail(ErrorCode::InvalidArgument, Message::tr("A time cannot be negative."));
    }
    for (const auto& [role, type] : care.smartTypes.value_or(std::map<Role, std::string>())) {
        if (!role.existsWith(geometry.dataCount())) {
            return fail(ErrorCode::NotFound, Message::tr("This array has no {}.", role.name()));
        }
        FIVEFOLD_TRY(checkSmartType(type));
    }
    FIVEFOLD_TRY(groupIdOf(care.group));
    return {};
}

Result<SmartTypes> changedSmartTypes(SmartTypes types, const std::vector<std::string>& words) {
    for (const std::string& word : words) {
        const std::string plain = plainText(word);
        const std::size_t equals = plain.find('=');
        const std::optional<Role> role = Role::parse(plainText(plain.substr(0, equals)));
        if (equals == std::string::npos || !role) {
            return fail(ErrorCode::InvalidArgument,
                        Message::tr("A SMART type goes with its member, as in D3=sat. D3= takes the type away."));
        }
        std::map<Role, std::string>& set = types ? *types : types.emplace();
        if (const std::string type = plainText(plain.substr(equals + 1)); type.empty()) {
            set.erase(*role);
        } else {
            FIVEFOLD_TRY(checkSmartType(type));
            set[*role] = type;
        }
    }
    return types;
}

} // namespace fivefold
