#include "core/device/mounts.h"
#include "core/service/filesystem/layer_offsets.h"
#include "tests/ctl/machine.h"

#include <csignal>

using namespace fivefold;
using namespace fivefold::test;

/// Unreadable ranges, traced to the files that lie on them.
class DamagedFilesTest : public QObject {
    Q_OBJECT

    /// Spoils the share that holds `marker`, and all its parity. It goes by the images, and asks no filesystem.
    static bool loseShareWith(Shell& shell, const QByteArray& marker, qint64 dataOffset) {
        for (const QString role : {"D1", "D2", "D3", "D4"}) {
            QFile image(shell.path("images/" + role + ".img"));
            image.open(QFile::ReadOnly);
            const QByteArrayView bytes(image.map(0, image.size()), image.size());
            if (const qint64 at = bytes.indexOf(marker, dataOffset); at >= 0) {
                for (const QString& spoilt : {role, {"P1"}, {"P2"}, {"P3"}, {"P4"}, {"P5"}}) {
                    shell.write("images/" + spoilt + ".img", shell.noise(4096), at / 4096 * 4096);
                }
                return true;
            }
        }
        return false;
    }

private slots:
    void exactlyTheFilesThatCannotBeReadAreNamed_data() {
        QTest::addColumn<QString>("type");
        QTest::addColumn<QString>("mountOptions");
        QTest::addColumn<bool>("isInPartition");
        QTest::newRow("ext4 in a partition") << "ext4" << "" << true;
        QTest::newRow("xfs") << "xfs" << "" << false;
        QTest::newRow("btrfs") << "btrfs" << "" << false;
        QTest::newRow("compressed btrfs") << "btrfs" << "-o compress-force=lzo " << false;
    }

    void exactlyTheFilesThatCannotBeReadAreNamed() {
        QFETCH(QString, type);
        QFETCH(QString, mountOptions);
        QFETCH(bool, isInPartition);
        if (!canUseFuse() || !canUseLoops() || !hasTools({"mkfs." + type, "sfdisk", "partx"}) ||
            !readSmallFile("/proc/filesystems").contains(type.toStdString())) {
            QSKIP("This needs root, FUSE, loop devices, fdisk, and the filesystem's tools and driver.");
        }
        Shell shell;
        EXPECT_EXIT(shell.ctl("create tank --data 4 --size 320M --images images"), 0);
        ProcessPtr service = shell.serve("--loop");
        QVERIFY(service);
        if (isInPartition) {
            EXPECT_EXIT(
                shell.tool(QString(R"(sh -c "echo 1001, | sfdisk -q %1; partx -a %1; true")").arg(loopOf(shell))), 0);
        }
        const auto device = [&] { return loopOf(shell) + (isInPartition ? "p1" : ""); };
        EXPECT_EXIT(shell.tool("mkfs." + type + " -q " + device()), 0);
        const QStringList names{"sound", "deep/er/it's \"hit\" ü", "deleted", "also sound"};
        QMap<QString, QByteArray> markers;
        {
            const Mounted mounted(shell, mountOptions + device(), "mnt");
            QVERIFY(mounted.isMounted);
            QDir().mkpath(shell.path("mnt/deep/er"));
            for (const QString& name : names) {
                markers[name] = shell.noise(24);
                shell.write("mnt/" + name,
                            QByteArray(40'000, 'a') + shell.noise(200) + markers[name] + shell.noise(9000));
            }
            EXPECT_EXIT(shell.tool("sync -f mnt"), 0);
            QFile::remove(shell.path("mnt/deleted"));
            QCOMPARE(shell.ctl("damaged-files tank --json").json()["files"], QJsonArray());
        }
        const qint64 dataOffset = shell.member("D1")["data_offset"].toInteger();
        EXPECT_EXIT(service->stop(SIGTERM), 0);
        QVERIFY(loseShareWith(shell, markers[names[1]], dataOffset));
        QVERIFY(loseShareWith(shell, markers["deleted"], dataOffset));
        EXPECT_EXIT(shell.ctl("scrub tank"), 3);
        EXPECT_SAYS(shell.ctl("damaged-files tank"), 3, "8 KiB. No filesystem on the volume is mounted");

        service = shell.serve("--loop");
        QVERIFY(service);
        const Mounted mounted(shell, "-o ro " + device(), "mnt");
        QVERIFY(mounted.isMounted);
        const Mounted again(shell, "--bind mnt/deep", "again");
        QVERIFY(again.isMounted);
        const Ran traced = shell.ctl("damaged-files tank --json");
        EXPECT_EXIT(traced, 3);
        const QJsonObject damage = traced.json();
        QVERIFY2(damage["files"].toArray().size() == 1, traced.out);
        QCOMPARE(damage["files"][0]["path"], shell.path("mnt/" + names[1]));
        if (mountOptions.isEmpty()) {
            QCOMPARE(damage["files"][0]["lost_bytes"], 4096);
            QCOMPARE(damage["unmapped"][0]["bytes"], 4096);
            QCOMPARE(damage["unmapped"][0]["free_space"], type != "btrfs");
        }
        QCOMPARE(shell.read("mnt/sound").size(), 49'224);
        QCOMPARE_LT(shell.read("mnt/" + names[1]).size(), 49'224);
        EVENTUALLY(shell.history().contains(": " + shell.path("mnt/" + names[1])));
    }

    void offsetsFollowLvmAndLuks() {
        ByteSet below;
        below.add({0, 4096});
        below.add({(16 << 20) + 8192, (16 << 20) + 12288});
        const auto follow = [&](const char* table) { return followMapperTable(table, {{"7:3", below}}); };
        QVERIFY(
            follow("0 1000 crypt aes-xts-plain64 :64:logon:cryptsetup:x-d0 0 7:3 32768 1 allow_discards\n")->within() ==
            (std::vector<Range>{{8192, 12288}}));
        QVERIFY(follow("0 80 linear 8:0 0\n80 20 linear 7:3 32768\n100 8 linear 7:3 4\n")->within() ==
                (std::vector<Range>{{49152, 53248}}));
        QVERIFY(follow("0 80 thin 253:1 1\n").error().message.english().contains("thin"));
    }
};

FIVEFOLD_TEST(DamagedFilesTest)
#include "damaged_files_test.moc"
