#include "core/device/nbd_device.h"
#include "tests/ctl/machine.h"

#include <QFileInfo>

using namespace fivefold;
using namespace fivefold::test;

class ExpandTest : public QObject {
    Q_OBJECT

    static bool replaceWithLarger(const Shell& shell, const QString& roles) {
        QString line = "replace tank";
        for (const QString& role : roles.split(' ')) {
            shell.makeImage("images/large-" + role + ".img", 16 << 20);
            line += QString(" %1 images/large-%1.img").arg(role);
        }
        return shell.ctl(line).exit == 0;
    }

    static bool replaceAllWithLarger(const Shell& shell) {
        return replaceWithLarger(shell, "D1 D2 P1 P2") && replaceWithLarger(shell, "P3 P4 P5");
    }

private slots:
    void takesTheRoomOnceEveryMemberHasIt() {
        Shell shell;
        QVERIFY(shell.makeTank(2));
        QVERIFY(replaceWithLarger(shell, "D1 D2 P1 P2"));
        QCOMPARE(shell.status()["expandable"], 0);
        EXPECT_EXIT(shell.ctl("expand tank"), 2);
        QVERIFY(replaceWithLarger(shell, "P3 P4 P5"));
        const int room = shell.status()["expandable"].toInt();
        QCOMPARE_GT(room, 12 << 20);
        EXPECT_SAYS(shell.ctl("status tank"), 0, "fivefoldctl expand");

        QCOMPARE(shell.ctl("expand tank --json").json()["size"], (6 << 20) + room);
        QCOMPARE(shell.ctl("list --json").json().value("arrays")[0]["size"], (6 << 20) + room);
        QVERIFY(shell.history("grow").contains("expanded from 6 MiB"));
        QVERIFY(shell.readsBack());
        EXPECT_EXIT(shell.ctl("expand tank"), 2);
        QVERIFY(shell.fillTank((6 << 20) + room));
        EXPECT_SAYS(shell.ctl("scrub tank"), 0, "none damaged");
        shell.pull("large-D1 large-D2 large-P1 large-P2");
        QVERIFY(shell.readsBack());
    }

    void isRefusedWithoutChecksumsOrWithAMemberAway() {
        {
            Shell shell;
            QVERIFY(shell.makeTank(2, "--no-checksums"));
            QVERIFY(replaceAllWithLarger(shell));
            QCOMPARE(shell.status()["expandable"], 0);
            EXPECT_SAYS(shell.ctl("expand tank"), 2, "without checksums");
        }
        Shell shell;
        QVERIFY(shell.makeTank(2));
        QVERIFY(replaceAllWithLarger(shell));
        EXPECT_EXIT(shell.ctl("offline tank P1"), 0);
        EXPECT_EXIT(shell.ctl("expand tank"), 2);
        QCOMPARE(shell.status()["size"], 6 << 20);
    }

    void faultsNeverLandInTheGap() {
        Shell shell;
        QVERIFY(shell.makeTank(2, "--sandbox --checksums"));
        QVERIFY(replaceAllWithLarger(shell));
        QVERIFY(shell.fillTank(shell.ctl("expand tank --json").json()["size"].toInt()));
        EXPECT_SAYS(shell.ctl("simulate burst tank D1 --offset 3M"), 2, "No data is stored there");
        EXPECT_SAYS(shell.ctl("simulate burst tank D1 --offset 3064K --length 1M"), 0, "2 blocks");
        EXPECT_SAYS(shell.ctl("simulate lost-writes tank D2 --offset 8M --length 12K"), 0, "3 blocks");
        EXPECT_SAYS(shell.ctl("scrub tank"), 0, "5 repaired");
        QVERIFY(shell.readsBack());
    }

    void theServedVolumeFollows() {
        if (!canUseLoops() || !canUseFuse() || !hasTools({"nbdkit", "blockdev"})) {
            QSKIP("This needs root, loop devices, FUSE and nbdkit.");
        }
        Shell shell;
        QVERIFY(shell.makeTank(2));
        const ProcessPtr service = shell.serve("--file volume --loop --nbd socket");
        QVERIFY(service);
        QVERIFY(replaceAllWithLarger(shell));
        const qint64 size = shell.ctl("expand tank --json").json()["size"].toInteger();
        QCOMPARE_GT(size, 6 << 20);
        QCOMPARE(QFileInfo(shell.path("volume")).size(), size);
        QCOMPARE(shell.tool("blockdev --getsize64 " + loopOf(shell)).out.trimmed().toLongLong(), size);
        const std::string uri = "nbd+unix:///?socket=" + shell.path("socket").toStdString();
        QCOMPARE(
            static_cast<qint64>(openNbdDevice(uri, Access::Probe, std::chrono::seconds(30)).value()->info().sizeBytes),
            size);
        shell.write(loopOf(shell), "the end", size - 7);
        QCOMPARE(shell.ctl(QString("read tank - --offset %1").arg(size - 7)).out, "the end");
        QVERIFY(shell.readsBack());
    }
};

FIVEFOLD_TEST(ExpandTest)
#include "expand_test.moc"
