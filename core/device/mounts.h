#pragma once

#include <string>
#include <vector>

namespace fivefold {

struct Mount {
    std::string deviceNumber; ///< "8:1"
    std::string point;
    std::string type;
    std::string source;
    int id = 0; ///< Unique across mount namespaces.
};

/// In the order in which they were mounted.
std::vector<Mount> listMounts();
/// The same for the mount namespace of another process. Empty where that has gone.
std::vector<Mount> listMountsSeenBy(int process);

/// For /proc and /sys. Empty where it cannot be read.
std::string readSmallFile(const std::string& path);

} // namespace fivefold
