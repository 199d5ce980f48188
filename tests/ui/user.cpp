#include "tests/ui/user.h"

#include "ui/widgets/controls.h"
#include "ui/widgets/table.h"

#include <QAbstractButton>
#include <QApplication>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QTabBar>

namespace fivefold::test {
namespace {

constexpr int kPatienceMs = 30'000;

QString rowText(const ui::TableRow& row) {
    QStringList cells;
    for (const ui::TableCell& cell : row.cells) {
        cells << cell.text;
    }
    return cells.join(" | ");
}

QStringList wordsOf(const QWidget* widget) {
    QStringList words{widget->accessibleName()};
    if (const auto* label = qobject_cast<const QLabel*>(widget)) {
        words << label->text();
    } else if (const auto* button = qobject_cast<const QAbstractButton*>(widget)) {
        words << button->text();
    } else if (const auto* table = qobject_cast<const ui::Table*>(widget)) {
        for (int row = 0; row < table->model()->rowCount(); ++row) {
            words << rowText(table->tableModel()->rowAt(row));
        }
    }
    for (const QAction* action : widget->actions()) {
        words << action->text();
    }
    words.removeAll(QString());
    return words;
}

} // namespace

User::~User() {
    quit();
}

void User::start(QSize size) {
    window_ = std::make_unique<ui::MainWindow>();
    window_->resize(size);
    window_->show();
    std::ignore = QTest::qWaitForWindowExposed(window_.get());
}

void User::quit() {
    if (window_) {
        window_->close();
        window_.reset();
    }
    QThreadPool::globalInstance()->waitForDone();
}

QWidget* User::top() const {
    QWidget* dialog = QApplication::activeModalWidget();
    return dialog != nullptr ? dialog : window_.get();
}

QString User::screen() const {
    QStringList words;
    for (const QWidget* widget : window_->findChildren<QWidget*>()) {
        if (widget->isVisible()) {
            words << wordsOf(widget);
        }
    }
    return words.join('\n');
}

bool User::waitFor(const std::function<bool()>& condition, const QString& what) {
    if (QTest::qWaitFor(condition, kPatienceMs)) {
        return true;
    }
    qWarning().noquote() << "Gave up waiting for" << what << "with this on screen:\n" << screen();
    glance("gave-up");
    return false;
}

bool User::sees(const QString& text) {
    return waitFor([&] { return screen().contains(text); }, text);
}

bool User::stopsSeeing(const QString& text) {
    return waitFor([&] { return !screen().contains(text); }, "the end of " + text);
}

bool User::leavesDialog() {
    return waitFor([this] { return top() == window_.get(); }, "the dialog to close");
}

bool User::click(const QString& name) {
    QAbstractButton* button = nullptr;
    const auto isReady = [&] {
        button = find<QAbstractButton>(name);
        return button != nullptr && button->isEnabled();
    };
    if (!waitFor(isReady, "the button " + name)) {
        return false;
    }
    // A check box takes clicks only on its box and its words, at the left.
    QTest::mouseClick(button, Qt::LeftButton, {}, {std::min(10, button->width() / 2), button->height() / 2});
    return true;
}

bool User::rightClick(const QString& name) {
    if (!waitFor([&] { return find<QWidget>(name) != nullptr; }, "the widget " + name)) {
        return false;
    }
    // QTest's clicks do not pass through the platform, which is what makes this event.
    auto* widget = find<QWidget>(name);
    const QPoint middle = widget->rect().center();
    QContextMenuEvent event(QContextMenuEvent::Keyboard, middle, widget->mapToGlobal(middle));
    return QApplication::sendEvent(widget, &event);
}

bool User::type(const QString& name, const QString& text) {
    if (!waitFor([&] { return find<QWidget>(name) != nullptr; }, "the field " + name)) {
        return false;
    }
    auto* field = find<QWidget>(name);
    field->setFocus();
    QTest::keyClick(field, Qt::Key_A, Qt::ControlModifier);
    QTest::keyClick(field, Qt::Key_Delete);
    for (const QChar letter : text) {
        QTest::sendKeyEvent(QTest::Click, field, Qt::Key_unknown, QString(letter), Qt::NoModifier);
    }
    return true;
}

bool User::pick(const QString& name, const QString& entry) {
    QComboBox* list = nullptr;
    const auto isListed = [&] {
        list = find<QComboBox>(name);
        return list != nullptr && list->findText(entry, Qt::MatchStartsWith) >= 0;
    };
    if (!waitFor(isListed, "the entry " + entry)) {
        return false;
    }
    const int wanted = list->findText(entry, Qt::MatchStartsWith);
    for (int step = 0; step < list->count() && list->currentIndex() != wanted; ++step) {
        QTest::keyClick(list, list->currentIndex() < wanted ? Qt::Key_Down : Qt::Key_Up);
    }
    return list->currentIndex() == wanted;
}

bool User::chooseEntry(const QString& text) {
    QTest::qWait(30);
    QMenu* menu = nullptr;
    QAction* entry = nullptr;
    const auto isOffered = [&] {
        menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
        for (QAction* action : menu != nullptr ? menu->actions() : QList<QAction*>()) {
            entry = action->isEnabled() && action->text().startsWith(text) ? action : entry;
        }
        return entry != nullptr;
    };
    if (!waitFor(isOffered, "the menu entry " + text)) {
        return false;
    }
    QTest::mouseClick(menu, Qt::LeftButton, {}, menu->actionGeometry(entry).center());
    // The focus events of a menu that is closing would close the next one too.
    QTest::qWait(30);
    return true;
}

bool User::openTab(const QString& title) {
    const auto clickTab = [&] {
        for (QTabBar* bar : window_->findChildren<QTabBar*>()) {
            for (int index = 0; index < bar->count() && bar->isVisible() && bar->isEnabled(); ++index) {
                if (bar->tabText(index) == title) {
                    QTest::mouseClick(bar, Qt::LeftButton, {}, bar->tabRect(index).center());
                    return true;
                }
            }
        }
        return false;
    };
    const bool isClicked = waitFor(clickTab, "the tab " + title);
    // Timers fire in order, however late, so the page's own has fired by the end of this.
    QEventLoop loop;
    QTimer::singleShot(3 * ui::kEventLoopPause, Qt::PreciseTimer, &loop, &QEventLoop::quit);
    loop.exec();
    return isClicked;
}

bool User::clickRow(const QString& table, const QString& text) {
    ui::Table* view = nullptr;
    QModelIndex index;
    const auto isListed = [&] {
        view = find<ui::Table>(table);
        for (int row = 0; view != nullptr && !index.isValid() && row < view->model()->rowCount(); ++row) {
            index = rowText(view->tableModel()->rowAt(row)).contains(text) ? view->model()->index(row, 0) : index;
        }
        return index.isValid();
    };
    if (!waitFor(isListed, "the row " + text)) {
        return false;
    }
    view->scrollTo(index);
    // At the left, where a check box would be.
    const QRect box = view->visualRect(index);
    QTest::mouseClick(view->viewport(), Qt::LeftButton, {}, {box.left() + 10, box.center().y()});
    return true;
}

bool User::chooseFile(const QString& path) {
    if (!waitFor([this] { return find<QLineEdit>("fileNameEdit") != nullptr; }, "a file chooser")) {
        return false;
    }
    // All at once, since the list of completions would open and take the later keys.
    find<QLineEdit>("fileNameEdit")->setText(path);
    QTest::keyClick(find<QWidget>("fileNameEdit"), Qt::Key_Return);
    return true;
}

bool User::planOnFreeDrives(const QString& name) {
    return click("drivesPage") && sees("Free") && click("createFromDrives") && type("name", name) && click("submit") &&
           click("tickFree") && click("submit") && type("typedName", name);
}

QByteArray User::readBack(qsizetype length) {
    const QString copy = path("read-back");
    QFile::remove(copy);
    const bool isRead = click("more") && chooseEntry("Read back") && type("file", copy) &&
                        type("length", QString::number(length)) && click("submit") && leavesDialog();
    return isRead ? contentsOf(copy) : QByteArray();
}

// NOLINTNEXTLINE(readability-make-member-function-const): it runs the event loop, which changes the window.
void User::glance(const QString& name) {
    const QString folder = qEnvironmentVariable("FIVEFOLD_UI_PICTURES");
    if (!folder.isEmpty()) {
        QTest::qWait(250);
        top()->grab().save(folder + '/' + name + ".png");
    }
}

} // namespace fivefold::test
