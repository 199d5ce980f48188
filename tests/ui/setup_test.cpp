#include "tests/ctl/machine.h"
#include "tests/ctl/mock_systemd.h"
#include "tests/ui/user.h"

#include <QDesktopServices>
#include <QPushButton>
#include <QUrl>

using namespace fivefold;
using namespace fivefold::test;

/// An array's whole life from the window: blank drives, a folder of files, a loss, a new name, and blank drives again.
class WindowSetupTest : public QObject {
    Q_OBJECT

    std::unique_ptr<User> user_;
    std::unique_ptr<Loops> loops_;
    std::unique_ptr<MockSystemd> systemd_;
    QByteArray machineBefore_;
    QUrl opened_;

    bool chooseFromMore(const QString& entry) { return user_->click("more") && user_->chooseEntry(entry); }

public slots:
    void noteOpened(const QUrl& url) { opened_ = url; }

private slots:
    void initTestCase() {
        if (!canUseFuse() || !canUseLoops() || !hasTools({"mkfs.ext4", "findmnt"})) {
            QSKIP("This needs root, FUSE, loop devices and e2fsprogs.");
        }
        user_ = std::make_unique<User>();
        loops_ = std::make_unique<Loops>(user_->shell());
        loops_->addMany(7, 48 << 20);
        systemd_ = std::make_unique<MockSystemd>(user_->shell());
        machineBefore_ = systemd_->machineState();
        QDesktopServices::setUrlHandler("file", this, "noteOpened");
        user_->start();
    }

    void theWizardEndsInAFolder() {
        QVERIFY(user_->planOnFreeDrives("tank"));
        QVERIFY(user_->type("typedName", "tank"));
        QVERIFY(user_->click("submit"));
        QVERIFY(user_->sees("Step 4 of 4"));
        QVERIFY(user_->type("mountPoint", "/etc"));
        QVERIFY(user_->sees("The machine needs /etc"));
        QVERIFY(user_->type("mountPoint", user_->path("srv/tank")));
        QVERIFY(user_->sees("Mount it on " + user_->path("srv/tank")));
        QVERIFY(user_->sees("Format the blank volume as ext4"));
        user_->glance("setup");

        systemd_->failOn("^start .*mount");
        QVERIFY(user_->click("submit"));
        QVERIFY(user_->sees("The earlier steps were taken back"));
        QCOMPARE(systemd_->machineState(), machineBefore_);
        systemd_->failOn({});
        QVERIFY(user_->click("submit"));
        QVERIFY(user_->leavesDialog());
        QVERIFY(user_->sees("Mounted on " + user_->path("srv/tank")));
        QVERIFY(user_->click("openMountPoint"));
        QCOMPARE(opened_.toLocalFile(), user_->path("srv/tank"));
        user_->shell().write("srv/tank/holiday.mov", noise(20 << 20));
        QVERIFY(user_->sees("20 MiB used"));
        user_->glance("mounted");
    }

    void overviewNamesTheFileThatWasHit() {
        const QByteArray marker = noise(20 << 20).sliced(10 << 20, 32);
        const qint64 dataOffset = user_->shell().member("D1")["data_offset"].toInteger();
        const qint64 at = std::max(contentsOf(loops_->devices[0]).indexOf(marker, dataOffset),
                                   contentsOf(loops_->devices[1]).indexOf(marker, dataOffset));
        QCOMPARE_GT(at, 0);
        for (const QString& drive : loops_->devices) {
            user_->shell().write(drive, user_->shell().noise(4096), at);
        }
        QVERIFY(user_->click("work"));
        QVERIFY(user_->sees("Restore these from a backup"));
        QVERIFY(user_->sees(user_->path("srv/tank/holiday.mov")));
        user_->glance("damaged-files");
    }

    void itIsRenamedUndoneAndMountedAgain() {
        QVERIFY(chooseFromMore("Rename"));
        QVERIFY(user_->type("name", "films"));
        QVERIFY(user_->sees("Rename tank to films"));
        QVERIFY(user_->click("submit"));
        QVERIFY(user_->leavesDialog());
        QVERIFY(user_->sees("films"));
        QVERIFY(chooseFromMore("Undo the setup"));
        QVERIFY(user_->click("submit"));
        QVERIFY(user_->leavesDialog());
        QCOMPARE(systemd_->machineState(), machineBefore_);
        QVERIFY(user_->sees("The volume is not mounted"));
        QVERIFY(chooseFromMore("Set up for files"));
        QVERIFY(user_->type("mountPoint", user_->path("srv/films")));
        QVERIFY(user_->sees("mounted, not formatted"));
        QVERIFY(user_->click("submit"));
        QVERIFY(user_->leavesDialog());
        QVERIFY(QFile::exists(user_->path("srv/films/holiday.mov")));
    }

    void itIsDestroyedOnceItsNameIsTyped() {
        QVERIFY(chooseFromMore("Destroy"));
        QVERIFY(user_->sees("Erase 7 drives"));
        QVERIFY(user_->sees(loops_->devices[0]));
        QVERIFY(!user_->find<QPushButton>("submit")->isEnabled());
        user_->glance("destroy");
        QVERIFY(user_->type("typedName", "films"));
        QVERIFY(user_->click("submit"));
        QVERIFY(user_->leavesDialog());
        QVERIFY(user_->stopsSeeing("films"));
        QCOMPARE(systemd_->machineState(), machineBefore_);
        EXPECT_EXIT(user_->shell().ctl("create again --dry-run " + loops_->devices.join(' ')), 0);
    }

    void cleanupTestCase() {
        if (user_) {
            user_->quit();
        }
        systemd_.reset();
        loops_.reset();
        user_.reset();
    }
};

FIVEFOLD_TEST(WindowSetupTest)
#include "setup_test.moc"
