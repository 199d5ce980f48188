#include "core/device/mounts.h"
#include "core/service/catalogue/catalogue_store.h"
#include "core/service/jobs/saved_blocks.h"
#include "core/service/sandbox/undo_log.h"
#include "core/service/system/places.h"
#include "core/service/system/saved_file.h"
#include "tests/support/file_size_limit.h"
#include "tests/support/private_home.h"
#include "tests/support/test_registry.h"

using namespace fivefold;
using namespace fivefold::test;

class SavedFileTest : public QObject {
    Q_OBJECT

    template <typename Save>
    static bool succeedsWithRoomFor(rlim_t bytes, Save save) {
        const FileSizeLimit limit(bytes);
        return save().has_value();
    }

private slots:
    void aFileIsReplacedWholeOrNotAtAll() {
        const PrivateHome home;
        const std::string path = home.path("run/file");
        QVERIFY(saveFile(path, "old", 0640));
        std::filesystem::create_symlink(path, home.path("link"));
        const auto mode = std::filesystem::status(path).permissions();
        QVERIFY(!succeedsWithRoomFor(5, [&] { return saveFile(path, "a longer text"); }));
        QCOMPARE(readSmallFile(path), "old");
        QCOMPARE(entriesOf(home.path("run")), std::vector{path});

        QVERIFY(saveFile(home.path("link"), "new"));
        QCOMPARE(readSmallFile(path), "new");
        QCOMPARE(std::filesystem::status(path).permissions(), mode);
        QCOMPARE(entriesOf(home.path("run")), std::vector{path});
    }

    void settingsOutlastAFullDisk() {
        const PrivateHome home;
        KnownArray array{.name = "tank", .geometry = *Geometry::forVolume(2, 1 << 20), .care = {.group = "old"}};
        QVERIFY(saveEntry(array));
        array.care.group = "new";
        QVERIFY(!succeedsWithRoomFor(100, [&] { return saveEntry(array); }));
        QCOMPARE(loadEntry(array).value_or(KnownArray()).care.group, "old");
    }

    void aDamagedEntryIsReplacedOnlyOnceItsCopyIsSafe() {
        const PrivateHome home;
        const KnownArray array{.name = "tank", .geometry = *Geometry::forVolume(2, 1 << 20)};
        const std::string path = stateFolderOf(array) + "/array.json";
        const std::string damaged(5000, 'x');
        QVERIFY(saveEntry(array));
        QVERIFY(saveFile(path, damaged));
        QVERIFY(!succeedsWithRoomFor(4000, [&] { return saveEntry(array); }));
        QCOMPARE(readSmallFile(path), damaged);
        QVERIFY(saveEntry(array));
        QVERIFY(saveFile(path, "again"));
        QVERIFY(saveEntry(array));
        QCOMPARE(readSmallFile(path + ".damaged"), damaged);
        QCOMPARE(readSmallFile(path + ".damaged-2"), "again");
    }

    void logsGainWholeRecordsOrNone() {
        const PrivateHome home;
        const std::vector<std::uint8_t> blocks(2 * kBlockSize);
        const std::string saved = home.path("saved");
        QVERIFY(!succeedsWithRoomFor(10, [&] { return createSavedBlocksFile(saved, "id"); }));
        QVERIFY(createSavedBlocksFile(saved, "id"));
        const std::string header = readSmallFile(saved);
        QVERIFY(!succeedsWithRoomFor(6000, [&] { return saveBlocksTo(saved)(Role::data(1), 0, blocks); }));
        QCOMPARE(readSmallFile(saved), header);

        const UndoLog undo(home.path("undo"));
        QVERIFY(!succeedsWithRoomFor(6000, [&] { return undo.note(Role::data(1), 0, blocks, blocks); }));
        QCOMPARE(readSmallFile(home.path("undo")), "");
    }

    void theDataFolderFollowsXdg() {
        const PrivateHome home;
        QCOMPARE(dataFolder(), home.path("data/fivefold"));
        for (const char* ignored : {"", "relative"}) {
            qputenv("XDG_DATA_HOME", ignored);
            QCOMPARE(dataFolder(), QDir::homePath().toStdString() + "/.local/share/fivefold");
        }
    }
};

FIVEFOLD_TEST(SavedFileTest)
#include "saved_file_test.moc"
