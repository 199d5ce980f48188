#include "tests/ctl/shell.h"

#include <csignal>

using namespace fivefold;
using namespace fivefold::test;

class MembersTest : public QObject {
    Q_OBJECT

private slots:
    void aStaleMemberCatchesUpOnWhatChanged() {
        Shell shell;
        QVERIFY(shell.makeTank());
        shell.pull("D1");
        EXPECT_EXIT(shell.ctl("offline tank P2"), 0);
        shell.data.replace(0, 5, "fresh");
        EXPECT_EXIT(shell.ctl("write tank -", "fresh"), 0);
        shell.putBack("D1");
        QCOMPARE(shell.stateOf("D1"), "stale");
        QCOMPARE(shell.stateOf("P2"), "offline");
        EXPECT_SAYS(shell.ctl("status tank"), 1, "Next: fivefoldctl rebuild tank");
        QCOMPARE(shell.ctl("rebuild tank --json").json().value("job")["blocks_checked"].toInt(), 16);
        EXPECT_SAYS(shell.ctl("online tank P2"), 0, "Healthy");
        EXPECT_EXIT(shell.ctl("scrub tank --check"), 0);
        QVERIFY(shell.readsBack());
    }

    void aStrangerIsNamedAndLeftAlone() {
        Shell shell;
        QVERIFY(shell.makeTank());
        EXPECT_EXIT(shell.ctl("create other --data 6 --size 6M --images others"), 0);
        shell.pull("D3");
        QVERIFY(QFile::copy(shell.path("others/D3.img"), shell.path("images/D3.img")));
        const QByteArray other = shell.read("images/D3.img");
        QCOMPARE(shell.status().value("set_aside")[0]["reason"], "foreign");
        QVERIFY(shell.fillTank(1 << 20));
        EXPECT_SAYS(shell.ctl("replace tank D3 images/D3.img"), 2, "D3 of the array other");
        QVERIFY(shell.read("images/D3.img") == other);
        EXPECT_SAYS(shell.ctl("replace tank D3 images/D3.img --force"), 0, "Healthy");
        QVERIFY(shell.readsBack());
    }

    void theAdminChoosesBetweenDuplicates() {
        Shell shell;
        QVERIFY(shell.makeTank());
        QVERIFY(QFile::copy(shell.path("images/D4.img"), shell.path("images/twin.img")));
        QCOMPARE(shell.status().value("set_aside")[0]["reason"], "duplicate");
        EXPECT_SAYS(shell.ctl("status tank"), 1, "fivefoldctl trust tank PATH");
        QVERIFY(shell.readsBack());
        EXPECT_EXIT(shell.ctl("trust tank images/twin.img"), 0);
        QCOMPARE(shell.member("D4")["path"], shell.path("images/twin.img"));
        EXPECT_EXIT(shell.ctl("scrub tank --check"), 0);
    }

    void twoHistoriesAreNeverMerged() {
        Shell shell;
        QVERIFY(shell.makeTank(1));
        // With one data member, any three of the six can carry on alone.
        shell.pull("P3 P4 P5");
        EXPECT_EXIT(shell.ctl("write tank -", "first"), 0);
        shell.pull("D1 P1 P2");
        shell.putBack("P3 P4 P5");
        EXPECT_EXIT(shell.ctl("write tank -", "other"), 0);
        shell.putBack("D1 P1 P2");
        QCOMPARE(shell.status().value("set_aside")[0]["reason"], "diverged");
        EXPECT_SAYS(shell.ctl("status tank"), 3, "fivefoldctl trust tank PATH");
        QVERIFY(shell.ctl("read tank -").out.isEmpty());
        EXPECT_SAYS(shell.ctl("rebuild tank"), 2, "two separate histories");

        EXPECT_EXIT(shell.ctl("trust tank images/D1.img"), 0);
        shell.data.replace(0, 5, "first");
        QVERIFY(shell.readsBack());
        EXPECT_SAYS(shell.ctl("replace tank P3 images/P3.img P4 images/P4.img P5 images/P5.img --force"), 0, "Healthy");
        EXPECT_EXIT(shell.ctl("scrub tank --check"), 0);
    }

    void staysListedWithOneSixOrAllMissing() {
        Shell shell;
        QVERIFY(shell.makeTank());
        shell.pull("D1");
        EXPECT_SAYS(shell.ctl("list"), 0, "D1 is missing");
        shell.pull("D2 D3 D4 D5 D6");
        EXPECT_SAYS(shell.ctl("list"), 0, "failed");
        EXPECT_SAYS(shell.ctl("status tank"), 3, "D1, D2, D3, D4, D5 and D6");
        for (const char* line : {"read tank -", "write tank -", "scrub tank", "drill tank P1"}) {
            EXPECT_EXIT(shell.ctl(line, "x"), 3);
        }
        EXPECT_EXIT(shell.ctl("replace tank D1 images/new.img"), 2);
        QVERIFY(!QFile::exists(shell.path("images/new.img")));
        shell.pull("P1 P2 P3 P4 P5");
        EXPECT_SAYS(shell.ctl("list"), 0, "No member of tank");
        QCOMPARE(shell.stateOf("P5"), "missing");
        QVERIFY(shell.history().contains("The array is failed"));

        shell.putBack("D1 D2 D3 D4 D5 D6 P1 P2 P3 P4 P5");
        EXPECT_EXIT(shell.ctl("status tank"), 0);
        QVERIFY(shell.readsBack());
    }

    void damagedLabelsAreNotCalledMissingDrives() {
        Shell shell;
        QVERIFY(shell.makeTank(1));
        shell.pull("P1 P2 P3 P4 P5");
        const QByteArray image = shell.read("images/D1.img");
        for (qsizetype at = image.indexOf("FIVEFOLD"); at >= 0; at = image.indexOf("FIVEFOLD", at + 1)) {
            shell.write("images/D1.img", shell.noise(16), at + 100);
        }
        EXPECT_SAYS(shell.ctl("status tank"), 3, "D1.img is damaged");
    }

    void fiveIndependentLossesReadAndRebuild() {
        Shell shell;
        QVERIFY(shell.makeTank());
        shell.pull("D2 P1 P2 P3 P4");
        EXPECT_SAYS(shell.ctl("status tank"), 1, "read-only");
        QVERIFY(shell.readsBack());
        EXPECT_EXIT(shell.ctl("write tank -", "x"), 2);
        EXPECT_SAYS(shell.ctl("replace tank D2 a P1 b P2 c P3 d P4 e"), 0, "Healthy");
        EXPECT_EXIT(shell.ctl("scrub tank --check"), 0);
        QVERIFY(shell.readsBack());
    }

    void fiveDependentLossesFail() {
        Shell shell;
        QVERIFY(shell.makeTank());
        // D1 has no part in P5.
        shell.pull("D1 P1 P2 P3 P4");
        EXPECT_SAYS(shell.ctl("status tank"), 3, "any one of");
        const Ran read = shell.ctl("read tank -");
        QCOMPARE(read.exit, 3);
        QVERIFY(read.out.isEmpty());
    }

    void onlyTheAdminRevivesAnArrayFromStaleMembers() {
        Shell shell;
        QVERIFY(shell.makeTank());
        shell.pull("D1 D2 D3");
        EXPECT_EXIT(shell.ctl("write tank -", shell.noise(6 * 65536)), 0);
        shell.pull("D4 D5 D6");
        shell.putBack("D1 D2 D3");
        shell.data.replace(0, 6 * 65536, QByteArray(6 * 65536, 0));
        const ProcessPtr service = shell.serve();
        EXPECT_SAYS(shell.ctl("rescan tank"), 0, "revives the array");
        const Ran salvaged = shell.ctl("read tank - --salvage");
        QVERIFY2(salvaged.exit == 3, qPrintable(salvaged.err));
        QVERIFY2(salvaged.out == shell.data, qPrintable(salvaged.err));
        EXPECT_SAYS(shell.ctl("rebuild tank"), 2, "use --accept-loss");
        QCOMPARE(shell.status()["state"], "failed");

        EXPECT_SAYS(shell.ctl("rebuild tank --accept-loss"), 3, "Lost: 393216 bytes at offset 0");
        QCOMPARE(shell.status().value("lost_ranges")[0]["length"].toInt(), 6 * 65536);
        QVERIFY(shell.fillTank(6 * 65536));
        QVERIFY(shell.readsBack());
    }

    void aDamagedHistoryIsSetAsideAndADeletedOneCostsOnlyHistory() {
        Shell shell;
        QVERIFY(shell.makeTank());
        const QString folder = "state/fivefold/" + shell.status()["uuid"].toString();
        shell.write(folder + "/history.db", shell.noise(20000));
        const QByteArray damaged = shell.read(folder + "/history.db");
        QVERIFY(shell.readsBack());
        QVERIFY(shell.history("recovery").contains("set aside"));
        const QStringList aside = QDir(shell.path(folder)).entryList({"history.db.damaged-*"});
        QCOMPARE(aside.size(), 1);
        QVERIFY(shell.read(folder + "/" + aside[0]) == damaged);

        QVERIFY(QDir(shell.path("state")).removeRecursively());
        EXPECT_EXIT(shell.ctl("status images"), 0);
        QVERIFY(shell.readsBack());
    }

    void followsAMovedFolderAndKeepsACopyApart() {
        Shell shell;
        QVERIFY(shell.makeTank());
        EXPECT_EXIT(shell.tool("cp -r images copy"), 0);
        const ProcessPtr service = shell.serve();
        QVERIFY(service);
        EXPECT_EXIT(shell.ctl("write copy -", "only in the copy"), 0);
        QVERIFY(shell.readsBack());
        QCOMPARE(shell.ctl("read copy - --length 4").out, "only");
        EXPECT_EXIT(service->stop(SIGTERM), 0);

        QVERIFY(QDir().rename(shell.path("images"), shell.path("moved")));
        EXPECT_EXIT(shell.ctl("status tank"), 3);
        EXPECT_EXIT(shell.ctl("status moved"), 0);
        QVERIFY(shell.readsBack());
        EXPECT_EXIT(shell.ctl("forget tank"), 0);
        EXPECT_EXIT(shell.ctl("status tank"), 2);
        EXPECT_EXIT(shell.ctl("adopt moved"), 0);
        QVERIFY(shell.readsBack());
    }

    void growsAndTakesSpares() {
        Shell shell;
        QVERIFY(shell.makeTank());
        EXPECT_EXIT(shell.ctl("grow tank images/D7.img elsewhere.img"), 0);
        QCOMPARE(shell.status()["size"].toInt(), 8 << 20);
        const QByteArray more = shell.noise(2 << 20);
        EXPECT_EXIT(shell.ctl("write tank - --offset 6M", more), 0);
        shell.data += more;

        EXPECT_EXIT(shell.ctl("spare add tank one.img"), 0);
        EXPECT_EXIT(shell.ctl("spare add tank two.img"), 0);
        EXPECT_SAYS(shell.ctl("spare add tank two.img --force"), 2, "already part of this array");
        EXPECT_EXIT(shell.ctl("spare remove tank one.img"), 0);
        shell.pull("D7");
        EXPECT_SAYS(shell.ctl("replace tank D7 two.img"), 0, "Healthy");
        QVERIFY(shell.status()["spares"].toArray().empty());
        shell.pull("D1 D2 P1 P5");
        QVERIFY(shell.readsBack());
    }

    void aCopyIsNeverTakenForTheOriginal() {
        Shell shell;
        QVERIFY(shell.makeTank());
        EXPECT_EXIT(shell.tool("cp -r images copy"), 0);
        QVERIFY(QFile::remove(shell.path("copy/D2.img")));
        EXPECT_SAYS(shell.ctl("status ./copy"), 1, "Next: fivefoldctl replace " + shell.path("copy") + " D2 PATH");
        EXPECT_EXIT(shell.ctl("spare add tank copy/spare.img"), 0);
        EXPECT_SAYS(shell.ctl("status ./copy"), 3, "This folder is a copy");
        shell.ctl("write ./copy -", "not for the original");
        QVERIFY(shell.readsBack());
    }

    void aNameThatCouldMeanTheBackupIsRefused() {
        Shell shell;
        QVERIFY(shell.makeTank());
        EXPECT_EXIT(shell.ctl("care tank --scrub-every 7"), 0);
        EXPECT_EXIT(shell.tool("cp -r images backup"), 0);
        EXPECT_EXIT(shell.tool("mv images unmounted"), 0);
        EXPECT_EXIT(shell.ctl("status ./backup"), 0);
        EXPECT_EXIT(shell.tool("mv unmounted images"), 0);
        EXPECT_SAYS(shell.ctl("write tank -", "where?"), 2, "is in two places");
        EXPECT_SAYS(shell.ctl("forget ./backup"), 0, "in " + shell.path("images"));
        QCOMPARE(shell.member("D1")["path"].toString(), shell.path("images/D1.img"));
        QCOMPARE(shell.ctl("care tank --json").json()["scrub_every_days"], 7);
    }

    void aFolderOfLinksDoesNotTakeTheArrayWithIt() {
        Shell shell;
        QVERIFY(shell.makeTank(1));
        EXPECT_EXIT(shell.tool("cp -rs " + shell.path("images") + " links"), 0);
        EXPECT_EXIT(shell.ctl("status links"), 0);
        QVERIFY(QDir(shell.path("links")).removeRecursively());
        EXPECT_EXIT(shell.ctl("status tank"), 0);
    }

    void forgettingACopyLeavesTheOriginalListed() {
        Shell shell;
        QVERIFY(shell.makeTank(1));
        EXPECT_EXIT(shell.tool("cp -r images copy"), 0);
        EXPECT_SAYS(shell.ctl("forget copy"), 2, "nothing was forgotten");
        EXPECT_EXIT(shell.tool("mv images unmounted"), 0);
        EXPECT_SAYS(shell.ctl("forget copy"), 2, "nothing was forgotten");
        EXPECT_EXIT(shell.tool("mv unmounted images"), 0);
        QCOMPARE(shell.member("D1")["path"].toString(), shell.path("images/D1.img"));
        EXPECT_EXIT(shell.ctl("forget images"), 0);
        EXPECT_EXIT(shell.ctl("status tank"), 2);
    }

    void anArrayWithUnreadableBlocksIsNeverCalledHealthy() {
        Shell shell;
        QVERIFY(shell.makeTank());
        for (const char* role : {"D1", "D2", "D3", "D4", "P1"}) {
            shell.corrupt(role, 0, 4096);
        }
        EXPECT_EXIT(shell.ctl("scrub tank"), 3);
        EXPECT_SAYS(shell.ctl("status tank --json"), 3, "\"state\": \"degraded\"");
        EXPECT_SAYS(shell.ctl("status tank --prometheus"), 3, "state=\"healthy\"} 0");
        EXPECT_SAYS(shell.ctl("list"), 0, "degraded");
        QVERIFY(shell.fillTank(1 << 20));
        EXPECT_EXIT(shell.ctl("scrub tank"), 0);
        QCOMPARE(shell.status()["state"], "healthy");
    }

    void strangersDoNotTakeOverAKnownFolder() {
        Shell shell;
        QVERIFY(shell.makeTank());
        EXPECT_EXIT(shell.ctl("create other --data 6 --size 6M --images others"), 0);
        shell.pull("D1 D2 D3 D4 P1 P2 P3 P4");
        EXPECT_EXIT(shell.tool("cp others/D1.img others/D2.img others/D3.img others/D4.img images"), 0);
        EXPECT_SAYS(shell.ctl("status ./images"), 3, "tank: Failed");
    }

    void withFiveLostNothingIsSaidToBeChecked() {
        Shell shell;
        QVERIFY(shell.makeTank(6, "--no-checksums"));
        shell.pull("D1 D2 D3 D4 P5");
        EXPECT_SAYS(shell.ctl("scrub tank --check"), 1, "could not be checked");
    }

    void theNextStepNamesASpare() {
        Shell shell;
        QVERIFY(shell.makeTank());
        EXPECT_EXIT(shell.ctl("spare add tank spare.img"), 0);
        shell.pull("D1 D2");
        EXPECT_SAYS(shell.ctl("status tank"), 1, "replace tank D1 " + shell.path("spare.img") + " D2 PATH");
    }

    void cancellingTheCopyOfAWorkingMemberReleasesItsTarget() {
        Shell shell;
        QVERIFY(shell.makeTank());
        const ProcessPtr replacing = shell.start("replace tank D1 new.img --limit 100K");
        EVENTUALLY(shell.percentDone() > 0);
        replacing->stop(SIGKILL);
        EXPECT_SAYS(shell.ctl("replace tank D1 new.img"), 2, "rebuild");
        EXPECT_EXIT(shell.ctl("cancel tank"), 0);
        QVERIFY(shell.member("D1")["replacement"].toString().isEmpty());
        QVERIFY(shell.readsBack());
    }
};

FIVEFOLD_TEST(MembersTest)
#include "members_test.moc"
