#pragma once

#include <filesystem>
#include <string>
#include <vector>

// Small chores with paths.
namespace fivefold {

/// Links are kept, since they may be the stable name. An NBD URI is left alone.
std::string absolutePath(const std::string& path);
/// Full paths, sorted. Empty where the folder cannot be read.
std::vector<std::string> entriesOf(const std::string& folder);
/// The DeviceInfo::identity that the path would have, without opening it. Empty where there is nothing.
std::string identityAt(const std::string& path);
bool pathExists(const std::string& path);
bool isSameFile(const std::string& first, const std::string& second);

} // namespace fivefold
