#include "tests/ctl/shell.h"

#include <csignal>

using namespace fivefold;
using namespace fivefold::test;

class WideCommandsTest : public QObject {
    Q_OBJECT

private slots:
    void theFieldFollowsTheWidth() {
        Shell shell;
        const auto plan = [&](const QString& options) {
            return shell.ctl("create a --size 1M --images a --dry-run --json " + options);
        };
        QCOMPARE(plan("--data 254").json()["field_bits"], 8);
        QCOMPARE(plan("--data 3 --field 16").json()["field_bits"], 16);
        const QJsonObject wide = plan("--data 255 --sandbox").json();
        QCOMPARE(wide["field_bits"], 16);
        QCOMPARE(wide["checksums"], true);
        QVERIFY(wide["forecast"]["advice"].toString().contains("narrower arrays"));
        QVERIFY(plan("--data 8").json().value("forecast")["advice"].isNull());
        EXPECT_SAYS(plan("--data 1025"), 2, "1024");
        EXPECT_SAYS(plan("--data 255 --field 8"), 2, "1 to 254");
        EXPECT_SAYS(plan("--data 255 --no-checksums"), 2, "always keeps checksums");
        EXPECT_SAYS(plan("--data 3 --field 256"), 2, "8 or 16");
    }

    void theForecastIsThePlanners() {
        Shell shell;
        const QJsonObject made = shell.ctl("create a --data 40 --size 40T --images a --dry-run --json").json();
        const QJsonValue planned = shell.ctl("reliability --data 40 --drive-size 1T --json").json().value("schemes")[6];
        const double ratio = made["forecast"]["loss_or_corruption"].toDouble() /
                             planned["loss_or_corruption"].toArray().last().toDouble();
        // A member is a little larger than its data.
        QVERIFY2(ratio >= 1 && ratio < 1.05, qPrintable(QString::number(ratio)));
    }

    void aWideArrayLosesFourAndHeals() {
        Shell shell;
        EXPECT_SAYS(shell.ctl("create tank --data 300 --size 16M --images images"), 0, "Forecast");
        QVERIFY(shell.fillTank(12 << 20));
        shell.corrupt("D300", 0, 8192);
        shell.pull("D1 D255 P3");
        QVERIFY(shell.readsBack());
        EXPECT_EXIT(shell.ctl("replace tank D1 images/a.img D255 images/b.img P3 images/c.img"), 0);
        const QJsonObject status = shell.status();
        QCOMPARE(status["field_bits"], 16);
        QCOMPARE(status["chunk_size"], 32768);
        QCOMPARE(status["members"][299]["wrong_blocks"], 2);
        EXPECT_EXIT(shell.ctl("scrub tank --check"), 0);
        // With too few files, members must not pass for missing.
        EXPECT_SAYS(shell.tool("prlimit --nofile=310 " FIVEFOLDCTL " status tank"), 2, "305 members need");
        QCOMPARE(shell.tool("prlimit --nofile=64:1024 " FIVEFOLDCTL " status tank --json").json()["state"], "healthy");
    }

    /// It has a catalogue and sockets of its own, and reaches the images through nbdkit, which takes no lock.
    void aSecondMachineIsRefusedAndToldWho() {
        if (!hasTools({"nbdkit"})) {
            QSKIP("This needs nbdkit.");
        }
        Shell shell;
        QVERIFY(shell.makeTank(2));
        const ProcessPtr server =
            shell.startTool("nbdkit --foreground --exit-with-parent --unix nbd.sock file dir=images");
        EVENTUALLY(QFile::exists(shell.path("nbd.sock")));
        QString members;
        for (const char* role : {"D1", "D2", "P1", "P2", "P3", "P4", "P5"}) {
            members += QString(" nbd+unix:///%1.img?socket=%2").arg(role, shell.path("nbd.sock"));
        }
        const auto second = [&](const QString& line) {
            return shell.tool(
                QString("env XDG_STATE_HOME=%1 XDG_RUNTIME_DIR=%1 FIVEFOLD_SERVICE_DIR=%1 " FIVEFOLDCTL " %2")
                    .arg(shell.path("second"), line));
        };
        QDir().mkdir(shell.path("second"));
        EXPECT_EXIT(second("adopt" + members), 0);
        const ProcessPtr service = shell.serve("--multihost");
        QVERIFY(service);
        const QString who = QString("on the machine %1, by process %2")
                                .arg(QSysInfo::machineHostName())
                                .arg(service->process().processId());
        EXPECT_SAYS(second("scrub tank"), 2, who);
        EXPECT_SAYS(second("serve tank --read-only"), 2, who);
        EXPECT_SAYS(second("create other --force" + members), 2, who);
        EXPECT_SAYS(second("destroy tank --confirm tank"), 2, who);
        QVERIFY(shell.readsBack());
        service->stop(SIGKILL);
        EXPECT_EXIT(second("scrub tank"), 0);
        QVERIFY(shell.readsBack());
    }
};

FIVEFOLD_TEST(WideCommandsTest)
#include "wide_test.moc"
