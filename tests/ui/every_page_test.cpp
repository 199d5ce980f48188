#include "tests/ui/user.h"
#include "ui/widgets/label.h"

#include <QAbstractButton>
#include <QAccessible>
#include <QApplication>

using namespace fivefold;
using namespace fivefold::test;

/// What must hold of every page in the smallest window.
class EveryPageTest : public QObject {
    Q_OBJECT

private:
    static QString nameOf(QWidget* widget) {
        return QAccessible::queryAccessibleInterface(widget)->text(QAccessible::Name);
    }

    static QStringList clippedIn(QWidget* window) {
        QStringList clipped;
        for (QWidget* widget : window->findChildren<QWidget*>()) {
            const auto* label = qobject_cast<QLabel*>(widget);
            const bool isOneLine = widget->inherits("QPushButton") || widget->inherits("QTabBar") ||
                                   (label != nullptr && !label->wordWrap());
            const bool isShort =
                label != nullptr && label->wordWrap() && label->heightForWidth(label->width()) > label->height();
            // The stripe lab's names share their columns, and a note may give up its end to a tool tip.
            const bool mayShrink = widget->sizePolicy().horizontalPolicy() == QSizePolicy::Ignored;
            if (widget->isVisible() &&
                (isShort || (isOneLine && !mayShrink && widget->sizeHint().width() > widget->width()))) {
                clipped << nameOf(widget);
            }
        }
        return clipped;
    }

    /// `order` is the object names at which the Tab key must stop, where that is to be checked.
    static void inspect(User& user, const QString& name, const QStringList& order = {}) {
        QThreadPool::globalInstance()->waitForDone();
        QTest::qWait(50);
        user.glance(QString("page-%1-%2").arg(QTest::currentDataTag(), name));
        QWidget* window = user.top();
        QCOMPARE_LE(window->width(), 1024);
        QCOMPARE_LE(window->height(), 700);
        // Text that has just come is laid out a moment later.
        QTRY_COMPARE_WITH_TIMEOUT(clippedIn(window).join(", "), "", 30000);

        QWidgetList stops;
        for (int step = 0; step < 200; ++step) {
            QTest::keyClick(window->focusWidget() != nullptr ? window->focusWidget() : window, Qt::Key_Tab);
            if (stops.contains(window->focusWidget())) {
                break;
            }
            stops << window->focusWidget();
            QVERIFY2(!nameOf(stops.last()).isEmpty(),
                     qPrintable(name + ": " + stops.last()->metaObject()->className()));
        }
        for (qsizetype index = 0; index < order.size(); ++index) {
            QCOMPARE(stops.value(index, window)->objectName(), order[index]);
        }
        for (QAbstractButton* button : window->findChildren<QAbstractButton*>()) {
            // The arrows move within a group.
            const bool isGrouped =
                button->group() != nullptr || button->autoExclusive() || button->inherits("fivefold::ui::Bay");
            QVERIFY2(!button->isVisible() || !button->isEnabled() || isGrouped || stops.contains(button),
                     qPrintable(name + ": " + nameOf(button)));
        }
    }

private slots:
    void fitsAndWorksByKeyboard_data() {
        QTest::addColumn<int>("dataCount");
        QTest::newRow("6") << 1;
        QTest::newRow("305") << 300;
    }

    void fitsAndWorksByKeyboard() {
        QFETCH(int, dataCount);
        User user;
        QVERIFY(user.startWithArray("tank", dataCount, true, noise(4 << 20)));
        QVERIFY(user.damage("tank", "D1", 0, 9000));
        QVERIFY(user.rightClick("P2"));
        QVERIFY(user.chooseEntry("Pull P2"));
        QVERIFY(user.sees("Degraded"));
        QVERIFY(user.sees("Pulled out P2."));
        inspect(user, "toast");
        // It may have gone by itself.
        QVERIFY(user.find<QAbstractButton>("dismiss") == nullptr || user.click("dismiss"));
        QVERIFY(user.click("work"));
        QVERIFY(user.sees("3 repaired"));
        for (const char* tab : {"Overview", "Simulate", "Syndromes", "History"}) {
            QVERIFY(user.openTab(tab));
            inspect(user, tab);
        }
        QVERIFY(user.openTab("Overview"));
        QVERIFY(user.click(QString("D%1").arg(dataCount)));
        QVERIFY(user.sees("Beside its peers"));
        inspect(user, "member");
        QVERIFY(user.click("place"));
        inspect(user, "place", {"domain", "cancel", "submit", "bay"});
        QVERIFY(user.click("cancel"));
        QVERIFY(user.click("back"));
        user.find<QWidget>("next")->setFocus();
        QTest::keyClick(user.find<QWidget>("next"), Qt::Key_Tab);
        QVERIFY(user.window().focusWidget()->inherits("fivefold::ui::Bay"));
        QVERIFY(user.click("more"));
        QVERIFY(user.chooseEntry("Schedule and alerts"));
        QCOMPARE(user.top()->focusWidget()->objectName(), "scrubDays");
        inspect(user, "care");
        QVERIFY(user.click("cancel"));
        QVERIFY(user.click("more"));
        QVERIFY(user.chooseEntry("Add a spare"));
        QVERIFY(writeFile(user.path("blank"), QByteArray(16 << 20, 0)));
        QVERIFY(user.type("targetSpare", user.path("blank")));
        QVERIFY(user.sees("To go on"));
        inspect(user, "spare", {"targets", "typedName", "cancel", "targetSpare"});
        QVERIFY(user.click("cancel"));
        QVERIFY(user.click("newArray"));
        QVERIFY(user.type("name", "pond"));
        inspect(user, "wizard-1");
        QVERIFY(user.click("submit"));
        QVERIFY(user.type("dataCount", QString::number(dataCount)));
        QVERIFY(user.sees(QString("%1 members, of").arg(dataCount + kParityCount)));
        inspect(user, "wizard-2");
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("New image"));
        inspect(user, "wizard-3");
    }

    void thoseWithNoArrayDoSoToo() {
        User user;
        user.start();
        for (const char* page : {"welcome", "drivesPage", "reliability", "classroom"}) {
            QVERIFY(user.click(page));
            inspect(user, page);
        }
        for (const char* tab : {"Stripe lab", "Field explorer", "Block lab", "Exercises"}) {
            QVERIFY(user.openTab(tab));
            inspect(user, tab);
        }
    }
};

FIVEFOLD_TEST(EveryPageTest)
#include "every_page_test.moc"
