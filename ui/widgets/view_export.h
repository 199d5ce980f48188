#pragma once

#include <QWidget>

#include <functional>

namespace fivefold::ui {

class Toast;

using FileContents = std::function<QByteArray()>;

/// Off the UI thread, makes the contents and replaces the file whole or not at all. Then announces how that went.
void saveInBackground(const QString& path, const FileContents& contents, Toast* toast);

/// Asks for a file, and saves a picture of the view there as PNG or SVG, with its scroll areas opened out.
/// Buttons are left out. A widget's `inFigures` property, where it has one, decides instead.
/// The view must itself lie in a scroll area, which gives it room to grow.
void exportPicture(QWidget* view, const QString& suggestedName, Toast* toast);

} // namespace fivefold::ui
