#pragma once

#include <string>
#include <vector>

namespace fivefold {

/// The lines "KEY=value" by which udev learns that a block device is a member, or an array's volume. Empty for any
/// other.
std::vector<std::string> udevPropertiesOf(const std::string& device);

} // namespace fivefold
