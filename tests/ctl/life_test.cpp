#include "tests/ctl/machine.h"

#include <fcntl.h>

#include <csignal>

using namespace fivefold;
using namespace fivefold::test;

/// Rename, destroy, attach and detach, and what udev is told.
class LifeTest : public QObject {
    Q_OBJECT

    static void bothFormats() {
        QTest::addColumn<QString>("format");
        QTest::newRow("1") << "--no-checksums";
        QTest::newRow("2") << "--checksums";
    }

private slots:
    void aNewNameTravelsWithTheMembers_data() { bothFormats(); }
    void aNewNameTravelsWithTheMembers() {
        QFETCH(QString, format);
        Shell shell;
        QVERIFY(shell.makeTank(6, format));
        EXPECT_EXIT(shell.ctl("spare add tank images/A-spare.img"), 0);
        EXPECT_EXIT(shell.ctl("create other --data 1 --size 1M --images other"), 0);
        EXPECT_SAYS(shell.ctl("rename tank other"), 2, "exists already");
        EXPECT_SAYS(shell.ctl("rename tank a/b"), 2, "no slash");
        shell.pull("D1");
        QCOMPARE(shell.ctl("rename tank \"Büro 2\" --json").json()["name"], "Büro 2");
        shell.putBack("D1");
        EXPECT_EXIT(shell.ctl("status tank"), 2);
        EXPECT_EXIT(shell.ctl("forget \"Büro 2\""), 0);
        EXPECT_SAYS(shell.ctl("adopt images"), 0, "Büro 2");
        EXPECT_EXIT(shell.ctl("rebuild \"Büro 2\""), 0);
        EXPECT_EXIT(shell.ctl("rename \"Büro 2\" tank"), 0);
        QCOMPARE(shell.status()["state"], "healthy");
        QVERIFY(shell.readsBack());
        QVERIFY(shell.history().contains("Renamed from tank to Büro 2."));
    }

    void destroyedImagesCanBeUsedAgain_data() { bothFormats(); }
    void destroyedImagesCanBeUsedAgain() {
        QFETCH(QString, format);
        Shell shell;
        QVERIFY(shell.makeTank(2, format));
        EXPECT_EXIT(shell.ctl("spare add tank images/spare.img"), 0);
        shell.write("images/notes.txt", "Not a member.");
        const QByteArray before = shell.fingerprint();
        EXPECT_SAYS(shell.ctl("destroy tank"), 2, "confirm with its name");
        QVERIFY(
            shell.ctl("destroy tank --confirm= --json").json()["error"].toString().contains("confirm with its name"));
        EXPECT_SAYS(shell.ctl("destroy tank --confirm Tank"), 2, "confirm with its name");
        QCOMPARE(shell.ctl("destroy tank --dry-run --json").json()["erased"].toArray().size(), 8);
        QCOMPARE(shell.fingerprint(), before);
        if (const ProcessPtr service = shell.serve()) {
            EXPECT_SAYS(shell.ctl("destroy tank --confirm tank"), 2, "in use");
        }
        QVERIFY(shell.readsBack());
        EXPECT_EXIT(shell.ctl("destroy tank --confirm tank"), 0);
        QCOMPARE(shell.read("images/notes.txt"), "Not a member.");
        const QStringList images = QDir(shell.path("images")).entryList({"*.img"});
        QCOMPARE(images.size(), 8);
        EXPECT_EXIT(shell.ctl("create tank images/" + images.join(" images/")), 0);
    }

    void destroyErasesOnlyWhatItLists() {
        Shell shell;
        QVERIFY(shell.makeTank(2));
        const QByteArray partial = shell.read("images/D1.img").first(1 << 20);
        shell.write("images/D1.partial", partial);
        EXPECT_EXIT(shell.ctl("offline tank P1"), 0);
        QDir().mkpath(shell.path("old"));
        QVERIFY(QFile::rename(shell.path("images/D2.img"), shell.path("old/D2.img")));
        EXPECT_SAYS(shell.ctl("destroy ./old --confirm tank"), 2, "is not in " + shell.path("old").toUtf8());
        QVERIFY(QFile::rename(shell.path("old/D2.img"), shell.path("images/D2.img")));
        QCOMPARE(shell.ctl("destroy ./images --confirm tank --json").json()["erased"].toArray().size(), 7);
        QVERIFY(shell.read("images/D1.partial") == partial);
        QVERIFY(!shell.read("images/P1.img").contains("tank"));
    }

    void aVolumeFileIsKnownByWhereItReallyIs() {
        if (!canUseFuse()) {
            QSKIP("This needs FUSE.");
        }
        Shell shell;
        QVERIFY(shell.makeTank(2));
        const ProcessPtr service = shell.serve();
        shell.write("target", "");
        QVERIFY(QFile::link("target", shell.path("link")));
        QCOMPARE(shell.ctl("attach tank --file link --json").json().value("volume")["file"], shell.path("target"));
        EXPECT_EXIT(shell.ctl("detach tank"), 0);

        EXPECT_SAYS(shell.ctl("attach tank"), 0, "tank.volume");
        EXPECT_EXIT(shell.ctl("rename tank vault"), 0);
        EXPECT_EXIT(shell.ctl("create tank --data 1 --size 1M --images new"), 0);
        const ProcessPtr successor = shell.serve();
        EXPECT_SAYS(shell.ctl("attach tank"), 0, shell.status()["uuid"].toString().toUtf8() + ".volume");
    }

    void destroyingACopyOrImagesOfOurOwnMaking() {
        Shell shell;
        QVERIFY(shell.makeTank(2));
        EXPECT_EXIT(shell.tool("cp -r images copy"), 0);
        EXPECT_EXIT(shell.ctl("destroy ./copy --confirm tank"), 0);
        QVERIFY(shell.readsBack());
        EXPECT_EXIT(shell.ctl("create own --data 1 --size 1M --images data/fivefold/own"), 0);
        EXPECT_EXIT(shell.ctl("destroy own --confirm own"), 0);
        QVERIFY(!QFile::exists(shell.path("data/fivefold/own")));
    }

    void drivesAreKnownToUdevUntilTheyAreDestroyed_data() { bothFormats(); }
    void drivesAreKnownToUdevUntilTheyAreDestroyed() {
        if (!canUseLoops() || !hasTools({"mkfs.ext4"})) {
            QSKIP("This needs root, loop devices and e2fsprogs.");
        }
        QFETCH(QString, format);
        Shell shell;
        Loops loops(shell);
        const QString drives = loops.addMany(7, 32 << 20);
        EXPECT_EXIT(shell.ctl("create \"my tank\" " + drives + " " + format), 0);
        const QByteArray properties = shell.ctl("internal udev " + loops.devices[1]).out;
        for (const char* line :
             {"ID_FS_TYPE=fivefold_member\n", "ID_FS_LABEL_ENC=my\\x20tank\n", "FIVEFOLD_ROLE=D2\n"}) {
            QVERIFY2(properties.contains(line), properties);
        }
        const QString reused = loops.devices.last();
        EXPECT_EXIT(shell.tool("mkfs.ext4 -qF -E nodiscard " + reused), 0);
        QCOMPARE(shell.ctl("internal udev " + reused).out, "");
        EXPECT_SAYS(shell.ctl("destroy \"my tank\" --confirm \"my tank\""), 0, "P5 are not here");
        EXPECT_EXIT(shell.tool("e2fsck -fn " + reused), 0);
        QCOMPARE(shell.ctl("internal udev " + loops.devices[1]).out, "");
        EXPECT_EXIT(shell.ctl("create tank " + loops.devices.first(6).join(' ')), 0);
    }

    void aRunningServiceAttachesAndDetaches() {
        if (!canUseFuse() || !canUseLoops() || !hasTools({"nbdkit"})) {
            QSKIP("This needs root, FUSE, loop devices and nbdkit.");
        }
        Shell shell;
        QVERIFY(shell.makeTank());
        EXPECT_SAYS(shell.ctl("attach tank --loop"), 2, "No service is running");
        ProcessPtr service = shell.serve();
        QVERIFY(service);
        QCOMPARE(shell.ctl("attach tank --file volume --json").json().value("volume")["file"], shell.path("volume"));
        EXPECT_SAYS(shell.ctl("attach tank --file other --loop"), 2, "attached already");
        EXPECT_SAYS(shell.ctl("attach tank --loop --nbd nbd.sock"), 0, shell.path("links/tank"));
        QVERIFY(shell.read("links/tank").startsWith(shell.data));
        QCOMPARE(shell.ctl("internal udev " + loopOf(shell)).out, "FIVEFOLD_VOLUME=tank\n");
        {
            const Descriptor user = openFile(shell, "links/tank", O_RDONLY);
            EXPECT_SAYS(shell.ctl("detach tank"), 2, "still in use");
        }
        EXPECT_EXIT(shell.ctl("detach tank"), 0);
        QVERIFY(!QFile::exists(shell.path("links")) && !QFile::exists(shell.path("nbd.sock")));
        EXPECT_EXIT(shell.ctl("attach tank --loop"), 0);
        service->stop(SIGKILL);
        service = shell.serve("--loop");
        QVERIFY(service);
        QVERIFY(shell.read("links/tank").startsWith(shell.data));
    }
};

FIVEFOLD_TEST(LifeTest)
#include "life_test.moc"
