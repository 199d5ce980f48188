#pragma once

#include "core/service/api/snapshot.h"

namespace fivefold {

/// Refuses settings that make no sense for an array of this shape.
Status checkCareSettings(const CareSettings& care, const Geometry& geometry);

} // namespace fivefold
