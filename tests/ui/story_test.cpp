#include "tests/support/test_registry.h"
#include "tests/ui/user.h"
#include "ui/history/error_chart.h"
#include "ui/widgets/bar_chart.h"
#include "ui/widgets/rate_chart.h"
#include "ui/widgets/table.h"

#include <QAbstractItemModelTester>

using namespace fivefold;
using namespace fivefold::test;

/// One array from its creation to its history, each step building on the last.
class StoryTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() {
        user_ = std::make_unique<User>();
        user_->start();
    }

    void createsEightPlusFive() {
        QVERIFY(user_->sees("Try the demo"));
        user_->glance("welcome");
        QVERIFY(user_->click("createArray"));
        QVERIFY(user_->type("name", "tank"));
        user_->glance("wizard-kind");
        QVERIFY(user_->click("submit"));
        QVERIFY(user_->type("dataCount", "8"));
        QVERIFY(user_->type("size", "16M"));
        QVERIFY(user_->type("folder", user_->path("tank")));
        QVERIFY(user_->sees("16 MiB usable"));
        QVERIFY(user_->sees("8 data + 5 parity"));
        user_->glance("wizard-members");
        QVERIFY(user_->click("submit"));
        QVERIFY(user_->sees("New image"));
        user_->glance("wizard-review");
        QVERIFY(!QFile::exists(user_->path("tank")));
        QVERIFY(user_->click("submit"));
        QVERIFY(user_->sees("Healthy"));
        QVERIFY(user_->sees("P5, parity member, Online"));
        user_->glance("overview-empty");
    }

    void storesAFile() {
        QVERIFY(writeFile(user_->path("original"), original_));
        QVERIFY(user_->click("more"));
        QVERIFY(user_->chooseEntry("Store a file"));
        QVERIFY(user_->type("file", user_->path("original")));
        QVERIFY(user_->sees("nothing is overwritten"));
        user_->glance("import");
        QVERIFY(user_->click("submit"));
        QVERIFY(user_->sees("Stored 4"));
    }

    void pullsTwoDrives() {
        for (const QString role : {"D2", "P1"}) {
            QVERIFY(user_->rightClick(role));
            QVERIFY(user_->chooseEntry("Pull " + role));
        }
        QVERIFY(user_->sees("D2, data member, Missing"));
        QVERIFY(user_->sees("P1, parity member, Missing"));
        QVERIFY(user_->sees("Degraded"));
        QVERIFY(user_->sees("2 lost = 2 of 4"));
    }

    void readsBackPastALiar() {
        QVERIFY(user_->damage("tank", "D5", 100'000, 150'000));
        QVERIFY(user_->readBack(original_.size()) == original_);
    }

    void namesTheLiar() {
        QVERIFY(user_->sees("D5, data member, Wrong"));
        QVERIFY(user_->sees("2 lost + 2 × 1 wrong = 4 of 4"));
        const auto hasSpike = [this] {
            const auto* chart = user_->find<ui::RateChart>();
            return chart != nullptr &&
                   std::ranges::any_of(chart->points(), [](QPointF point) { return point.y() > 0; });
        };
        QVERIFY(user_->waitFor(hasSpike, "a spike in the chart"));
        user_->glance("overview-degraded");

        QVERIFY(user_->openTab("Syndromes"));
        // Bytes 100,000 to 249,999 lie in blocks 24 to 61.
        QCOMPARE(user_->find<ui::BarChart>("blame")->bars(), (std::vector<ui::Bar>{{"D5", 38}}));
        QVERIFY(user_->clickRow("damage", "D5 wrong"));
        QVERIFY(user_->sees("of block"));
        user_->glance("syndromes");
    }

    void scrubs() {
        QVERIFY(user_->openTab("Overview"));
        QVERIFY(user_->click("work"));
        QVERIFY(user_->sees("Finished"));
        QVERIFY(user_->sees("D5, data member, Online"));
    }

    void replacesTheTwoByKeyboard() {
        auto* bay = user_->find<QWidget>("D1");
        bay->setFocus();
        QTest::keyClick(bay, Qt::Key_Right);
        QCOMPARE(user_->window().focusWidget()->objectName(), "D2");
        QTest::keyClick(user_->window().focusWidget(), Qt::Key_Return);
        QVERIFY(user_->sees("D2: Missing"));
        QTest::keyClick(user_->find<QWidget>("replace"), Qt::Key_Return);
        QVERIFY(user_->sees("D2: Online"));
        QTest::keyClick(user_->find<QWidget>("back"), Qt::Key_Return);
        QVERIFY(user_->sees("D2, data member, Online"));

        QVERIFY(user_->rightClick("P1"));
        QVERIFY(user_->chooseEntry("Replace P1"));
        QVERIFY(user_->sees("Healthy"));
        QVERIFY(user_->sees("all 4 units free"));
        QVERIFY(user_->readBack(original_.size()) == original_);
    }

    void findsItAllInHistoryAfterARestart() {
        user_->quit();
        user_->start();
        QVERIFY(user_->sees("Healthy"));
        QVERIFY(user_->openTab("History"));
        const QAbstractItemModelTester tester(user_->find<ui::Table>("events")->model());
        for (const char* row :
             {"| Created |", "| Member | D2 |", "| Member | P1 |", "| Corrected | D5 |", "| Scrub |", "| Rebuild |"}) {
            QVERIFY(user_->sees(row));
        }
        QVERIFY(user_->sees("D5 | 38"));
        QCOMPARE(user_->find<ui::ErrorChart>()->chart()->series().at(0)->name(), "D5");
        user_->glance("history");
        QVERIFY(user_->openTab("Runs"));
        QVERIFY(user_->sees("Scrub | Finished"));
        QVERIFY(user_->sees("Rebuild | Finished"));
        QVERIFY(user_->openTab("Corrections"));
        QVERIFY(user_->sees("Wrong, repaired"));
        user_->glance("history-corrections");
    }

    void filtersAndExportsTheHistory() {
        QVERIFY(user_->openTab("Events"));
        QVERIFY(user_->pick("member", "D5"));
        QVERIFY(user_->stopsSeeing("| Created |"));
        QVERIFY(user_->click("exportCsv"));
        QVERIFY(user_->chooseFile(user_->path("events.csv")));
        QVERIFY(user_->sees("Exported"));
        const QByteArray csv = contentsOf(user_->path("events.csv"));
        QVERIFY(csv.contains("corrected"));
        QVERIFY(!csv.contains("created"));

        QVERIFY(user_->type("search", "no such words"));
        QVERIFY(user_->stopsSeeing("| Corrected |"));
    }

    void cleanupTestCase() { user_.reset(); }

private:
    std::unique_ptr<User> user_;
    QByteArray original_ = noise((4 << 20) + 777);
};

FIVEFOLD_TEST(StoryTest)
#include "story_test.moc"
