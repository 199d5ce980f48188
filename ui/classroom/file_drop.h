#pragma once

#include <QWidget>

#include <functional>

namespace fivefold::ui {

/// Lets one local file or folder be dropped anywhere on the window, and calls `open` with its path.
void acceptDroppedFile(QWidget* window, const std::function<void(const QString& path)>& open);

} // namespace fivefold::ui
