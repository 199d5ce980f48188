#pragma once

#include "core/array/types/status.h"

#include <span>

// Sorted vectors, used as sets of offsets and of roles.
namespace fivefold {

/// Keeps the ranges sorted and apart.
void addRange(std::vector<Range>& ranges, Range added);
/// Returns how much was taken out.
std::uint64_t removeRange(std::vector<Range>& ranges, Range removed);
std::uint64_t totalSizeOf(std::span<const Range> ranges);
void addRoles(std::vector<Role>& roles, const std::vector<Role>& added);

} // namespace fivefold
