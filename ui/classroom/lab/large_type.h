#pragma once

#include <QSet>
#include <QWidget>

namespace fivefold::ui {

/// A style sheet that enlarges the type of all that is within `root`. QWidget::setFont would not do, since Qt undoes
/// it whenever a widget is restyled.
QString largeTypeSheet(QWidget* root, double scale);

/// Call it once that sheet is gone. Qt leaves some widgets, such as viewports, in the large type.
void restoreFontSizes(QWidget* root);

/// Lets that sheet reach widgets that are made later. Call it before they are given a parent.
QSet<int> noteFontSizes(QWidget* root);

} // namespace fivefold::ui
