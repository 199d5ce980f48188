#include "tests/ctl/machine.h"
#include "tests/ui/user.h"

#include <QAbstractButton>
#include <QRegularExpression>

using namespace fivefold;
using namespace fivefold::test;

class VolumeTest : public QObject {
    Q_OBJECT

private:
    QByteArray stored_ = noise(4 << 20);

private slots:
    void initTestCase() {
        if (!canUseFuse()) {
            QSKIP("This needs FUSE.");
        }
    }

    void attachesTheVolumeAndWarnsOnClosing() {
        User user;
        QVERIFY(user.startWithArray("tank", 2, false, stored_));
        QVERIFY(user.click("volume"));
        QVERIFY(user.type("file", user.path("volume")));
        user.glance("attach");
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("The volume is attached as the file"));
        QProcess reader;
        reader.start("cat", {user.path("volume")});
        QVERIFY(reader.waitForFinished());
        QCOMPARE(reader.readAll(), stored_);

        QVERIFY(!user.window().close());
        QVERIFY(user.sees("A volume is still attached"));
        QVERIFY(user.click("cancel"));
        QVERIFY(user.sees("Detach volume"));
        QVERIFY(user.click("volume"));
        QVERIFY(user.stopsSeeing("attached as the file"));
    }

    void closingWaitsForTheVolumesLastUser() {
        if (!canUseFuse()) {
            QSKIP("This needs FUSE.");
        }
        User user;
        QVERIFY(user.startWithArray("tank", 2, false, stored_));
        QVERIFY(user.click("volume"));
        QVERIFY(user.type("file", user.path("volume")));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("The volume is attached as the file"));
        QProcess holder;
        holder.start("sh", {"-c", R"(exec 3<"$0"; echo open; exec cat)", user.path("volume")});
        QVERIFY(holder.waitForReadyRead());

        QVERIFY(!user.window().close());
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("The window stays open."));
        QVERIFY(user.sees(QString("process %1").arg(holder.processId())));
        user.glance("close-refused");
        holder.closeWriteChannel();
        QVERIFY(holder.waitForFinished());
        QVERIFY(user.click("submit"));
        QVERIFY(user.waitFor([&] { return !user.window().isVisible(); }, "the window to close"));
    }

    void exportsOverNbd() {
        if (!hasTools({"nbdkit", "qemu-img"})) {
            QSKIP("This needs nbdkit and qemu-img.");
        }
        User user;
        QVERIFY(user.startWithArray("tank", 2, true, stored_));
        QVERIFY(writeFile(user.path("original"), stored_));
        QVERIFY(user.click("volume"));
        QVERIFY(user.type("socket", user.path("nbd")));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("Its NBD socket is " + user.path("nbd")));
        QVERIFY(user.rightClick("D1"));
        QVERIFY(user.chooseEntry("Pull D1"));
        QVERIFY(user.sees("Degraded"));
        const QString compare = "qemu-img compare -f raw -F raw original nbd+unix:///?socket=" + user.path("nbd");
        EXPECT_SAYS(user.shell().tool(compare), 0, "identical");
        QVERIFY(user.click("volume"));
        QVERIFY(user.stopsSeeing("Its NBD socket"));
        QVERIFY(!QFile::exists(user.path("nbd")));
    }

    void aMountedBlockDeviceIsNotDetached() {
        if (!canUseLoops()) {
            QSKIP("This needs root and loop devices.");
        }
        User user;
        QVERIFY(user.startWithArray("tank", 2, false, stored_));
        QVERIFY(user.click("volume"));
        QVERIFY(user.click("loop"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("Its block device is /dev/loop"));
        user.glance("overview-attached");
        const QString device = QRegularExpression(R"(/dev/loop\d+)").match(user.screen()).captured();
        EXPECT_EXIT(user.shell().tool("mkfs.ext4 -q " + device), 0);
        {
            const Mounted filesystem(user.shell(), device, "mounted");
            QVERIFY(filesystem.isMounted);
            QVERIFY(user.click("volume"));
            QVERIFY(user.sees("The volume is still attached."));
            QVERIFY(user.sees("mounted on " + user.path("mounted")));
        }
        EXPECT_EXIT(user.shell().tool("e2fsck -fn " + device), 0);
        QVERIFY(user.click("volume"));
        QVERIFY(user.stopsSeeing("Its block device is"));
    }
};

FIVEFOLD_TEST(VolumeTest)
#include "volume_test.moc"
