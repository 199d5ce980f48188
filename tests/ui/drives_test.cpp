#include "tests/ctl/machine.h"
#include "tests/ui/user.h"
#include "ui/member/smart_chart.h"

#include <QAbstractButton>
#include <QComboBox>
#include <QTreeView>

using namespace fivefold;
using namespace fivefold::test;

/// Real block devices: loop devices of the test's own, and a stand-in for smartctl.
class DrivesTest : public QObject {
    Q_OBJECT

private:
    /// Every drive is well but the second.
    void installSmartctl() {
        user_->shell().writeScript("bin/smartctl", QString(R"(
case "$*" in *%1) passed=false ;; *) passed=true ;; esac
echo '{"smartctl":{"exit_status":0},"model_name":"<b>Loop</b>","temperature":{"current":41},"smart_status":{"passed":'$passed'}}'
)")
                                                       .arg(drive(1))
                                                       .toUtf8());
        qputenv("PATH", user_->path("bin:").toLocal8Bit() + searchPath_);
    }

    [[nodiscard]] QString drive(int index) const { return loops_->devices.at(index); }
    bool tick(int index) { return user_->clickRow("drives", drive(index) + " |"); }

    // A loop device with no size is not a drive, and unlike one that is detached it stays the test's own.
    bool resizeLast(qint64 bytes) {
        return QFile::resize(user_->path("disks/6.img"), bytes) &&
               user_->shell().tool("losetup --set-capacity " + drive(6)).exit == 0;
    }
    bool unplugLast() { return resizeLast(0); }
    bool plugLast() {
        QTest::qWait(1500); // The list is looked at once a second.
        return resizeLast(kDriveBytes);
    }

    static constexpr qint64 kDriveBytes = 16 << 20;
    std::unique_ptr<User> user_;
    std::unique_ptr<Loops> loops_;
    QByteArray searchPath_ = qgetenv("PATH");

private slots:
    void initTestCase() {
        if (!canUseLoops()) {
            QSKIP("This needs root and loop devices.");
        }
        user_ = std::make_unique<User>();
        loops_ = std::make_unique<Loops>(user_->shell());
        loops_->addMany(7, kDriveBytes);
        EXPECT_EXIT(user_->shell().tool("mkfs.ext4 -q " + drive(0)), 0);
        installSmartctl();
        user_->start();
    }

    void listsWhatEachHolds() {
        QVERIFY(user_->click("drivesPage"));
        QVERIFY(user_->sees("7 attached"));
        QVERIFY(user_->sees("ext4"));
        QVERIFY(user_->sees("Free"));
        QVERIFY(user_->clickRow("drives", drive(1) + " |"));
        QVERIFY(user_->sees("Stable path: " + drive(1)));
        user_->glance("drives");
    }

    void followsADriveThatLeavesAndReturns() {
        QVERIFY(unplugLast());
        QVERIFY(user_->sees("6 attached"));
        QVERIFY(user_->stopsSeeing(drive(6) + " |"));
        QVERIFY(plugLast());
        QVERIFY(user_->sees("7 attached"));
        QVERIFY(user_->sees(drive(6) + " |"));
    }

    void erasesOnlyWithConsentAndTheName() {
        QVERIFY(user_->click("createFromDrives"));
        QVERIFY(user_->type("name", "vault"));
        QVERIFY(user_->click("submit"));
        const auto rowHeight = [&] {
            const auto* list = user_->find<QTreeView>("drives");
            return list->visualRect(list->model()->index(0, 0)).height();
        };
        const int heightAtFirst = rowHeight();
        QVERIFY(tick(0));
        QCOMPARE(rowHeight(), heightAtFirst);
        QVERIFY(tick(1));
        QVERIFY(tick(2));
        QVERIFY(tick(3));
        QVERIFY(tick(4));
        QVERIFY(user_->sees("you have 5"));
        QVERIFY(tick(5));
        QVERIFY(user_->sees("1 data + 5 parity"));
        QVERIFY(user_->sees("P5, parity member, loop"));
        user_->glance("wizard-drives");
        QVERIFY(tick(6));
        QVERIFY(user_->sees("2 data + 5 parity"));
        QVERIFY(user_->click("submit"));
        QVERIFY(user_->sees("Step 3"));
        QVERIFY(unplugLast());
        QVERIFY(user_->sees("Step 2"));
        QVERIFY(user_->sees("1 data + 5 parity"));
        QVERIFY(plugLast());
        QVERIFY(user_->sees(drive(6) + " |"));
        QVERIFY(user_->click("submit"));
        QVERIFY(user_->type("typedName", "vault"));
        QVERIFY(user_->sees("1 data + 5 parity"));
        QTest::qWait(400);
        QVERIFY(!user_->find<QAbstractButton>("submit")->isEnabled());
        QVERIFY(user_->click("erase"));
        user_->glance("wizard-erase");
        QVERIFY(user_->click("submit"));
        QVERIFY(user_->sees("Step 4 of 4"));
        QVERIFY(user_->click("cancel"));
        QVERIFY(user_->sees("All data is"));
    }

    void showsSmartOnTheBaysAndInHistory() {
        QVERIFY(user_->sees(" member, Failing"));
        QVERIFY(user_->find<QWidget>("D1")->accessibleDescription().contains("41 °C"));
        user_->glance("overview-smart");
        QVERIFY(user_->click("D1"));
        QVERIFY(user_->sees("Temperature, °C"));
        QCOMPARE(user_->find<ui::SmartChart>("temperature")->lines().at(0).points.last().y(), 41);
        user_->glance("member-smart");
        QVERIFY(user_->openTab("History"));
        QVERIFY(user_->openTab("SMART readings"));
        QVERIFY(user_->sees("Failing | 41 °C"));
        user_->glance("history-smart");
    }

    void replacesTheFailingDrive() {
        QVERIFY(unplugLast());
        QVERIFY(user_->openTab("Overview"));
        QVERIFY(user_->click("next"));
        auto* picker = user_->find<QComboBox>();
        QTRY_COMPARE_WITH_TIMEOUT(picker->count(), 0, 30000);
        QVERIFY(plugLast());
        QTRY_COMPARE_WITH_TIMEOUT(picker->count(), 1, 30000);
        QCOMPARE(picker->currentText(), "");
        QVERIFY(user_->pick(picker->objectName(), drive(6) + ' '));
        QVERIFY(user_->type("typedName", "vault"));
        user_->glance("replace-drive");
        QVERIFY(user_->click("submit"));
        QVERIFY(user_->sees("Healthy"));
    }

    void cleanupTestCase() {
        if (user_) {
            user_->quit();
        }
        loops_.reset();
        qputenv("PATH", searchPath_);
        user_.reset();
    }
};

FIVEFOLD_TEST(DrivesTest)
#include "drives_test.moc"
