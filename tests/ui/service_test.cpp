#include "tests/ctl/machine.h"
#include "tests/ui/user.h"

#include <csignal>

using namespace fivefold;
using namespace fivefold::test;

/// The window beside a service and the command line, and with a member that stops answering.
class ServiceTest : public QObject {
    Q_OBJECT

private:
    /// D1 is on a local nbdkit server, which a signal can freeze.
    static ProcessPtr makeRemoteTank(Shell& shell) {
        QString members = "nbd+unix:///?socket=" + shell.path("nbd");
        shell.makeImage("remote", 16 << 20);
        for (int index = 0; index < 5; ++index) {
            members += QString(" images/%1").arg(index);
            shell.makeImage(members.section(' ', -1), 16 << 20);
        }
        ProcessPtr server =
            shell.startTool("nbdkit --foreground --exit-with-parent --unix nbd --pidfile pid file remote");
        const bool isMade = comesTrue([&] { return QFile::exists(shell.path("pid")); }) &&
                            shell.ctl("create tank " + members).exit == 0 && shell.fillTank(1 << 20);
        return isMade ? std::move(server) : nullptr;
    }

private slots:
    void showsWhatAServiceDoesAndTakesOverFromIt() {
        User user;
        Shell& shell = user.shell();
        QVERIFY(shell.makeTank(2));
        const ProcessPtr service = shell.serve();
        QVERIFY(service);
        user.start();
        QVERIFY(user.sees("Healthy"));
        EXPECT_EXIT(shell.ctl("replace tank D2 images/new.img"), 0);
        QVERIFY(user.sees("Rebuild of D2 finished"));
        QVERIFY(user.rightClick("P1"));
        QVERIFY(user.chooseEntry("Take P1 offline"));
        QVERIFY(user.sees("P1, parity member, Offline"));
        QCOMPARE(shell.stateOf("P1"), "offline");
        QVERIFY(user.openTab("History"));
        QVERIFY(user.sees("D2 is being replaced with"));

        EXPECT_EXIT(service->stop(SIGTERM), 0);
        QVERIFY(user.openTab("Overview"));
        QVERIFY(user.sees("Bring P1 online"));
        QVERIFY(user.click("next"));
        QVERIFY(user.sees("Healthy"));
        QVERIFY(user.readBack(shell.data.size()) == shell.data);
    }

    /// The time-out is an hour, so the test would never end if the window waited for the member.
    void staysAliveWhileAMemberHangs() {
        if (!hasTools({"nbdkit"})) {
            QSKIP("This needs nbdkit.");
        }
        User user;
        const ProcessPtr server = makeRemoteTank(user.shell());
        QVERIFY(server);
        qputenv("FIVEFOLD_IO_TIMEOUT", "3600");
        user.start();
        QVERIFY(user.sees("Healthy"));
        server->signal(SIGSTOP);
        QVERIFY(user.click("work"));
        QVERIFY(user.sees("Pause scrub"));
        QVERIFY(user.openTab("History"));
        QVERIFY(user.sees("| Created |"));
        QVERIFY(user.openTab("Simulate"));
        QVERIFY(user.click("P1"));
        QVERIFY(user.sees("1 lost = 1 of 4"));
        QVERIFY(user.click("more"));
        QVERIFY(user.chooseEntry("Forget"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("Try the demo"));
        server->signal(SIGCONT);
        EVENTUALLY(listArrays().empty());
    }

    void showsAHungMemberAsMissingAndCloses() {
        if (!hasTools({"nbdkit"})) {
            QSKIP("This needs nbdkit.");
        }
        User user;
        const ProcessPtr server = makeRemoteTank(user.shell());
        QVERIFY(server);
        qputenv("FIVEFOLD_IO_TIMEOUT", "2");
        user.start();
        QVERIFY(user.sees("Healthy"));
        server->signal(SIGSTOP);
        QVERIFY(user.readBack(user.shell().data.size()) == user.shell().data);
        QVERIFY(user.sees("D1, data member, Missing"));
        user.quit();
    }
};

FIVEFOLD_TEST(ServiceTest)
#include "service_test.moc"
