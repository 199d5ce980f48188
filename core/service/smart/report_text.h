#pragma once

#include "core/device/error.h"

#include <string_view>

namespace fivefold {

struct ReportText {
    std::string utf8;
    Message doubt; ///< What had to be guessed, and how to settle it. Empty where nothing was.
};

/// Decodes saved JSON. `encoding` is a name that iconv knows. Without one, UTF-8, UTF-16 and UTF-32 are told by their
/// bytes, and anything else is taken for Windows-1252.
Result<ReportText> decodeReport(std::string_view bytes, const std::string& encoding = {});

} // namespace fivefold
