#include "core/service/care/care_settings.h"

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

} // namespace fivefold
