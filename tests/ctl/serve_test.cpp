#include "core/array/array.h"
#include "core/device/descriptor.h"
#include "core/device/local_device.h"
#include "core/service/machine/array_link.h"
#include "tests/ctl/machine.h"

#include <sys/socket.h>
#include <sys/un.h>

#include <csignal>

using namespace fivefold;
using namespace fivefold::test;

/// Stands in for the system log, or for systemd.
class DatagramSink {
public:
    explicit DatagramSink(const QString& path) {
        sockaddr_un address{.sun_family = AF_UNIX};
        path.toStdString().copy(address.sun_path, sizeof address.sun_path - 1);
        QCOMPARE(::bind(socket_.get(), reinterpret_cast<sockaddr*>(&address), sizeof address), 0);
    }

    QStringList messages() {
        std::array<char, 4096> buffer{};
        for (ssize_t size = 0; (size = ::recv(socket_.get(), buffer.data(), buffer.size(), MSG_DONTWAIT)) > 0;) {
            messages_ << QString::fromUtf8(buffer.data(), size);
        }
        return messages_;
    }

private:
    Descriptor socket_{::socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0)};
    QStringList messages_;
};

class LastYearsClock : public Clock {
public:
    [[nodiscard]] Duration elapsed() const override { return systemClock()->elapsed(); }
    [[nodiscard]] std::int64_t unixSeconds() const override { return systemClock()->unixSeconds() - 365L * 86400; }
    void sleep(Duration duration) override { systemClock()->sleep(duration); }
};

class ServeTest : public QObject {
    Q_OBJECT

private slots:
    void aMemberMissingAtStartRaisesOneAlertAndTheSpareTakesOver() {
        Shell shell;
        QVERIFY(shell.makeTank());
        DatagramSink log(shell.path("log"));
        shell.writeScript("page me", "cat >>\"$1\"");
        EXPECT_EXIT(shell.ctl("care tank --spare-delay 0 --alert-command \"./page me\" --alert-argument \"" +
                              shell.path("$(a); b") + '"'),
                    0);
        EXPECT_EXIT(shell.ctl("spare add tank images/spare.img"), 0);
        shell.pull("D4");
        for (int start = 0; start < 2; ++start) {
            const ProcessPtr service = shell.serve();
            QVERIFY(service);
            EVENTUALLY(shell.status()["state"] == "healthy");
            EXPECT_EXIT(service->stop(SIGTERM), 0);
        }
        QCOMPARE(shell.member("D4")["path"], shell.path("images/spare.img"));
        const QByteArray paged = shell.read("$(a); b");
        QCOMPARE(paged.count('\n'), 1);
        QCOMPARE(Ran{.out = paged}.json()["member"], "D4");
        QCOMPARE(Ran{.out = paged}.json()["array"], "tank");
        QCOMPARE(log.messages().size(), 1);
        QVERIFY(log.messages()[0].startsWith("<28>fivefold["));
        QVERIFY(log.messages()[0].contains("tank: D4 is missing"));
        EXPECT_EXIT(shell.ctl("scrub tank --check"), 0);
        QVERIFY(shell.readsBack());
    }

    void takesBackAnImageThatReturns() {
        Shell shell;
        QVERIFY(shell.makeTank());
        const ProcessPtr service = shell.serve();
        shell.pull("D4");
        EVENTUALLY(shell.stateOf("D4") == "missing");
        QVERIFY(shell.fillTank(1 << 20));
        shell.putBack("D4");
        EVENTUALLY(shell.stateOf("D4") == "online");
        EXPECT_SAYS(shell.ctl("scrub tank --check"), 0, "none damaged");
    }

    void anArrayWithNoMemberInReachRaisesOneAlert() {
        Shell shell;
        QVERIFY(shell.makeTank(1));
        DatagramSink log(shell.path("log"));
        shell.pull("D1 P1 P2 P3 P4 P5");
        EXPECT_EXIT(shell.ctl("serve tank"), 3);
        EXPECT_EXIT(shell.ctl("serve tank"), 3);
        QCOMPARE(log.messages().size(), 1);
        QVERIFY(log.messages()[0].contains("No member of tank"));
    }

    void tellsSystemdAndResumesWorkAfterARestart() {
        Shell shell;
        QVERIFY(shell.makeTank());
        DatagramSink systemd(shell.path("notify"));
        qputenv("NOTIFY_SOCKET", shell.path("notify").toUtf8());
        ProcessPtr service = shell.serve();
        QVERIFY(service);
        EXPECT_SAYS(shell.ctl("serve tank"), 2, "A service owns the array already");
        const ProcessPtr scrub = shell.start("scrub tank --limit 200K");
        EVENTUALLY(shell.percentDone() > 0);
        EXPECT_SAYS(scrub->stop(SIGINT), 1, "goes on in process");
        EXPECT_EXIT(service->stop(SIGTERM), 0);
        QCOMPARE(systemd.messages(), (QStringList{"READY=1", "STOPPING=1"}));

        service = shell.serve();
        QCOMPARE(shell.status().value("job")["state"], "running");
        QVERIFY(shell.history("scrub").contains("Scrub resumed at"));
    }

    void scrubsWhenItIsDue() {
        Shell shell;
        const Geometry geometry = *Geometry::forVolume(2, 1 << 20);
        QDir().mkpath(shell.path("images"));
        Devices devices;
        for (int index = 0; index < geometry.memberCount(); ++index) {
            devices.push_back(
                *createImage(shell.path(QString("images/%1").arg(index)).toStdString(), geometry.imageBytes()));
        }
        QVERIFY(Array::create({"tank", geometry}, std::exchange(devices, {}),
                              {.clock = std::make_shared<LastYearsClock>()}));
        EXPECT_EXIT(shell.ctl("care images --scrub-every 0"), 0);
        QVERIFY(shell.fillTank(1 << 20));
        shell.corrupt("P3", 0, 4096);
        const ProcessPtr service = shell.serve();
        QVERIFY(shell.status()["last_scrub"].isNull());
        EXPECT_EXIT(shell.ctl("care tank --scrub-every 30"), 0);
        EVENTUALLY(shell.history("alert").contains("P3 has returned wrong data in 1 block"));
        EVENTUALLY(shell.status()["last_scrub"].isString());
        QCOMPARE(shell.history("scrub").count("started"), 1);
    }

    void aWindowSeesCommandsAndChangesPlacesWithAService() {
        Shell shell;
        QVERIFY(shell.makeTank());
        const ArrayLink link("tank");
        const auto ownerIs = [&](OwnerKind kind) { return link.snapshot() && link.snapshot()->owner == kind; };
        EVENTUALLY(ownerIs(OwnerKind::Window));
        EXPECT_EXIT(shell.ctl("replace tank D2 images/new.img"), 0);
        EVENTUALLY(link.snapshot()->array.members[1].path.ends_with("new.img"));

        const ProcessPtr service = shell.serve();
        QVERIFY(service);
        EVENTUALLY(ownerIs(OwnerKind::Service));
        EXPECT_EXIT(shell.ctl("offline tank P1"), 0);
        EVENTUALLY(link.snapshot()->headline.next == Action::SetOnline);
        // The event is logged a moment after the change shows.
        EVENTUALLY(std::ranges::any_of(link.snapshot()->recentEvents, [](const Event& event) {
            return event.message.english().starts_with("P1 is offline");
        }));
        service->stop(SIGKILL);
        EVENTUALLY(ownerIs(OwnerKind::Window));
        QVERIFY(shell.readsBack());
    }

    void aWriterLearnsThatItsOwnerWasKilled() {
        Shell shell;
        EXPECT_EXIT(shell.ctl("create tank --data 8 --size 32M --images images"), 0);
        const ProcessPtr service = shell.serve();
        QVERIFY(service);
        const ProcessPtr writer = shell.start("write tank -");
        writer->process().write(shell.noise(17 << 20));
        // It reads one piece of 8 MiB ahead, so it takes the last MiB only once the first 8 have been acknowledged.
        EVENTUALLY(writer->process().bytesToWrite() == 0);
        service->stop(SIGKILL);
        EXPECT_SAYS(writer->wait(), 3, "Write them again");
    }

    void admitsOnlyRootTheOwnerAndTheGroup() {
        if (::geteuid() != 0) {
            QSKIP("Acting as other users needs root.");
        }
        Shell shell;
        QVERIFY(shell.makeTank());
        EXPECT_EXIT(shell.ctl("care tank --group 4242"), 0);
        const QString uuid = shell.status()["uuid"].toString();
        // As under systemd, which has root listen in the services' folder.
        qunsetenv("XDG_RUNTIME_DIR");
        const ProcessPtr service = shell.serve();
        QVERIFY(service);
        EXPECT_EXIT(shell.ctlAs(4001, 4001, "status " + uuid), 2);
        EXPECT_SAYS(shell.ctlAs(4001, 4242, "list"), 0, "healthy");
        EXPECT_SAYS(shell.ctlAs(4001, 4242, "history tank"), 0, "Created");
        EXPECT_EXIT(shell.ctlAs(4001, 4242, "scrub tank"), 0);
        EXPECT_EXIT(shell.ctlAs(4001, 4242, "replace tank D1 images/new.img"), 0);
        for (const char* line :
             {"care tank --alert-command true", "replace tank D2 outside.img", "replace tank D2 images/D1.img --force",
              "offline tank D2 --force", "rebuild tank --accept-loss"}) {
            EXPECT_SAYS(shell.ctlAs(4001, 4242, line), 2, "Only the array's owner or root");
        }
        QVERIFY(!QFile::exists(shell.path("outside.img")));
    }
};

FIVEFOLD_TEST(ServeTest)
#include "serve_test.moc"
