#pragma once

#include <QJsonDocument>

namespace fivefold::ui {

/// Takes UTF-8, UTF-16 or UTF-32. Throws a ScenarioError that names the line, the column and the cause.
QJsonDocument parseJsonText(const QByteArray& bytes);

} // namespace fivefold::ui
