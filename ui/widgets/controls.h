#pragma once

#include <QBoxLayout>
#include <QComboBox>
#include <QMenu>
#include <QPushButton>
#include <QScrollArea>
#include <QSpinBox>
#include <QStackedWidget>
#include <QTabBar>

#include <chrono>
#include <functional>
#include <initializer_list>

namespace fivefold::ui {

enum class ButtonKind { Normal, Primary, Destructive, Link, Attention };

/// Otherwise Enter does nothing, or in a dialog presses the main button even while Cancel has the focus.
void letEnterClick(QAbstractButton* button);

/// `name` is the object name, by which tests find the button.
QPushButton* makeButton(const QString& text, const char* name, ButtonKind kind = ButtonKind::Normal);
void setButtonKind(QPushButton* button, ButtonKind kind);

/// A button that drops a menu, which `fill` makes afresh each time.
QPushButton* makeMenuButton(const QString& text, const char* name, const std::function<void(QMenu*)>& fill);

/// The object name of the tabs at the top of a page.
inline constexpr const char* kPageTabsName = "pageTabs";
/// Ctrl+1 and on choose them, while `page` is shown.
QTabBar* makePageTabs(const QString& title, const QStringList& tabs, QWidget* page);

/// `title` is for screen readers.
QComboBox* makeChoice(const char* name, const QString& title, const QStringList& items = {});
QSpinBox* makeNumber(const char* name, const QString& title, int least, int most, int value);

/// Layouts with no margins. A null widget stands for a stretch.
QHBoxLayout* makeRow(std::initializer_list<QWidget*> widgets = {}, int spacing = 8);
QVBoxLayout* makeColumn(std::initializer_list<QWidget*> widgets = {}, int spacing = 8);

/// Gives the layout the whole area, and scrolls when it needs more.
QScrollArea* makeScrolled(QLayout* content);

/// Scrolls the widget within whatever room is left over, down to this height. The Tab key stops at it.
QScrollArea* makePane(QWidget* content, const QString& title, int leastHeight = 120);

/// Makes the Tab key go through `stops` from where `place` stands. Widgets that are made late come last otherwise.
void chainTabStops(QWidget* place, const QWidgetList& stops);

/// A pause between two slow steps, in which the window can answer its user.
inline constexpr std::chrono::milliseconds kEventLoopPause(4);

/// Unlike setCurrentWidget(), it does not hand the focus to some control of the new page.
void bringToFront(QStackedWidget* stack, QWidget* page);

} // namespace fivefold::ui
