#include "tests/ctl/shell.h"

#include <QTcpServer>

#include <csignal>

using namespace fivefold;
using namespace fivefold::test;

/// An array whose D1 is on a local nbdkit server.
class RemoteMembersTest : public QObject {
    Q_OBJECT

    static constexpr const char* kOnSocket = "--unix nbd.sock ";

    static ProcessPtr startServer(const Shell& shell, const QString& options = kOnSocket,
                                  const QString& settings = {}) {
        QFile::remove(shell.path("nbd.sock"));
        QFile::remove(shell.path("nbd.pid"));
        ProcessPtr server =
            shell.startTool(QString("nbdkit --foreground --exit-with-parent --pidfile nbd.pid %1 file remote.img %2")
                                .arg(options, settings));
        return QTest::qWaitFor([&] { return QFile::exists(shell.path("nbd.pid")); }, 30000) ? std::move(server)
                                                                                            : nullptr;
    }

    static ProcessPtr makeRemoteTank(Shell& shell, const QString& options = kOnSocket, const QString& uri = {}) {
        QString members = uri.isEmpty() ? "nbd+unix:///?socket=" + shell.path("nbd.sock") : uri;
        shell.makeImage("remote.img", 16 << 20);
        for (int index = 0; index < 7; ++index) {
            members += QString(" images/%1").arg(index);
            shell.makeImage(members.section(' ', -1), 16 << 20);
        }
        ProcessPtr server = startServer(shell, options);
        return server && shell.ctl("create tank " + members).exit == 0 && shell.fillTank(2 << 20) ? std::move(server)
                                                                                                  : nullptr;
    }

private slots:
    void initTestCase() {
        if (!hasTools({"nbdkit"})) {
            QSKIP("This needs nbdkit.");
        }
    }

    void aKilledServerIsMissedAndTakenBack_data() {
        QTest::addColumn<QString>("options");
        QTest::addColumn<QString>("uri");
        QTest::newRow("Unix socket") << kOnSocket << "";
        QTcpServer freePort;
        QVERIFY(freePort.listen(QHostAddress::LocalHost));
        QTest::newRow("TCP") << QString("--ipaddr 127.0.0.1 --port %1").arg(freePort.serverPort())
                             << QString("nbd://127.0.0.1:%1/d1").arg(freePort.serverPort());
    }

    void aKilledServerIsMissedAndTakenBack() {
        QFETCH(QString, options);
        QFETCH(QString, uri);
        Shell shell;
        ProcessPtr server = makeRemoteTank(shell, options, uri);
        QVERIFY(server);
        const ProcessPtr service = shell.serve();
        QVERIFY(service);
        server->stop(SIGKILL);
        EVENTUALLY(shell.stateOf("D1") == "missing");
        QVERIFY(shell.readsBack());
        QVERIFY(shell.fillTank(1 << 20));
        server = startServer(shell, options);
        EVENTUALLY(shell.stateOf("D1") == "online");
        EXPECT_SAYS(shell.ctl("scrub tank --check"), 0, "none damaged");
        QVERIFY(shell.readsBack());
        EXPECT_EXIT(service->stop(SIGTERM), 0);
    }

    void errorsAreReadAroundAndFailAWrittenMember() {
        Shell shell;
        QVERIFY(makeRemoteTank(shell));
        const ProcessPtr server = startServer(shell, QString(kOnSocket) + "--filter=error",
                                              "error=EIO error-rate=100% error-file=" + shell.path("trigger"));
        const ProcessPtr service = shell.serve();
        QVERIFY(service);
        shell.write("trigger", {});
        QVERIFY(shell.readsBack());
        QVERIFY(shell.fillTank(1 << 20));
        QCOMPARE(shell.stateOf("D1"), "failed");
        QFile::remove(shell.path("trigger"));
        EXPECT_SAYS(shell.ctl("online tank D1"), 0, "Rebuild of D1 finished");
        EXPECT_SAYS(shell.ctl("scrub tank"), 0, "Scrub finished");
        QVERIFY(shell.readsBack());
    }

    void aReadOnlyExportIsNamedAndTakenBack() {
        Shell shell;
        QVERIFY(makeRemoteTank(shell));
        ProcessPtr server = startServer(shell, QString(kOnSocket) + "--readonly");
        const ProcessPtr service = shell.serve();
        QVERIFY(service);
        QVERIFY(shell.fillTank(1 << 20));
        EXPECT_SAYS(shell.ctl("status tank"), 1, "write-protected");
        server->stop(SIGKILL);
        server = startServer(shell);
        EVENTUALLY(shell.stateOf("D1") == "online");
        QVERIFY(shell.readsBack());
    }

    void aMemberStaysOutWhileAWriteThatTimedOutMayLand() {
        Shell shell;
        QVERIFY(makeRemoteTank(shell));
        // While `hold` exists, the first write waits, and every later one goes through.
        shell.writeScript("plugin", R"(case $1 in
            thread_model) echo parallel ;;
            get_size) stat -c %s remote.img ;;
            can_write | can_flush | flush) ;;
            pread) dd if=remote.img skip="$4" count="$3" bs=64K iflag=count_bytes,skip_bytes status=none ;;
            pwrite)
                if [ -e hold ] && mkdir held 2>/dev/null; then while [ -e hold ]; do sleep 0.1; done; fi
                dd of=remote.img seek="$4" bs=64K conv=notrunc oflag=seek_bytes status=none ;;
            *) exit 2 ;;
            esac)");
        QFile::remove(shell.path("nbd.sock"));
        const ProcessPtr server = shell.startTool("nbdkit --foreground --exit-with-parent --unix nbd.sock sh ./plugin");
        EVENTUALLY(QFile::exists(shell.path("nbd.sock")));
        qputenv("FIVEFOLD_IO_TIMEOUT", "2");
        const ProcessPtr service = shell.serve();
        QVERIFY(service);
        shell.write("hold", {});
        const auto release = qScopeGuard([&] { QFile::remove(shell.path("hold")); });
        QVERIFY(shell.fillTank(64 << 10));
        EVENTUALLY(shell.status()["set_aside"][0]["reason"] == "late-write");
        QVERIFY(shell.fillTank(64 << 10));
        QCOMPARE(shell.stateOf("D1"), "missing");
        QFile::remove(shell.path("hold"));
        EVENTUALLY(shell.stateOf("D1") == "online");
        EXPECT_SAYS(shell.ctl("scrub tank --check"), 0, "none damaged");
        QVERIFY(shell.readsBack());
    }

    void aSlowServerIsWaitedFor() {
        Shell shell;
        QVERIFY(makeRemoteTank(shell));
        const ProcessPtr server = startServer(shell, QString(kOnSocket) + "--filter=delay", "rdelay=10ms wdelay=10ms");
        QVERIFY(shell.fillTank(1 << 20));
        QVERIFY(shell.readsBack());
        EXPECT_EXIT(shell.ctl("status tank"), 0);
    }

    void aHungMemberCountsAsLostAndHoldsNothingUp() {
        Shell shell;
        const ProcessPtr server = makeRemoteTank(shell);
        QVERIFY(server);
        qputenv("FIVEFOLD_IO_TIMEOUT", "1");
        const ProcessPtr service = shell.serve();
        QVERIFY(service);
        server->signal(SIGSTOP);
        QVERIFY(shell.readsBack());
        // The read does not wait for the time-out.
        EVENTUALLY(shell.stateOf("D1") == "missing");
        QVERIFY(shell.fillTank(1 << 20));
        EXPECT_EXIT(service->stop(SIGTERM), 0);
        QVERIFY(shell.readsBack());

        server->signal(SIGCONT);
        qunsetenv("FIVEFOLD_IO_TIMEOUT");
        EXPECT_SAYS(shell.ctl("rebuild tank"), 0, "Healthy");
    }
};

FIVEFOLD_TEST(RemoteMembersTest)
#include "remote_members_test.moc"
