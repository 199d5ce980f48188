#include "tests/support/test_registry.h"
#include "ui/widgets/bay_view.h"
#include "ui/widgets/path_field.h"
#include "ui/widgets/rate_chart.h"
#include "ui/widgets/table.h"

#include <QAbstractItemModelTester>
#include <QAccessible>
#include <QDir>
#include <QHeaderView>
#include <QSignalSpy>

using namespace fivefold;
using namespace fivefold::ui;

class WidgetsTest : public QObject {
    Q_OBJECT

private:
    static std::vector<BayLook> onlineBays(int dataCount) {
        std::vector<BayLook> looks(dataCount + kParityCount, {.state = "Online"});
        for (int index = 0; index < std::ssize(looks); ++index) {
            looks[index].role = Role::at(index, dataCount);
        }
        return looks;
    }

    static std::vector<TableRow> numberedRows(int first, int last) {
        std::vector<TableRow> rows;
        for (int number = first; number <= last; ++number) {
            rows.push_back(
                {QString::number(number), {{QString::number(number), Tone::Good, Glyph::Tick}, {"text"}}, true});
        }
        return rows;
    }

    /// As WCAG 2 defines it.
    static double contrastOf(const QColor& first, const QColor& second) {
        const auto luminance = [](const QColor& color) {
            const auto linear = [](double part) {
                return part <= 0.04045 ? part / 12.92 : std::pow((part + 0.055) / 1.055, 2.4);
            };
            return 0.2126 * linear(color.redF()) + 0.7152 * linear(color.greenF()) + 0.0722 * linear(color.blueF()) +
                   0.05;
        };
        return std::max(luminance(first) / luminance(second), luminance(second) / luminance(first));
    }

private slots:
    void baysFitWithoutOverlapping() {
        for (const int dataCount : {1, 8, 9, 20, 40, 254, 1024}) {
            for (const int width : {670, 1000, 3500}) {
                BayView view;
                view.setBays(onlineBays(dataCount));
                view.resize(width, view.heightForWidth(width));
                view.show();
                QRegion taken;
                for (int index = 0; index < view.bayCount(); ++index) {
                    const QRect box = view.bay(index)->geometry();
                    QVERIFY2(view.rect().contains(box),
                             qPrintable(QString("bay %1 of %2 at %3").arg(index).arg(view.bayCount()).arg(width)));
                    QVERIFY2(!taken.intersects(box),
                             qPrintable(QString("bay %1 of %2 at %3").arg(index).arg(view.bayCount()).arg(width)));
                    QCOMPARE_GE(box.width(), 26);
                    taken += box;
                }
            }
        }
    }

    void baysWorkByKeyboard() {
        BayView view;
        view.setBays(onlineBays(254));
        view.resize(700, view.heightForWidth(700));
        view.show();
        const QSignalSpy clicks(&view, &BayView::bayClicked);
        view.bay(0)->setFocus();
        const auto press = [&](Qt::Key key) { QTest::keyClick(view.focusWidget(), key); };
        press(Qt::Key_Down);
        QCOMPARE(view.focusWidget()->x(), 0);
        QVERIFY(view.focusWidget()->y() > view.bay(0)->y());
        press(Qt::Key_End);
        press(Qt::Key_Left);
        press(Qt::Key_Space);
        QCOMPARE(clicks, QList<QVariantList>{{257}});
        QCOMPARE(QAccessible::queryAccessibleInterface(view.focusWidget())->text(QAccessible::Name),
                 "P4, parity member, Online");
    }

    void aTableKeepsItsSelectionAndChecks() {
        Table table("table", "Table", {"Number", "Text"});
        const QAbstractItemModelTester tester(table.model());
        table.setRows(numberedRows(3, 6));
        table.selectKey("4");
        QVERIFY(table.model()->setData(table.model()->index(2, 0), Qt::Checked, Qt::CheckStateRole));
        table.setRows(numberedRows(1, 9));
        QCOMPARE(table.selectedKey(), "4");
        QCOMPARE(table.tableModel()->checkedKeys(), QStringList{"5"});
        table.setRows(numberedRows(7, 8));
        QCOMPARE(table.selectedKey(), "");
        QVERIFY(table.tableModel()->checkedKeys().isEmpty());
        table.setRows(numberedRows(3, 6));
        QVERIFY(table.tableModel()->checkedKeys().isEmpty());
        table.setRows({});
        QCOMPARE(table.model()->rowCount(), 0);
    }

    void aTableSortsByWhatItsCellsMean() {
        const auto size = [](const char* text, double bytes) { return TableCell{.text = text, .value = bytes}; };
        std::vector<TableRow> rows{{"a", {{"D10"}, size("900 MiB", 9e8)}, true},
                                   {"b", {{"p1"}, {"–"}}, true},
                                   {"c", {{"D2"}, size("1.5 TiB", 1.6e12)}, true},
                                   {"d", {{"P2"}, size("20 GiB", 2e10)}, true}};
        Table table("table", "Table", {"Member", "Size"});
        const QAbstractItemModelTester tester(table.model());
        table.setRows(rows);
        table.tableModel()->check({"a", "b", "c", "d"});
        table.selectKey("c");
        table.show();
        const auto orderAfterClicking = [&](int column) {
            QTest::mouseClick(table.header()->viewport(), Qt::LeftButton, {},
                              {table.header()->sectionViewportPosition(column) + 15, 5});
            return table.tableModel()->checkedKeys().join("");
        };
        QCOMPARE(orderAfterClicking(0), "cabd");
        QCOMPARE(orderAfterClicking(1), "adcb");
        QCOMPARE(orderAfterClicking(1), "cdab");
        QCOMPARE(table.selectedKey(), "c");
        rows.push_back({"e", {{"D1"}, size("8 TiB", 8.8e12)}});
        table.setRows(rows);
        QCOMPARE(table.tableModel()->rowAt(0).key, "e");
        QCOMPARE(table.selectedKey(), "c");
        QCOMPARE(orderAfterClicking(1), "abcd");
    }

    void aChartKeepsOneMinute() {
        RateChart chart("Rate", Tone::Good);
        std::vector<double> counts(10'000);
        std::iota(counts.begin(), counts.end(), 0);
        chart.setCounts(counts);
        QCOMPARE(chart.points().first(), QPointF(-60, 9939));
        QCOMPARE(chart.points().last(), QPointF(0, 9999));
    }

    void typedPathsAreCleaned() {
        for (const char* typed : {"/a/b c", "  /a/b c\n", "'/a/b c'", "\"/a/b c\"", "file:///a/b%20c"}) {
            QCOMPARE(cleanTypedPath(typed), "/a/b c");
        }
        QCOMPARE(cleanTypedPath("~/a"), QDir::homePath() + "/a");
        QCOMPARE(cleanTypedPath("a"), QDir::currentPath() + "/a");
        QCOMPARE(cleanTypedPath("nbd+unix:///?socket=a"), "nbd+unix:///?socket=a");
        QCOMPARE(cleanTypedPath(" "), "");
    }

    void textIsLegibleInBothSchemes() {
        for (const ColorScheme scheme : {ColorScheme::Dark, ColorScheme::Light}) {
            applyTheme(scheme);
            QCOMPARE(currentScheme(), scheme);
            for (const Tone tone :
                 {Tone::Plain, Tone::Muted, Tone::Accent, Tone::Parity, Tone::Good, Tone::Warning, Tone::Danger}) {
                for (const QColor& behind : {surfaces().card, surfaces().page, wash(tone)}) {
                    QVERIFY2(contrastOf(ink(tone), behind) >= 4.5, toneName(tone));
                }
            }
            QVERIFY(contrastOf(Qt::white, surfaces().action) >= 4.5);
            QVERIFY(contrastOf(Qt::white, surfaces().destructive) >= 4.5);
        }
    }
};

FIVEFOLD_TEST(WidgetsTest)
#include "widgets_test.moc"
