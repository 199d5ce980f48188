#pragma once

#include "core/device/error.h"

#include <sys/types.h>

#include <functional>

// The machine's own configuration. Every change is whole or not at all.
namespace fivefold {

/// The path, under FIVEFOLD_SYSTEM_ROOT where that is set.
std::string systemPath(const std::string& path);

/// Makes the folders that it needs.
Status writeSystemFile(const std::string& path, const std::string& contents, mode_t mode = 0644);
/// Its folder goes too, if that is now empty and is one of Fivefold's.
Status removeSystemFile(const std::string& path);

using TabEntry = std::vector<std::string>;

/// The entries of a file such as fstab, with their octal escapes read. Empty where there is no such file.
Result<std::vector<TabEntry>> readTabEntries(const std::string& path);
Status addTabEntry(const std::string& path, const TabEntry& row);
/// Every other line stays as it is. A file that this leaves empty is removed if `mayRemoveFile`.
Status removeTabEntries(const std::string& path, const std::function<bool(const TabEntry&)>& isOurs,
                        bool mayRemoveFile);

} // namespace fivefold
