#include "tests/ctl/machine.h"
#include "tests/ui/ssh_server.h"
#include "tests/ui/user.h"

#include <csignal>
#include <future>

using namespace fivefold;
using namespace fivefold::test;

/// The window on a server, through a real ssh and sshd.
class ServersTest : public QObject {
    Q_OBJECT

    static bool connectTo(User& user, const QString& address) {
        return user.click("connectServer") && user.type("address", address) && user.click("submit");
    }

    static bool reaches(const ServerTransport& server, ServerStatus::State state) {
        return comesTrue([&] { return server.status().state == state; });
    }

    /// The event loop carries the server's traffic, so it must run while a call blocks.
    template <typename Call>
    static auto besideEventLoop(Call call) {
        auto result = std::async(std::launch::async, call);
        comesTrue([&] { return result.wait_for(std::chrono::seconds(0)) == std::future_status::ready; });
        return result.get();
    }

private slots:
    void initTestCase() {
        if (!SshServer::isAvailable()) {
            QSKIP("This needs ssh and sshd.");
        }
    }

    void makesFillsAndWatchesAnArrayThere() {
        User user;
        const SshServer server(user.shell());
        user.start();
        QVERIFY(connectTo(user, QString(" ssh://nas:%1/ ").arg(server.port())));
        const QString name = QString("nas:%1").arg(server.port());
        QVERIFY(user.sees("A server, reached through ssh"));
        QVERIFY(user.click("server:" + name + "/newArray"));
        QVERIFY(user.sees("On the server " + name));
        QVERIFY(user.type("name", "tank"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.type("dataCount", "2"));
        QVERIFY(user.type("size", "4M"));
        QVERIFY(user.type("folder", "~/my images"));
        QVERIFY(user.sees("4 MiB usable"));
        user.glance("server-wizard");
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees(user.path("server/my images/D1.img")));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("tank on " + name));
        EXPECT_SAYS(server.ctl("list"), 0, "tank");
        QCOMPARE(listArrays().size(), 0U);

        const QByteArray contents = noise(3 << 20);
        QVERIFY(writeFile(user.path("in"), contents));
        QVERIFY(user.click("more"));
        QVERIFY(user.chooseEntry("Store a file"));
        QVERIFY(user.type("file", user.path("in")));
        QVERIFY(user.click("submit"));
        QVERIFY(user.leavesDialog());
        EXPECT_EXIT(server.ctl("offline tank P1"), 0);
        QVERIFY(user.sees("P1, parity member, Offline"));
        QVERIFY(user.readBack(contents.size()) == contents);
        QVERIFY(user.openTab("History"));
        QVERIFY(user.sees("| Created |"));

        user.quit();
        user.start();
        QVERIFY(user.sees("tank on " + name));
        QVERIFY(user.click("server:" + name));
        QVERIFY(user.click("disconnect"));
        QVERIFY(user.stopsSeeing(name));
        EVENTUALLY(server.ctl("status tank --json").json()["owner"].toObject()["kind"] == "command");
        user.quit();
        user.start();
        QVERIFY(user.sees("Try the demo"));
        QVERIFY(!user.screen().contains(name));
        user.quit();
    }

    void makesAnArrayOfItsDrives() {
        if (!canUseLoops()) {
            QSKIP("This needs root and loop devices.");
        }
        User user;
        Loops loops(user.shell());
        const SshServer server(user.shell());
        loops.addMany(6, 16 << 20);
        server.addToProfile("FIVEFOLD_DRIVES=" + qgetenv("FIVEFOLD_DRIVES"));
        qputenv("FIVEFOLD_DRIVES", "no-drives");
        user.start();
        user.window().openServer({.host = "nas"});
        QVERIFY(user.sees("6 could join an array"));
        user.glance("server-drives");
        QVERIFY(user.click("createFromDrives"));
        QVERIFY(user.type("name", "tank"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.click("tickFree"));
        QVERIFY(user.sees("1 data + 5 parity"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.type("typedName", "tank"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("Step 4 of 4"));
        QVERIFY(user.click("cancel"));
        QVERIFY(user.sees("tank on nas"));
        QVERIFY(user.click("server:nas"));
        QVERIFY(user.sees("P5 of the array tank"));
        user.quit();
    }

    void showsADroppedLinkAsStaleAndReconnects() {
        User user;
        SshServer server(user.shell());
        EXPECT_EXIT(server.ctl("create tank --data 2 --size 1M --images images"), 0);
        user.start();
        user.window().openServer({.host = "nas"}, FindArray{"tank"});
        QVERIFY(user.sees("Healthy"));
        server.setDown(true);
        QVERIFY(user.sees("The link is stale"));
        QVERIFY(user.sees("P1, parity member, Online"));
        user.glance("server-stale");
        QVERIFY(user.click("work"));
        QVERIFY(user.sees("The scrub did not start."));
        EXPECT_EXIT(server.ctl("offline tank P1"), 0);
        server.setDown(false);
        QVERIFY(user.sees("P1, parity member, Offline"));
        QVERIFY(user.stopsSeeing("Out of touch"));

        server.setFrozen(true);
        QVERIFY(user.sees("nas does not answer"));
        server.setFrozen(false);
        QVERIFY(user.stopsSeeing("Out of touch"));
        // The window must be able to close while the server says nothing.
        server.setFrozen(true);
        QVERIFY(user.click("work"));
        user.quit();
    }

    void unflushedWritesAreNotTakenForDurableAfterADrop() {
        Shell shell;
        SshServer server(shell);
        EXPECT_EXIT(server.ctl("create tank --data 2 --size 1M --images images"), 0);
        const auto transport = std::make_shared<ServerTransport>(ServerAddress{.host = "nas"});
        const std::unique_ptr<CommandRunner> array = transport->openArray("tank").value();
        QVERIFY(reaches(*transport, ServerStatus::State::Connected));
        const Result<Done> written = besideEventLoop([&] { return array->call(WriteVolume{0, ByteVector(4096, 1)}); });
        server.setDown(true);
        QVERIFY(written);
        QVERIFY(reaches(*transport, ServerStatus::State::Stale));
        server.setDown(false);
        QVERIFY(reaches(*transport, ServerStatus::State::Connected));
        const Result<Done> flushed = besideEventLoop([&] { return array->call(FlushVolume{}); });
        transport->close();
        QVERIFY(!flushed);
        QCOMPARE(flushed.error().code, ErrorCode::WritesLost);
    }

    void saysWhyThereIsNoConnection() {
        User user;
        Shell& shell = user.shell();
        SshServer server(shell);
        user.start();
        const auto tryAgain = [&](const QString& expected) { return user.click("submit") && user.sees(expected); };
        QVERIFY(connectTo(user, "-oProxyCommand=true"));
        QVERIFY(user.sees("starts with a dash"));
        QCOMPARE(server.connectionCount(), 0);
        QVERIFY(user.type("address", "nas"));
        QVERIFY(QFile::remove(shell.path("server/bin/fivefoldctl")));
        QVERIFY(tryAgain("Fivefold is not installed on nas"));
        user.glance("server-connect");
        shell.writeScript("server/bin/fivefoldctl", "echo 'There is no command \"relay\".' >&2; exit 2\n");
        QVERIFY(tryAgain("too old"));
        const QByteArray otherKey = shell.read("user-key.pub");
        QVERIFY(QFile::remove(shell.path("user-key.pub")));
        QVERIFY(tryAgain("nas refused the login"));
        QVERIFY(writeFile(shell.path("known-hosts"), "nas " + otherKey));
        QVERIFY(tryAgain("The key of nas has changed"));
        server.setDown(true);
        QVERIFY(tryAgain("There is no connection to nas"));
        QVERIFY(user.click("cancel"));
        QVERIFY(user.leavesDialog());
        QCOMPARE(user.find<QWidget>("server:nas"), nullptr);
        user.quit();
    }

    void sshAsksOnlyWhenTheUserConnects() {
        Shell shell;
        SshServer server(shell);
        qunsetenv("SSH_ASKPASS");
        EXPECT_EXIT(
            Process(shell.path(""), {"ssh-keygen", "-p", "-P", "", "-N", "open sesame", "-a", "1", "-f", "user-key"})
                .wait(),
            0);
        QVERIFY(QFile::remove(shell.path("known-hosts")));
        shell.writeScript("askpass",
                          "echo asked >>questions\ncase $1 in *yes/no*) echo yes;; *) echo open sesame;; esac\n");
        const auto transport = std::make_shared<ServerTransport>(ServerAddress{.host = "nas"});
        QVERIFY(reaches(*transport, ServerStatus::State::Refused));
        QVERIFY(transport->status().problem.english().contains("has not been accepted"));
        transport->connectNow(shell.path("askpass").toStdString());
        QVERIFY(reaches(*transport, ServerStatus::State::Connected));
        server.setDown(true);
        server.setDown(false);
        QVERIFY(reaches(*transport, ServerStatus::State::Refused));
        QCOMPARE(shell.read("questions"), "asked\nasked\n");
    }

    void theProgramTakesAHost() {
        Shell shell;
        const SshServer server(shell);
        EXPECT_SAYS(shell.tool(FIVEFOLD_PROGRAM " --host root@nas:ssh"), 2, "not a port");
        EXPECT_EXIT(server.ctl("create tank --data 2 --size 1M --images images"), 0);
        const ProcessPtr window = shell.startTool(FIVEFOLD_PROGRAM " --host nas tank");
        EVENTUALLY(server.ctl("status tank --json").json()["owner"].toObject()["kind"] == "window");
        EXPECT_EXIT(window->stop(SIGTERM), 0);
    }
};

FIVEFOLD_TEST(ServersTest)
#include "servers_test.moc"
