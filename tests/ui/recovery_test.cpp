#include "core/array/array.h"
#include "core/device/local_device.h"
#include "tests/support/test_registry.h"
#include "tests/ui/user.h"
#include "ui/overview/offset_map.h"

#include <QAbstractButton>
#include <QDir>

using namespace fivefold;
using namespace fivefold::test;

/// The ways out of trouble, on arrays that are not sandboxes.
class RecoveryTest : public QObject {
    Q_OBJECT

private:
    static bool takeAway(const User& user, std::initializer_list<const char*> roles) {
        return std::ranges::all_of(
            roles, [&](const char* role) { return QFile::rename(user.imageOf("tank", role), user.path(role)); });
    }

    static void bringBack(const User& user) {
        for (const QString& role : QDir(user.path({})).entryList({"[DP][1-9]"})) {
            QVERIFY(QFile::rename(user.path(role), user.path("tank/" + role)));
        }
    }

    static bool store(User& user, const QByteArray& contents) {
        return writeFile(user.path("new"), contents) && user.click("more") && user.chooseEntry("Store a file") &&
               user.type("file", user.path("new")) && user.type("typedName", "tank") && user.click("submit") &&
               user.sees("Stored");
    }

    /// Leaves the images as a power cut would, with two writes in the journal and the first one's record damaged on
    /// D1, D2 and D3, as is its block in place.
    static bool crash(User& user) {
        Devices devices;
        for (const QFileInfo& file : QDir(user.path("tank")).entryInfoList(QDir::Files)) {
            devices.push_back(openLocalDevice(file.filePath().toStdString(), Access::ReadWrite).value());
        }
        std::unique_ptr<Array> array = Array::open(devices).value();
        for (const std::uint64_t offset : {std::uint64_t{0}, 6 * std::uint64_t{kDefaultChunkBytes}}) {
            if (!array->write(offset, ByteVector(100, 7)) || !array->flush()) {
                return false;
            }
        }
        const bool isCopied = user.shell().tool("cp -r tank crashed").exit == 0;
        const auto dataOffset = static_cast<qint64>(array->status().geometry.dataOffset());
        array.reset();
        for (const char* role : {"D1", "D2", "D3"}) {
            user.shell().write(user.imageOf("crashed", role), noise(8), (1 << 20) + kBlockSize);
            user.shell().write(user.imageOf("crashed", role), noise(8), dataOffset);
        }
        return isCopied && user.shell().tool("cp -rT crashed tank").exit == 0;
    }

    QByteArray stored_ = noise(2 << 20);

private slots:
    void anOfflineMemberCatchesUp() {
        User user;
        QVERIFY(user.startWithArray("tank", 4, false, stored_));
        QVERIFY(user.rightClick("D2"));
        QVERIFY(!user.screen().contains("Pull D2"));
        QVERIFY(user.chooseEntry("Take D2 offline"));
        QVERIFY(user.sees("D2, data member, Offline"));
        const QByteArray fresh = noise(1 << 20, 2);
        QVERIFY(store(user, fresh));
        QVERIFY(user.rightClick("D2"));
        QVERIFY(user.chooseEntry("Bring D2 online"));
        QVERIFY(user.sees("Rebuild of D2"));
        QVERIFY(user.sees("Healthy"));
        QVERIFY(user.readBack(fresh.size()) == fresh);
    }

    void aReusedDriveIsErasedOnlyAfterAWarning() {
        if (!hasTools({"mkfs.ext4"})) {
            QSKIP("This needs mkfs.ext4.");
        }
        User user;
        QVERIFY(user.makeArray("tank", 2, false, noise(64 << 10)));
        const QString image = user.imageOf("tank", "D2");
        EXPECT_EXIT(user.shell().tool("mkfs.ext4 -qF -E nodiscard " + image + " 1M"), 0);
        const QByteArray reused = contentsOf(image);
        user.start();
        user.window().openArray("tank");
        QVERIFY(user.sees("now holds ext"));
        user.glance("reused");
        QVERIFY(user.click("trust:" + image));
        QVERIFY(user.sees("Everything that is on it now will be lost."));
        user.glance("reused-dialog");
        QVERIFY(contentsOf(image) == reused);
        QVERIFY(user.type("typedName", "tank"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("Healthy"));
    }

    void replacingAsksBeforeItOverwrites() {
        User user;
        QVERIFY(user.makeArray("tank", 4, false, stored_));
        QVERIFY(user.makeArray("zoo", 1, false, stored_));
        QVERIFY(takeAway(user, {"D3"}));
        QVERIFY(QFile::copy(user.imageOf("zoo", "D1"), user.path("used")));
        const QByteArray before = contentsOf(user.path("used"));
        QVERIFY(writeFile(user.path("small"), QByteArray(4096, 0)));
        user.start();
        QVERIFY(user.sees("Replace D3…"));
        QVERIFY(user.click("next"));
        QVERIFY(user.sees("New image"));

        QVERIFY(user.type("targetD3", user.path("small")));
        QVERIFY(user.sees("This choice cannot be used."));
        QVERIFY(!user.find<QAbstractButton>("submit")->isEnabled());

        QVERIFY(user.type("targetD3", user.path("used")));
        QVERIFY(user.click("erase"));
        QVERIFY(user.type("typedName", "tan"));
        QVERIFY(!user.find<QAbstractButton>("submit")->isEnabled());
        user.glance("replace");
        QVERIFY(contentsOf(user.path("used")) == before);
        QVERIFY(user.type("typedName", "tank"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("Healthy"));
        QVERIFY(user.readBack(stored_.size()) == stored_);
    }

    void theAdminChoosesBetweenDuplicates() {
        User user;
        QVERIFY(user.makeArray("tank", 4, false, stored_));
        const QString copy = user.path("tank/copy.img");
        QVERIFY(QFile::copy(user.imageOf("tank", "D1"), copy));
        user.start();
        QVERIFY(user.sees("Trust this copy…"));
        user.glance("overview-duplicate");
        QVERIFY(user.click("trust:" + copy));
        QVERIFY(user.type("typedName", "tank"));
        user.glance("trust");
        QVERIFY(user.click("submit"));
        QVERIFY(user.leavesDialog());
        QVERIFY(user.sees("D1, data member, Online"));
        QVERIFY(user.find<QWidget>("D1")->accessibleDescription().contains(copy));
    }

    void theAdminChoosesBetweenHistories() {
        User user;
        QVERIFY(user.startWithArray("tank", 1, false, stored_));
        // With one data member, each half of the array can run without the other.
        const QByteArray kept = noise(4096, 3);
        for (const auto& [away, contents] : {std::pair{QStringList{"P3", "P4", "P5"}, kept},
                                             std::pair{QStringList{"D1", "P1", "P2"}, noise(4096, 4)}}) {
            user.quit();
            bringBack(user);
            for (const QString& role : away) {
                QVERIFY(takeAway(user, {qPrintable(role)}));
            }
            user.start();
            QVERIFY(user.sees("3 lost"));
            QVERIFY(store(user, contents));
        }
        user.quit();
        bringBack(user);
        user.start();
        QVERIFY(user.sees("Choose a copy…"));
        user.glance("overview-diverged");
        QVERIFY(user.click("next"));
        QVERIFY(user.clickRow("copies", "D1 | Diverged"));
        user.glance("trust-diverged");
        QVERIFY(user.type("typedName", "tank"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.leavesDialog());
        QVERIFY(user.readBack(kept.size()) == kept);
    }

    void revivingAsksBeforeItGivesUpData() {
        User user;
        QVERIFY(user.makeArray("tank", 4, false, stored_));
        QVERIFY(takeAway(user, {"D1", "D2", "D3"}));
        user.start();
        QVERIFY(user.sees("3 lost"));
        QVERIFY(store(user, noise(4096, 5)));
        user.quit();
        bringBack(user);
        QVERIFY(takeAway(user, {"D4", "P1", "P2"}));
        user.start();
        QVERIFY(user.sees("Failed"));
        QVERIFY(user.click("more"));
        QVERIFY(user.chooseEntry("Revive"));
        QVERIFY(user.sees("This gives up data for good."));
        QVERIFY(!user.find<QAbstractButton>("submit")->isEnabled());
        user.glance("revive");
        QVERIFY(user.type("typedName", "tank"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("Lost from the volume"));
        user.glance("overview-revived");
    }

    void aReplacementGivesUpBlocksOnlyOnRequest() {
        User user;
        QVERIFY(user.makeArray("tank", 6, false, stored_));
        QVERIFY(crash(user));
        QVERIFY(takeAway(user, {"D4", "D5"}));
        user.start();
        QVERIFY(user.sees("cannot be recovered from the members that are present"));
        user.glance("overview-crashed");
        QVERIFY(user.rightClick("D4"));
        QVERIFY(user.chooseEntry("Replace D4"));
        QVERIFY(user.sees("New image"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("Nothing was replaced."));
        QVERIFY(user.click("acceptLoss"));
        QVERIFY(!user.find<QAbstractButton>("submit")->isEnabled());
        user.glance("replace-accept-loss");
        QVERIFY(user.type("typedName", "tank"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("Lost from the volume: 4 KiB at byte 0"));
        QVERIFY(user.sees("D4, data member, Online"));
    }

    void fiveLostAreReadOnlyUntilRebuilt() {
        User user;
        QVERIFY(user.makeArray("tank", 8, false, stored_));
        QVERIFY(takeAway(user, {"D2", "P1", "P2", "P3", "P4"}));
        user.start();
        QVERIFY(user.sees("Past the guarantee: 5 lost"));
        QVERIFY(user.screen().contains("read-only", Qt::CaseInsensitive));
        user.glance("overview-five-lost");
        QVERIFY(user.readBack(stored_.size()) == stored_);
        QVERIFY(user.click("next"));
        QVERIFY(user.sees("New image"));
        user.glance("replace-five");
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("Healthy"));
    }

    void sixLostStayListedUntilTheyReturn() {
        User user;
        QVERIFY(user.makeArray("tank", 4, false, stored_));
        QVERIFY(takeAway(user, {"D1", "D2", "D3", "D4", "P1", "P2"}));
        user.start();
        QVERIFY(user.sees("Past the guarantee: 6 lost"));
        user.glance("overview-failed");
        for (const char* tab : {"Simulate", "Syndromes", "History", "Overview"}) {
            QVERIFY(user.openTab(tab));
            user.glance(QString("failed-") + tab);
        }
        bringBack(user);
        QVERIFY(user.click("more"));
        QVERIFY(user.chooseEntry("Look for members"));
        QVERIFY(user.sees("all 4 units free"));
    }

    void suspectsAreRepairedOnlyAfterAPreview() {
        User user;
        QVERIFY(user.makeArray("tank", 8, false, stored_, Checksums::Without));
        for (const char* role : {"D1", "D2", "D3", "P2"}) {
            QVERIFY(user.damage("tank", role, 8192, 8192));
        }
        user.start();
        QVERIFY(user.sees("Healthy"));
        QVERIFY(user.click("work"));
        QVERIFY(user.sees("2 uncorrectable"));
        QVERIFY(user.sees("D1, data member, Suspect"));
        user.glance("overview-suspects");
        QVERIFY(user.openTab("Syndromes"));
        QVERIFY(user.sees("The syndromes point to D1, D2, D3 and P2."));
        QVERIFY(user.clickRow("damage", "Suspects"));
        user.glance("syndromes-suspects");

        QVERIFY(user.click("review"));
        QVERIFY(user.type("suspects", "d4, D9"));
        QVERIFY(user.sees("Name members of this array"));
        QVERIFY(user.type("suspects", "d4 and p5"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("Nothing would be repaired."));
        QVERIFY(!user.find<QAbstractButton>("submit")->isEnabled());

        QVERIFY(user.type("suspects", "D1 D2 D3 P2"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("2 blocks would be rewritten"));
        QVERIFY(contentsOf(user.imageOf("tank", "D1")).contains(noise(8192, qChecksum("D1"))));
        user.glance("suspects");
        QVERIFY(user.type("typedName", "tank"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.stopsSeeing("past automatic repair"));
        QVERIFY(user.readBack(stored_.size()) == stored_);
    }

    void anAmbiguousRepairSavesTheOldBlocks() {
        User user;
        QVERIFY(user.makeArray("tank", 8, false, stored_, Checksums::Without));
        QVERIFY(user.damage("tank", "D4", 0, 4096));
        QVERIFY(takeAway(user, {"D1", "D2", "D3"}));
        user.start();
        QVERIFY(user.sees("Degraded"));
        QVERIFY(user.click("work"));
        QVERIFY(user.sees("1 uncorrectable"));
        QVERIFY(user.click("more"));
        QVERIFY(user.chooseEntry("Review suspects"));
        QVERIFY(user.type("suspects", "D4"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("other members fit just as well"));
        QVERIFY(!user.find<QAbstractButton>("submit")->isEnabled());
        QVERIFY(user.type("saveFile", user.path("old-blocks")));
        QVERIFY(user.type("typedName", "tank"));
        user.glance("suspects-forced");
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("1 repaired"));
        QVERIFY(QFile::exists(user.path("old-blocks")));
        QVERIFY(user.readBack(stored_.size()) == stored_);
    }

    void theMapExplainsDamageByMouseAndByKeys() {
        User user;
        QVERIFY(user.startWithArray("tank", 254, false, noise(8 << 20)));
        QVERIFY(user.damage("tank", "D200", 0, 4096));
        QVERIFY(user.click("more"));
        QVERIFY(user.chooseEntry("Check without repairing"));
        QVERIFY(user.sees("1 to repair"));
        auto* map = user.find<ui::OffsetMap>();
        QCOMPARE(map->rowLabels(), (QStringList{"D200", "Rest", "P1", "P2", "P3", "P4", "P5"}));
        user.glance("overview-259");
        QTest::mouseClick(map, Qt::LeftButton, {}, map->cellBox(0, 0).center().toPoint());
        QVERIFY(user.sees("of block 0"));
        QVERIFY(user.sees("D200 wrong"));
        QVERIFY(user.damage("tank", "P3", 8192, 4096));
        QVERIFY(user.openTab("Overview"));
        QVERIFY(user.click("more"));
        QVERIFY(user.chooseEntry("Check without repairing"));
        QVERIFY(user.sees("2 to repair"));
        QCOMPARE(map->focusPolicy(), Qt::TabFocus);
        QTest::keyClick(map, Qt::Key_Down);
        QVERIFY(map->accessibleDescription().startsWith("P3 at 8 KiB: Wrong"));
        QTest::keyClick(map, Qt::Key_Return);
        QVERIFY(user.sees("of block 2"));
        QVERIFY(user.openTab("Simulate"));
        QVERIFY(user.sees("The data survives."));
        user.glance("simulate-259");
    }
};

FIVEFOLD_TEST(RecoveryTest)
#include "recovery_test.moc"
