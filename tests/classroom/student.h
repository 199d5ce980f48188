#pragma once

#include "ui/widgets/step_list.h"

#include <QApplication>
#include <QComboBox>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QPushButton>
#include <QTabBar>
#include <QTest>
#include <QThreadPool>

namespace fivefold::test {

/// Works a page with mouse and keys, at the room that a window of 1024 × 700 leaves it.
template <class Page>
class Student {
public:
    Student() {
        page.resize(824, 700);
        page.show();
        activate(&page);
    }

    static void activate(QWidget* window) {
        window->activateWindow();
        QVERIFY(QTest::qWaitForWindowActive(window));
    }

    /// Lets workers answer, and layouts follow.
    static void settle() {
        for (int round = 0; round < 3; ++round) {
            QThreadPool::globalInstance()->waitForDone();
            QCoreApplication::processEvents();
        }
    }

    /// Only what can be seen can be used.
    template <class Widget = QWidget>
    Widget* find(const QString& name) {
        // A wide stripe gets its columns a few at a time.
        for (const QDeadlineTimer deadline(30'000); !deadline.hasExpired(); QTest::qWait(5)) {
            settle();
            for (Widget* widget : page.template findChildren<Widget*>(name)) {
                if (widget->isVisible()) {
                    return widget;
                }
            }
        }
        qFatal("Nothing called %s is shown", qPrintable(name));
    }

    void click(const QString& name) { QTest::mouseClick(find(name), Qt::LeftButton); }

    void type(const QString& name, const QString& text) {
        QWidget* field = find(name);
        field->setFocus();
        QTest::keyClick(field, Qt::Key_A, Qt::ControlModifier);
        QTest::keyClicks(field, text);
        QTest::keyClick(field, Qt::Key_Return);
    }

    void choose(const QString& name, int index) {
        auto* choice = find<QComboBox>(name);
        for (int move = std::abs(index - choice->currentIndex()); move > 0; --move) {
            QTest::keyClick(choice, index > choice->currentIndex() ? Qt::Key_Down : Qt::Key_Up);
        }
    }

    void openTab(int index, const QString& bar = "pageTabs") {
        auto* tabs = find<QTabBar>(bar);
        QTest::mouseClick(tabs, Qt::LeftButton, {}, tabs->tabRect(index).center());
    }

    void chooseFromMenu(const QString& button, int index) {
        click(button);
        auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
        QTest::mouseClick(menu, Qt::LeftButton, {}, menu->actionGeometry(menu->actions().at(index)).center());
    }

    void giveFile(const QString& path) {
        auto* name = find<QLineEdit>("fileNameEdit");
        name->setText(path);
        QTest::keyClick(name, Qt::Key_Return);
        activate(&page);
    }

    QString text(const QString& name) {
        QWidget* widget = find(name);
        const auto* steps = qobject_cast<ui::StepList*>(widget);
        return steps != nullptr ? steps->text() : widget->property("text").toString();
    }

    bool sees(const QString& words) {
        return std::ranges::any_of(page.template findChildren<QLabel*>(), [&](const QLabel* label) {
            return label->isVisible() && label->text().contains(words);
        });
    }

    Page page;
};

} // namespace fivefold::test
