#include "tests/ctl/machine.h"

#include <QDir>

#include <csignal>

using namespace fivefold;
using namespace fivefold::test;

/// `place`, `member` and `locate`. The enclosure is a made-up sysfs tree, whose slots hold loop devices.
class WhichDriveTest : public QObject {
    Q_OBJECT

    static QString slotFolder(int slot) { return QString("sys/class/enclosure/0:0:8:0/Slot %1").arg(slot); }

    /// An empty path leaves the slot vacant.
    static void fillSlot(const Shell& shell, int slot, const QString& path) {
        QDir(shell.path(slotFolder(slot) + "/device")).removeRecursively();
        QDir().mkpath(shell.path(slotFolder(slot) + (path.isEmpty() ? "" : "/device/block/" + path.section('/', -1))));
        shell.write(slotFolder(slot) + "/locate", "0");
        shell.write("sys/class/enclosure/0:0:8:0/id", "0x5001\n");
        qputenv("FIVEFOLD_SYSFS", shell.path("sys").toUtf8());
    }

    static QByteArray lightOf(const Shell& shell, int slot) { return shell.read(slotFolder(slot) + "/locate"); }

    static qint64 readsOf(const QString& path) {
        QFile stat("/sys/class/block/" + path.section('/', -1) + "/stat");
        return stat.open(QFile::ReadOnly) ? stat.readAll().simplified().split(' ').first().toLongLong() : -1;
    }

    QByteArray searchPath_ = qgetenv("PATH");

private slots:
    void cleanup() {
        qunsetenv("FIVEFOLD_SYSFS");
        qputenv("PATH", searchPath_);
    }

    void aBayOutlastsTheDriveButNotItsReplacement() {
        Shell shell;
        QVERIFY(shell.makeTank(2));
        QVERIFY(shell.member("D1")["bay"].isNull());
        const QByteArray images = shell.fingerprint();
        EXPECT_SAYS(shell.ctl("place tank d1 --bay \" 前 {3} %1 \" --domain A"), 0, "bay \"前 {3} %1\", domain \"A\"");
        EXPECT_EXIT(shell.ctl("place tank D1 --domain B"), 0);
        EXPECT_SAYS(shell.ctl("place tank D2 --bay \"前 {3} %1\" --domain b"), 0, "D1 is recorded in that bay too");
        EXPECT_EXIT(shell.ctl("place tank D2 --bay \" \""), 0);
        QVERIFY(shell.member("D2")["bay"].isNull());
        EXPECT_SAYS(shell.ctl("place tank D1 --bay --json"), 2, "--bay needs its text");
        EXPECT_SAYS(shell.ctl("place tank D3 --bay 1"), 2, "There is no D3");
        EXPECT_SAYS(shell.ctl("place tank D1 --bay 1 --domain " + QString(101, 'x')), 2, "at most 100");
        QCOMPARE(shell.fingerprint(), images);

        shell.pull("D1");
        QCOMPARE(shell.member("D1")["bay"], "前 {3} %1");
        QCOMPARE(shell.member("D1")["domain"], "B");
        QVERIFY(shell.status()["summary"].toString().endsWith("D1 is in bay \"前 {3} %1\"."));
        EXPECT_SAYS(shell.ctl("locate tank D1"), 2, "bay \"前 {3} %1\"");
        const ProcessPtr service = shell.serve();
        QVERIFY(service);
        EVENTUALLY(shell.status().value("alerts")[0]["bay"] == "前 {3} %1");
        EVENTUALLY(shell.history("alert").contains("bay \"前 {3} %1\""));

        EXPECT_EXIT(shell.ctl("replace tank D1 images/new.img"), 0);
        EVENTUALLY(shell.member("D1")["bay"].isNull());
        EXPECT_SAYS(shell.ctl("member tank D1"), 0, "D1 no longer uses");
        QCOMPARE(shell.member("D2")["domain"], "b");
    }

    void aBayIsClearedOnlyOnceAnotherDriveHasTakenOver() {
        Shell shell;
        QVERIFY(shell.makeTank(2));
        for (const QString role : {"D1", "D2"}) {
            EXPECT_EXIT(shell.ctl("place tank " + role + " --bay " + role.toLower()), 0);
        }
        const QString own = shell.member("D1")["path"].toString();
        EXPECT_EXIT(shell.ctl("offline tank D1"), 0);
        EXPECT_EXIT(shell.ctl("replace tank D1 " + own), 0);
        QCOMPARE(shell.member("D1")["bay"], "d1");

        const ProcessPtr copy = shell.start("replace tank D2 images/new.img --limit 4K");
        EVENTUALLY(shell.status().value("job")["state"] == "running");
        QCOMPARE(shell.member("D2")["bay"], "d2");
        EXPECT_EXIT(copy->stop(SIGINT), 1);
        EXPECT_EXIT(shell.ctl("resume tank --limit 1G"), 0);
        QVERIFY(shell.member("D2")["bay"].isNull());
        QVERIFY(shell.history("member").contains("D2.img (bay \"d2\")"));
    }

    void aCrowdedDomainIsWarnedOfAndCanBeDrilled() {
        Shell shell;
        QVERIFY(shell.makeTank(6));
        // Three quotes stand for one.
        const QString option = " --domain \"Shelf \\ \"\"\"1\"\"\" top\"";
        for (const QString role : {"D1", "D2", "D3", "D4"}) {
            EXPECT_EXIT(shell.ctl("place tank " + role + option.toLower()), 0);
        }
        QCOMPARE(shell.status()["warnings"], QJsonArray());
        const QString drill = "drill tank" + option;
        EXPECT_EXIT(shell.ctl(drill), 0);
        EXPECT_SAYS(shell.ctl("place tank D5" + option), 0, "Warning: The domain");
        QCOMPARE(shell.status()["warnings"].toArray().size(), 1);
        EXPECT_SAYS(shell.ctl("status tank"), 0, "holds D1, D2, D3, D4 and D5");
        EXPECT_SAYS(shell.ctl("status tank --prometheus"), 0, "bay=\"\",domain=\"Shelf \\\\ \\\"1\\\" top\"} 1");
        EXPECT_SAYS(shell.ctl(drill), 3, "would not be survived");
        EXPECT_SAYS(shell.ctl("drill tank --domain attic"), 2, "The only domain is");
    }

    void theVolumesThroughputIsMeasured() {
        Shell shell;
        QVERIFY(shell.makeTank(2));
        const ProcessPtr service = shell.serve();
        QVERIFY(service);
        const auto hasMoved = [&](const char* way) {
            return std::ranges::any_of(shell.status().value("throughput")[way].toArray().toVariantList(),
                                       [](const QVariant& rate) { return rate.toLongLong() > 0; });
        };
        QVERIFY(shell.readsBack());
        EVENTUALLY(hasMoved("read"));
        QVERIFY(!hasMoved("written"));
        QVERIFY(shell.fillTank(1 << 20));
        EVENTUALLY(hasMoved("written"));
    }

    void blinkingAnImageEndsByItselfAndWritesNothing() {
        Shell shell;
        QVERIFY(shell.makeTank(2));
        const QByteArray images = shell.fingerprint();
        const Ran ran = shell.ctl("locate tank P1 --seconds 1 --json");
        EXPECT_EXIT(ran, 0);
        QCOMPARE(ran.json()["method"], "reads");
        QCOMPARE(shell.fingerprint(), images);
        for (const QString options : {"--seconds 0", "--seconds 3601", "--seconds 5 --off"}) {
            EXPECT_SAYS(shell.ctl("locate tank P1 " + options), 2, "3600");
        }
    }

    void theEnclosureNamesAndLightsTheSlot() {
        if (!canUseLoops()) {
            QSKIP("This needs root and loop devices.");
        }
        Shell shell;
        Loops loops(shell);
        const QString drives = loops.addMany(6, 16 << 20);
        for (int slot = 0; slot < 5; ++slot) {
            fillSlot(shell, slot, loops.devices[slot]);
        }
        EXPECT_EXIT(shell.ctl("create tank " + drives), 0);
        QCOMPARE(shell.member("P1")["bay"], "Slot 1");
        QCOMPARE(shell.member("P1")["domain"], "0x5001");
        QCOMPARE(shell.status()["warnings"].toArray().size(), 1);
        EXPECT_EXIT(shell.ctl("place tank P1 --bay left"), 0);

        const ProcessPtr locate = shell.start("locate tank P1 --seconds 600");
        EVENTUALLY(lightOf(shell, 1) == "1");
        QCOMPARE(lightOf(shell, 0), "0");
        EXPECT_SAYS(locate->stop(SIGINT), 0, "The locate light of P1 is on");
        QCOMPARE(lightOf(shell, 1), "0");

        // The drive dies in its slot.
        const QString dead = loops.devices.takeAt(1);
        EXPECT_EXIT(shell.tool("losetup -d " + dead), 0);
        fillSlot(shell, 1, {});
        const ProcessPtr service = shell.serve();
        QVERIFY(service);
        QCOMPARE(shell.stateOf("P1"), "missing");
        QCOMPARE(shell.member("P1")["slot"], "Slot 1");
        QCOMPARE(shell.ctl("locate tank P1 --seconds 600 --json").json()["method"], "enclosure");
        QCOMPARE(lightOf(shell, 1), "1");
        EXPECT_EXIT(shell.ctl("locate tank P1 --off"), 0);
        QCOMPARE(lightOf(shell, 1), "0");

        const QString fresh = loops.add(16 << 20);
        fillSlot(shell, 1, fresh);
        EXPECT_SAYS(shell.ctl("locate tank P1"), 2, "cannot be blinked");
        EXPECT_EXIT(shell.ctl("replace tank P1 " + fresh), 0);
        QCOMPARE(shell.member("P1")["bay"], "left");

        EXPECT_EXIT(shell.ctl("locate tank P1 --seconds 1"), 0);
        EXPECT_EXIT(shell.ctl("locate tank P2 --seconds 600"), 0);
        EVENTUALLY(lightOf(shell, 1) == "0");
        QCOMPARE(lightOf(shell, 2), "1");
        EXPECT_EXIT(service->stop(SIGTERM), 0);
        QCOMPARE(lightOf(shell, 2), "0");
    }

    void ledctlComesNextAndThenReads() {
        if (!canUseLoops()) {
            QSKIP("This needs root and loop devices.");
        }
        Shell shell;
        Loops loops(shell);
        EXPECT_EXIT(shell.ctl("create tank " + loops.addMany(6, 16 << 20)), 0);
        QDir().mkpath(shell.path("bin"));
        qputenv("PATH", shell.path("bin").toUtf8() + ':' + searchPath_);
        shell.writeScript("bin/ledctl", "echo \"$@\" >>'" + shell.path("calls").toUtf8() + "'");
        QCOMPARE(shell.ctl("locate tank D1 --seconds 1 --json").json()["method"], "ledctl");
        QCOMPARE(shell.read("calls"),
                 QString("--listed-only locate=%1\n--listed-only locate_off=%1\n").arg(loops.devices[0]).toUtf8());

        QVERIFY(QFile::remove(shell.path("bin/ledctl")));
        shell.writeScript("bin/ledctl", "exit 33");
        const ProcessPtr service = shell.serve();
        QVERIFY(service);
        const qint64 own = readsOf(loops.devices[0]);
        const qint64 other = readsOf(loops.devices[1]);
        QCOMPARE(shell.ctl("locate tank D1 --seconds 600 --json").json()["method"], "reads");
        // The drive has 256 places to read, so a cache would soon serve them all.
        EVENTUALLY(readsOf(loops.devices[0]) - own > readsOf(loops.devices[1]) - other + 300);
        EXPECT_EXIT(shell.ctl("locate tank D1 --off"), 0);
        QVERIFY(shell.member("D1")["locating"].isNull());
    }
};

FIVEFOLD_TEST(WhichDriveTest)
#include "which_drive_test.moc"
