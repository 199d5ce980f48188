#pragma once

#include "core/codec/role.h"

#include <QJsonArray>
#include <QJsonObject>

#include <concepts>

// Results go to standard output, and messages to standard error.
namespace fivefold::ctl {

/// Control characters, which a name or a drive's label could use to steer the terminal, become question marks.
void printLine(std::string_view line);
void tell(std::string_view message);
/// Aligns the columns, and leaves out one that is empty below its heading.
void printTable(const std::vector<std::vector<std::string>>& rows);
void printJson(const QJsonObject& object);
void printVerbatim(std::string_view text);
/// Why some result could not be written, or zero.
int outputErrno();

inline QJsonValue jsonOf(const std::string& text) {
    return QString::fromStdString(text);
}
inline QJsonValue jsonOf(std::integral auto number) {
    return static_cast<qint64>(number);
}
inline QJsonValue jsonOf(std::floating_point auto number) {
    return number;
}
inline QJsonValue jsonOf(Role role) {
    return jsonOf(role.name());
}
template <typename T>
QJsonValue jsonOf(const std::optional<T>& value) {
    return value ? jsonOf(*value) : QJsonValue();
}
template <typename T, typename Convert>
QJsonValue jsonOf(const std::vector<T>& values, Convert convert) {
    QJsonArray array;
    for (const T& value : values) {
        array.append(convert(value));
    }
    return array;
}
template <typename T>
QJsonValue jsonOf(const std::vector<T>& values) {
    return jsonOf(values, [](const T& value) { return jsonOf(value); });
}
inline QJsonValue textOrNull(const std::string& text) {
    return text.empty() ? QJsonValue() : jsonOf(text);
}

} // namespace fivefold::ctl
