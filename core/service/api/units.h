#pragma once

#include "core/device/error.h"

namespace fivefold {

/// Makes full-width characters plain, and drops the spaces and marks that come with pasted text.
std::string plainText(std::string_view text);

/// Takes 4096, 64K, 1.5G and "2 TiB", all binary, and 4TB, which is decimal.
Result<std::uint64_t> parseSize(std::string_view text);
/// A size, with or without "/s".
Result<std::uint64_t> parseRate(std::string_view text);

// These four give English, for fivefoldctl. Text that may reach the window is a Message.

/// "312 MiB", "1.5 TiB".
std::string formatSize(std::uint64_t bytes);
/// "10 s", "4 min", "2 h 5 min".
std::string formatDuration(double seconds);
/// "1 block", "214 blocks".
std::string countOf(std::uint64_t count, std::string_view noun);
/// "D1, D4 and P2".
std::string nameRoles(const std::vector<Role>& roles);

} // namespace fivefold
