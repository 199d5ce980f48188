#include "core/service/care/care_settings.h"

#include "core/service/setup/places.h"

namespace fivefold {

Status checkCareSettings(const CareSettings& care, const Geometry& /*geometry*/) {
    if (care.scrubEveryDays < 0 || care.spareDelaySeconds < 0) {
        return fail(ErrorCode::InvalidArgument, "A time cannot be negative.");
    }
    FIVEFOLD_TRY(groupIdOf(care.group));
    return {};
}

} // namespace fivefold
