#include "core/device/mounts.h"
#include "core/service/setup/setup_record.h"
#include "core/service/setup/system_files.h"
#include "core/service/setup/systemd_units.h"
#include "tests/ctl/machine.h"
#include "tests/ctl/mock_systemd.h"

#include <fcntl.h>

using namespace fivefold;
using namespace fivefold::test;

/// From a blank volume to a mounted filesystem, and back.
class SetupTest : public QObject {
    Q_OBJECT

    static bool makeBlankTank(const Shell& shell) {
        return shell.ctl("create tank --data 4 --size 400M --images images").exit == 0;
    }

    static QJsonObject mountOfTank(const Shell& shell) {
        return shell.status().value("volume")["mounts"][0].toObject();
    }

private slots:
    void initTestCase() {
        if (!canUseFuse() || !canUseLoops() || !hasTools({"mkfs.ext4", "findmnt"})) {
            QSKIP("This needs root, FUSE, loop devices and e2fsprogs.");
        }
    }

    void itFormatsMountsGrowsAndIsUndone_data() {
        QTest::addColumn<QString>("type");
        for (const char* type : {"ext4", "xfs", "btrfs"}) {
            QTest::newRow(type) << type;
        }
    }

    void itFormatsMountsGrowsAndIsUndone() {
        QFETCH(QString, type);
        if (!hasTools({"mkfs." + type}) || !readSmallFile("/proc/filesystems").contains(type.toStdString())) {
            QSKIP("This needs the filesystem's tools, and its driver in the kernel.");
        }
        Shell shell;
        const MockSystemd systemd(shell);
        QVERIFY(makeBlankTank(shell));
        const QByteArray before = systemd.machineState();
        const QString setup = R"(setup tank --mount "srv/my #1 tank/" --json --filesystem )" + type.toUpper();
        QCOMPARE(shell.ctl(setup + " --dry-run").json()["formats"], true);
        QCOMPARE(systemd.machineState(), before);

        EXPECT_EXIT(shell.ctl(setup), 0);
        QCOMPARE(mountOfTank(shell)["path"], shell.path("srv/my #1 tank"));
        QCOMPARE(mountOfTank(shell)["filesystem"], type);
        QCOMPARE(QFileInfo(shell.path("links/tank")).canonicalFilePath(), loopOf(shell));
        QVERIFY(shell.read("system/etc/fstab").contains("nofail,x-systemd.requires=fivefold@tank.service"));
        QVERIFY(shell.read("system/etc/fstab").contains(R"(/my\040#1\040tank )"));
        if (type == "ext4") {
            QVERIFY(shell.tool("dumpe2fs -h " + loopOf(shell))
                        .out.simplified()
                        .contains("stride: 16 RAID stripe width: 64"));
        } else if (type == "xfs") {
            QVERIFY(shell.tool("xfs_info " + loopOf(shell)).out.simplified().contains("sunit=16 swidth=64"));
        }
        const QByteArray contents = shell.noise(1 << 20);
        shell.write("srv/my #1 tank/file", contents);
        QCOMPARE(shell.ctl(setup).json()["formats"], false);

        const double smallSize = mountOfTank(shell)["size"].toDouble();
        QCOMPARE(shell.status().value("volume")["can_enlarge"], false);
        EXPECT_SAYS(shell.ctl("grow tank images/D5.img images/D6.img"), 0, "fivefoldctl enlarge tank");
        QCOMPARE(shell.status().value("volume")["can_enlarge"], true);
        const Ran enlarged = shell.ctl("enlarge tank");
        // A container may deny even root the right to resize ext4.
        if (!enlarged.err.contains("Permission denied")) {
            EXPECT_EXIT(enlarged, 0);
            QCOMPARE_GT(mountOfTank(shell)["size"].toDouble(), smallSize * 1.4);
            QCOMPARE(shell.status().value("volume")["can_enlarge"], false);
        }

        EXPECT_EXIT(shell.ctl("setup tank --undo"), 0);
        QCOMPARE(systemd.machineState(), before);
        QVERIFY(!QFile::exists(shell.path("srv")));
        QVERIFY(!QFile::exists(shell.path("links")));
        EXPECT_SAYS(shell.ctl("setup tank --mount again --encrypt"), 2, "never formatted");
        EXPECT_SAYS(shell.ctl("setup tank --mount again --filesystem ext4"), 0, "mounted, not formatted");
        QCOMPARE(mountOfTank(shell)["filesystem"], type);
        QVERIFY(shell.read("again/file") == contents);
    }

    void aStepThatFailsLeavesTheMachineAsItWas_data() {
        QTest::addColumn<QByteArray>("call");
        for (const char* call : {"^enable fivefold@", "^start fivefold@", "^enable --now", "^start .*mount", "mkfs"}) {
            QTest::newRow(call) << QByteArray(call);
        }
    }

    void aStepThatFailsLeavesTheMachineAsItWas() {
        QFETCH(QByteArray, call);
        Shell shell;
        const MockSystemd systemd(shell);
        QVERIFY(makeBlankTank(shell));
        const QByteArray before = systemd.machineState();
        systemd.failOn(call);
        if (call == "mkfs") {
            shell.writeScript("bin/mkfs.ext4",
                              R"(for last; do :; done; echo half >"$last"; echo Refused by the test. >&2; exit 1)");
        }
        const Ran failed = shell.ctl("setup tank --mount srv/tank --group 4242");
        EXPECT_SAYS(failed, 2, "Refused by the test");
        EXPECT_SAYS(failed, 2, "The earlier steps were taken back");
        QCOMPARE(systemd.machineState(), before);
        QVERIFY(!QFile::exists(shell.path("srv")));
        QVERIFY(!shell.ctl("care tank").out.contains("4242"));
        QCOMPARE(shell.ctl("setup tank --mount srv/tank --dry-run --json").json()["formats"], true);
    }

    void whatCannotWorkIsRefusedBeforeAnyChange() {
        Shell shell;
        const MockSystemd systemd(shell);
        QVERIFY(shell.makeTank());
        const QByteArray before = systemd.machineState();
        EXPECT_SAYS(shell.ctl("setup tank --mount srv"), 2, "data of an unknown kind");
        EXPECT_SAYS(shell.ctl("setup tank --mount images"), 2, "not empty");
        EXPECT_SAYS(shell.ctl("setup tank --mount images/D1.img/x"), 2, "not a folder");
        EXPECT_SAYS(shell.ctl("setup tank --mount /nowhere/"), 2, "already mounts");
        EXPECT_SAYS(shell.ctl("setup tank --mount /usr/../etc/x"), 2, "The machine needs /etc/x");
        EXPECT_SAYS(shell.ctl("setup tank --mount \"a\nb\""), 2, "control character");
        EXPECT_SAYS(shell.ctl("setup tank --mount srv --filesystem zfs"), 2, "ext4, xfs or btrfs");
        EXPECT_SAYS(shell.ctl("setup tank"), 2, "--mount");
        EXPECT_SAYS(shell.ctl("setup tank --undo"), 2, "not set up");
        EXPECT_EXIT(shell.ctl("create small --data 2 --size 32M --images small"), 0);
        EXPECT_SAYS(shell.ctl("setup small --mount srv --filesystem xfs"), 2, "needs a volume of 300 MiB");
        EXPECT_SAYS(shell.ctl("setup small --mount srv --owner no-such-user"), 2, "no user");
        systemd.failOn("^show");
        EXPECT_SAYS(shell.ctl("setup small --mount srv"), 2, "needs systemd");
        const ProcessPtr service = shell.serve();
        EXPECT_SAYS(shell.ctl("setup tank --mount srv"), 2, "Stop that first");
        QCOMPARE(systemd.machineState(), before);
        QVERIFY(shell.readsBack());
    }

    void aRenamedArrayStillStartsAndADestroyedOneLeavesNothing() {
        Shell shell;
        const MockSystemd systemd(shell);
        QVERIFY(makeBlankTank(shell));
        const QByteArray before = systemd.machineState();
        EXPECT_EXIT(shell.ctl("setup tank --mount srv"), 0);
        EXPECT_EXIT(shell.ctl("rename tank vault"), 0);
        QCOMPARE(QDir(shell.path("links")).entryList(QDir::System | QDir::Files), QStringList{"vault"});
        for (const char* call : {"stop srv.mount", "stop fivefold@tank.service", "start fivefold@tank.service"}) {
            shell.tool(QString("systemctl ") + call);
        }
        EXPECT_EXIT(shell.ctl("setup vault --mount srv"), 0);
        {
            const Descriptor user = openFile(shell, "srv/open", O_WRONLY | O_CREAT);
            EXPECT_SAYS(shell.ctl("destroy vault --confirm vault"), 2, "is using");
            EXPECT_SAYS(shell.ctl("setup vault --undo"), 2, "is using");
        }
        EXPECT_SAYS(shell.ctl("destroy vault --confirm tank"), 2, "which is vault");
        QVERIFY(QFile::exists(shell.path("srv/open")));
        EXPECT_EXIT(shell.ctl("destroy vault --confirm vault"), 0);
        QCOMPARE(systemd.machineState(), before);
        EXPECT_EXIT(shell.ctl("status vault"), 2);
    }

    void aContainersCopyOfTheMountIsAUser_data() {
        QTest::addColumn<QString>("script");
        QTest::newRow("in another folder") << "mount --bind srv inside";
        QTest::newRow("in the same folder") << "true";
    }

    void aContainersCopyOfTheMountIsAUser() {
        QFETCH(QString, script);
        Shell shell;
        const MockSystemd systemd(shell);
        QVERIFY(makeBlankTank(shell));
        EXPECT_EXIT(shell.ctl("setup tank --mount srv"), 0);
        QDir().mkpath(shell.path("inside"));
        QProcess container;
        container.setWorkingDirectory(shell.path("."));
        // It lets go of the other tests' mounts.
        container.start("unshare", {"--mount", "sh", "-c",
                                    "findmnt -rno TARGET | grep -F " + QDir::tempPath() + "/ | grep -vF " +
                                        shell.path("srv") + " | xargs -r umount -l; " + script + " && echo && cat"});
        QVERIFY(container.waitForReadyRead());
        EXPECT_SAYS(shell.ctl("destroy tank --confirm tank"), 2, "in the mount namespace of");
        QCOMPARE(mountOfTank(shell)["path"], shell.path("srv"));
        container.closeWriteChannel();
        QVERIFY(container.waitForFinished());
        EXPECT_EXIT(shell.ctl("destroy tank --confirm tank"), 0);
    }

    void aDiskWithTheSameUuidIsRefused() {
        Shell shell;
        const MockSystemd systemd(shell);
        QVERIFY(makeBlankTank(shell));
        EXPECT_EXIT(shell.ctl("setup tank --mount srv"), 0);
        EXPECT_SAYS(shell.ctl("setup tank --mount srv --group 4242"), 2, "care --group");
        const QByteArray uuid = shell.tool("blkid -p -o value -s UUID " + loopOf(shell)).out;
        EXPECT_EXIT(shell.ctl("setup tank --undo"), 0);
        QDir().mkpath(shell.path("system/run/udev/data"));
        shell.write("system/run/udev/data/b4000:1", "I:1\nE:ID_FS_UUID=" + uuid);
        const QByteArray before = systemd.machineState();
        EXPECT_SAYS(shell.ctl("setup tank --mount srv"), 2, "4000:1 has the same UUID");
        QCOMPARE(systemd.machineState(), before);
    }

    void aUnitThatOutlastsTheSetupStillFindsARenamedArray() {
        Shell shell;
        const MockSystemd systemd(shell);
        QVERIFY(makeBlankTank(shell));
        EXPECT_EXIT(shell.tool("systemctl enable fivefold@tank.service"), 0);
        EXPECT_EXIT(shell.ctl("setup tank --mount srv"), 0);
        EXPECT_EXIT(shell.ctl("rename tank vault"), 0);
        EXPECT_EXIT(shell.ctl("setup vault --undo"), 0);
        QVERIFY(shell.read("system/etc/systemd/system/fivefold@tank.service.d/array.conf")
                    .contains(shell.ctl("status vault --json").json()["uuid"].toString().toUtf8()));
    }

    void theKeyOfAVolumeOutOfReachIsKeptUntilItIsDestroyed() {
        Shell shell;
        const MockSystemd systemd(shell);
        QVERIFY(makeBlankTank(shell));
        const Uuid array = *Uuid::parse(shell.status()["uuid"].toString().toStdString());
        const SetupRecord record{array, true, "fivefold@tank.service", shell.path("srv").toStdString(), "ext4",
                                 true,  true};
        QVERIFY(saveSetupRecord(record));
        QVERIFY(writeSystemFile(record.keyFile(), "key", 0400));
        EXPECT_SAYS(shell.ctl("setup tank --mount srv --ask-at-boot"), 2, "a key that unlocks it at boot");
        EXPECT_SAYS(shell.ctl("setup tank --undo"), 0, "is kept");
        QVERIFY(std::filesystem::exists(record.keyFile()));
        EXPECT_EXIT(shell.ctl("destroy tank --confirm tank"), 0);
        QVERIFY(!std::filesystem::exists(record.keyFile()));
    }

    void theRecordOfVersion1CanBeUndone() {
        Shell shell;
        const MockSystemd systemd(shell);
        QVERIFY(makeBlankTank(shell));
        const QByteArray before = systemd.machineState();
        const QByteArray uuid = shell.status()["uuid"].toString().toUtf8();
        QDir().mkpath(shell.path("system/etc/fivefold"));
        QDir().mkpath(shell.path("srv/tank"));
        shell.write("system/etc/fivefold/" + uuid + ".json", shell.read(QFINDTESTDATA("setup-1.json"))
                                                                 .replace("00000000-0000-4000-8000-000000000001", uuid)
                                                                 .replace("/srv", shell.path("srv").toUtf8()));
        QCOMPARE(shell.status().value("volume")["set_up_at"], shell.path("srv/tank"));
        EXPECT_SAYS(shell.ctl("setup tank --mount srv/tank"), 2, "cut short");
        EXPECT_EXIT(shell.ctl("setup tank --undo"), 0);
        QCOMPARE(systemd.machineState(), before);
        QVERIFY(QFile::exists(shell.path("srv")) && !QFile::exists(shell.path("srv/tank")));
    }

    void mountUnitsAreNamedAsSystemdNamesThem() {
        QCOMPARE(mountUnitOf("/srv/tank"), "srv-tank.mount");
        QCOMPARE(mountUnitOf("/.a/b-c d/é.x"), R"(\x2ea-b\x2dc\x20d-\xc3\xa9.x.mount)");
    }
};

FIVEFOLD_TEST(SetupTest)
#include "setup_test.moc"
