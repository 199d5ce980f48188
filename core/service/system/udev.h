#pragma once

#include <string>

namespace fivefold {

/// Has udev run its rules for a block device again. It does nothing for any other path, or without root.
void announceToUdev(const std::string& device);

} // namespace fivefold
