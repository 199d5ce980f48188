#include "core/device/descriptor.h"
#include "core/service/catalogue/catalogue.h"
#include "core/service/client/session.h"
#include "tests/ctl/machine.h"

#include <sys/socket.h>
#include <sys/un.h>

#include <array>
#include <csignal>

using namespace fivefold;
using namespace fivefold::test;

/// What the service keeps from one start to the next, and what it tells.
class UpkeepTest : public QObject {
    Q_OBJECT

    /// Every member of a 2 + 5 array, since P5 alone would give D2 back.
    static void ruin(Shell& shell, const std::vector<qint64>& blocks) {
        const qint64 start = shell.member("D1")["data_offset"].toInteger();
        for (const QString role : {"D1", "D2", "P1", "P2", "P3", "P4", "P5"}) {
            QByteArray image = shell.read("images/" + role + ".img");
            for (const qint64 block : blocks) {
                image.replace(start + block * 4096, 64, shell.noise(64));
            }
            shell.write("images/" + role + ".img", image);
        }
    }

    static QJsonObject range(qint64 offset, qint64 length) { return {{"offset", offset}, {"length", length}}; }

private slots:
    void aFullStateFolderCostsNoSettingAndNoEvent() {
        if (!canUseLoops()) {
            QSKIP("This needs root, to mount a small filesystem.");
        }
        Shell shell;
        const Mounted state(shell, "-t tmpfs -o size=1m none", "state");
        QVERIFY(state.isMounted);
        QVERIFY(shell.makeTank(2));
        EXPECT_EXIT(shell.ctl("care tank --alert-command true"), 0);
        EXPECT_EXIT(shell.tool("dd if=/dev/zero of=state/filler"), 1);
        ProcessPtr service = shell.serve();
        QVERIFY(service);
        EXPECT_SAYS(shell.ctl("care tank --scrub-every 7"), 2, "no space");
        EXPECT_EXIT(shell.ctl("offline tank D1"), 0);
        QVERIFY(shell.history().contains("Created"));
        QVERIFY(QFile::remove(shell.path("state/filler")));
        EXPECT_EXIT(service->stop(SIGTERM), 0);
        const QJsonObject care = shell.ctl("care tank --json").json();
        QCOMPARE(care["scrub_every_days"].toInt(), 30);
        QCOMPARE(care["alert_command"].toArray().size(), 1);
        QCOMPARE(shell.history("member").count("D1 is offline"), 1);
    }

    void aVisitorNeverTakesTheName() {
        Shell shell;
        EXPECT_EXIT(shell.ctl("create tank --data 1 --size 1M --images visitor"), 0);
        const QString visitor = shell.status()["uuid"].toString();
        EXPECT_EXIT(shell.ctl("forget tank"), 0);
        QVERIFY(shell.makeTank(2));
        const QString ours = shell.status()["uuid"].toString();

        EXPECT_EXIT(shell.ctl("adopt visitor"), 0);
        EXPECT_EXIT(shell.ctl("offline " + visitor + " P1"), 0);
        QCOMPARE(shell.ctl("status visitor --json").json()["next"], "fivefoldctl online " + visitor + " P1");
        QCOMPARE(shell.ctl("list").out.count("use the UUID"), 1);
        QCOMPARE(shell.status()["uuid"], ours);
        QVERIFY(shell.serve());
        EXPECT_EXIT(shell.ctl("forget tank"), 0);
        QCOMPARE(shell.status()["next"], "fivefoldctl online tank P1");
    }

    void everyUnreadableRangeIsListedUntilItIsOverwritten() {
        Shell shell;
        EXPECT_EXIT(shell.ctl("create tank --data 2 --size 20M --chunk 4K --images images"), 0);
        QVERIFY(shell.fillTank(20 << 20));
        std::vector<qint64> blocks;
        QJsonArray ranges;
        for (qint64 block = 0; block < 2200; block += 2) {
            blocks.push_back(block);
            ranges.append(range(block * 8192, 8192));
        }
        ruin(shell, blocks);
        QCOMPARE(shell.ctl("scrub tank --json").json()["lost_ranges"].toArray(), ranges);
        QCOMPARE(shell.status()["lost_ranges"].toArray(), ranges);
        QCOMPARE(shell.status()["lost_ranges_cut"], false);
        ProcessPtr service = shell.serve();
        EVENTUALLY(shell.status().value("alerts")[0]["key"] == "data");
        service.reset();

        EXPECT_EXIT(shell.ctl("write tank -", shell.data.left(8192)), 0);
        ranges.removeFirst();
        QCOMPARE(shell.status()["lost_ranges"].toArray(), ranges);
        EXPECT_EXIT(shell.ctl("write tank -", shell.data), 0);
        const QJsonObject status = shell.status();
        QCOMPARE(status["severity"], "good");
        QCOMPARE(status["lost_ranges"].toArray(), QJsonArray());
        QCOMPARE(status["alerts"].toArray(), QJsonArray());
    }

    void aReadThatFailsLeavesTheOldFileAndRecordsTheRange() {
        Shell shell;
        QVERIFY(shell.makeTank(2, "--chunk 4K"));
        ruin(shell, {3});
        shell.write("backup", "precious");
        EXPECT_SAYS(shell.ctl("read tank backup"), 3, "was left as it was");
        QCOMPARE(shell.read("backup"), "precious");
        QCOMPARE(shell.status()["lost_ranges"].toArray(), QJsonArray{range(3 * 8192L, 8192)});
        EXPECT_SAYS(shell.ctl("read tank fresh"), 3, "before it was copied");
        QCOMPARE(shell.read("fresh"), shell.data.left(3 * 8192L));
        EXPECT_EXIT(shell.ctl("read tank backup --length 5"), 0);
        QCOMPARE(shell.read("backup"), shell.data.left(5));
        EXPECT_SAYS(shell.ctl("read tank /dev/full --length 5"), 3, "/dev/full");
    }

    void noOutputLandsOnAnArraysFiles() {
        Shell shell;
        QVERIFY(shell.makeTank(1));
        EXPECT_EXIT(shell.ctl("spare add tank spare.img"), 0);
        EXPECT_EXIT(shell.ctl("create other --data 1 --size 1M --images other"), 0);
        QVERIFY(QFile::link(shell.path("other/P1.img"), shell.path("link")));
        shell.writeScript("append", "exec \"$@\" 1<>other/D1.img");
        const QString state = "state/fivefold/" + shell.status()["uuid"].toString();
        const QByteArray before = shell.fingerprint("other");
        EXPECT_SAYS(shell.ctl("read tank link"), 2, "P1 of the array other");
        EXPECT_SAYS(shell.ctl("read tank spare.img --force"), 2, "a spare of the array tank");
        EXPECT_SAYS(shell.tool(shell.path("append") + " " FIVEFOLDCTL " read tank -"), 2, "D1 of the array other");
        for (const QString& line : {"read tank " + state + "/history.db", "spare add tank " + state + "/undo.bin",
                                    "create third --data 1 --size 1M --images " + state,
                                    "scrub tank --suspect D1 --force --save " + state + "/history.db-journal"}) {
            EXPECT_SAYS(shell.ctl(line), 2, "settings and history");
        }
        QCOMPARE(shell.fingerprint("other"), before);
    }

    void alertsGoToTheJournalUnlessASocketIsNamed() {
        if (!canUseLoops() || !hasTools({"unshare"})) {
            QSKIP("This needs root and unshare, to stand in for the journal.");
        }
        Shell shell;
        QVERIFY(shell.makeTank(1));
        const Descriptor journal(::socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0));
        sockaddr_un address{.sun_family = AF_UNIX};
        shell.path("journal").toStdString().copy(address.sun_path, sizeof address.sun_path - 1);
        QCOMPARE(::bind(journal.get(), reinterpret_cast<sockaddr*>(&address), sizeof address), 0);
        shell.writeScript("with-journal", "set -e; mount -t tmpfs none /run; mkdir -p /run/systemd/journal\n"
                                          "ln -s \"$PWD/journal\" /run/systemd/journal/socket; exec env \"$@\"");
        const auto received = [&](const QString& options) {
            shell.tool("unshare -m ./with-journal " + options + " " FIVEFOLDCTL " alerts tank --test");
            std::array<char, 4096> buffer{};
            const ssize_t size = ::recv(journal.get(), buffer.data(), buffer.size(), MSG_DONTWAIT);
            return QByteArray(buffer.data(), std::max<ssize_t>(size, 0));
        };
        QCOMPARE(received(""), QByteArray());
        const QByteArray entry = received("-u FIVEFOLD_LOG_SOCKET");
        for (const char* field : {"MESSAGE=tank: This is a test", "PRIORITY=4\n", "FIVEFOLD_ARRAY=tank\n"}) {
            QVERIFY2(entry.contains(field), entry);
        }
    }

    void aSmartTypeOutlastsAClientThatDoesNotKnowIt() {
        Shell shell;
        QVERIFY(shell.makeTank(1));
        EXPECT_EXIT(shell.ctl("care tank --smart-type \"d1 = sat,12\" --smart-type P1=megaraid,3"), 0);
        EXPECT_SAYS(shell.ctl("care tank --smart-type D2=sat"), 2, "no D2");
        EXPECT_SAYS(shell.ctl("care tank --smart-type D1=jmb39x,0"), 2, "writes to a sector");
        EXPECT_SAYS(shell.ctl("care tank --smart-type \"D1=sat -t long\""), 2, "not a type");
        QVERIFY(Session(findArray("tank").value()).call(SetCare{{.scrubEveryDays = 7}}));
        const QJsonObject care = shell.ctl("care tank --smart-type P1= --json").json();
        QCOMPARE(care["scrub_every_days"].toInt(), 7);
        QCOMPARE(care["smart_types"].toObject(), (QJsonObject{{"D1", "sat,12"}}));
    }
};

FIVEFOLD_TEST(UpkeepTest)
#include "upkeep_test.moc"
