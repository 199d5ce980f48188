#pragma once

#include "core/service/api/snapshot.h"

namespace fivefold {

/// Refuses settings that make no sense for an array of this shape.
Status checkCareSettings(const CareSettings& care, const Geometry& geometry);

using SmartTypes = decltype(CareSettings::smartTypes);
/// Applies words such as "D3=sat".
Result<SmartTypes> changedSmartTypes(SmartTypes types, const std::vector<std::string>& words);

} // namespace fivefold
