#include "tests/support/test_registry.h"
#include "tests/ui/user.h"
#include "ui/widgets/table.h"
#include "ui/widgets/throughput_chart.h"

#include <QAbstractButton>

using namespace fivefold;
using namespace fivefold::test;

class MemberPageTest : public QObject {
    Q_OBJECT

    QByteArray stored_ = noise(2 << 20);

private slots:
    void aMemberIsPlacedBlinkedAndRemembered() {
        User user;
        QVERIFY(user.startWithArray("tank", 8, true, stored_));
        const QString image = user.imageOf("tank", "D3");
        QVERIFY(user.click("D3"));
        QVERIFY(user.sees("D3: Online"));
        QVERIFY(user.sees(image));
        QVERIFY(user.click("place"));
        QVERIFY(user.type("bay", QString(101, 'x')));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("at most 100 characters"));
        QVERIFY(user.type("bay", "<b>front</b> %2"));
        QVERIFY(user.type("domain", "Shelf A"));
        user.glance("member-place");
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("D3 is in bay \"<b>front</b> %2\". D3 is in the domain \"Shelf A\"."));

        QVERIFY(user.click("locate"));
        QVERIFY(user.sees("D3 is being read in a rhythm"));
        user.glance("member-blinking");
        QVERIFY(user.click("locate"));
        QVERIFY(user.stopsSeeing("in a rhythm"));

        QVERIFY(user.click("pullMember"));
        QVERIFY(user.sees("D3: Missing"));
        user.quit();
        user.start();
        QVERIFY(user.sees("It can lose 3 more. D3 is in bay \"<b>front</b> %2\"."));
        QVERIFY(user.click("D3"));
        QVERIFY(user.sees("Gone since"));
        QVERIFY(user.sees(image));
        QVERIFY(!user.find<QAbstractButton>("locate")->isEnabled());
        user.glance("member-missing");

        QVERIFY(user.click("nextMember"));
        QVERIFY(user.sees("D4: Online"));
        QVERIFY(!user.screen().contains("front"));
        user.window().activateWindow();
        QVERIFY(QTest::qWaitForWindowActive(&user.window()));
        QTest::keyClick(user.window().focusWidget(), Qt::Key_Escape);
        QVERIFY(user.sees("Degraded"));
        QCOMPARE(user.window().focusWidget()->objectName(), "D4");
    }

    void aDomainIsWarnedOfAndPulled() {
        User user;
        QVERIFY(user.makeArray("tank", 8, true, stored_));
        for (const QString role : {"D1", "D2", "D3", "D4", "D5", "P1", "P2"}) {
            EXPECT_EXIT(user.shell().ctl("place tank " + role + " --domain " + (role < "P" ? "top" : "R&D")), 0);
        }
        user.start();
        QVERIFY(user.sees("The domain \"top\" holds D1, D2, D3, D4 and D5"));
        user.glance("overview-warning");
        QVERIFY(user.openTab("Simulate"));
        QVERIFY(user.click("pullDomain"));
        QVERIFY(user.chooseEntry("top (5 members)"));
        QVERIFY(user.sees("Data is lost."));
        QCOMPARE(user.shell().status()["state"], "healthy");
        user.glance("simulate-domain");

        QVERIFY(user.click("clearMarks"));
        QVERIFY(user.click("pull"));
        QVERIFY(user.click("pullDomain"));
        QVERIFY(user.chooseEntry("R&&D"));
        QVERIFY(user.sees("P2, parity member, Missing"));
        QCOMPARE(user.shell().stateOf("P1"), "missing");
    }

    void simulateTellsTheGuaranteeFromTheLuck() {
        User user;
        QVERIFY(user.makeArray("tank", 8, false, stored_, Checksums::Without));
        user.start();
        QVERIFY(user.openTab("Simulate"));
        for (const char* role : {"D1", "D1", "D2", "D2"}) {
            QVERIFY(user.click(role));
        }
        QVERIFY(user.sees("2 × 2 wrong = 4 of 4 used"));
        QVERIFY(user.sees("The guarantee is used up"));
        QVERIFY(user.sees("Any more takes luck"));
        QVERIFY(!user.screen().contains("Safe for 1 more"));
        QVERIFY(!user.screen().contains("No single further loss"));
        user.glance("simulate-luck");
    }

    void overviewChartsReadsAndHistorySortsByKeyboard() {
        User user;
        QVERIFY(user.startWithArray("tank", 8, false, stored_));
        for (const char* role : {"D7", "D2"}) {
            QVERIFY(user.damage("tank", role, 0, 9000));
        }
        QVERIFY(user.readBack(stored_.size()) == stored_);
        const auto hasRead = [&] {
            return std::ranges::any_of(user.find<ui::ThroughputChart>()->readPoints(),
                                       [](QPointF point) { return point.y() > 0; });
        };
        QVERIFY(user.waitFor(hasRead, "reads in the chart"));
        user.glance("overview-throughput");
        QVERIFY(user.openTab("Syndromes"));
        user.glance("syndromes-block");

        QVERIFY(user.openTab("History"));
        QVERIFY(user.sees("| D7 |"));
        const ui::TableModel* events = user.find<ui::Table>("events")->tableModel();
        for (const char* first : {"D2", "D7"}) {
            QVERIFY(user.rightClick("events"));
            QVERIFY(user.chooseEntry("Sort by Member"));
            QTRY_COMPARE_WITH_TIMEOUT(events->rowAt(0).cells.at(2).text, first, 30000);
        }
        user.glance("history-sorted");
    }
};

FIVEFOLD_TEST(MemberPageTest)
#include "member_page_test.moc"
