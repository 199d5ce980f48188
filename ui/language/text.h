#pragma once

#include "core/text/message.h"

#include <QString>

// Text from the core, as the window shows it. Thread-safe.
namespace fivefold::ui {

/// Names, paths and figures, which are never translated.
inline QString qt(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

inline QString qt(const std::string& text) {
    return QString::fromStdString(text);
}

/// In the installed language.
QString qt(const Message& message);

/// A title or a paragraph of a lesson file.
QString lessonText(const QString& english);

/// tr() takes its count as an int, and a count of blocks can be larger. This gives an int with the same plural form.
/// Write the count itself as %L1.
int pluralCount(std::uint64_t count);

} // namespace fivefold::ui
