// The engine on real image files, and the fixture of each format version.
#include "core/device/aligned_buffer.h"
#include "core/device/local_device.h"
#include "tests/array/filled_array.h"

#include <QDir>
#include <QProcess>
#include <QTemporaryDir>

#include <sys/stat.h>

using namespace fivefold;
using namespace fivefold::test;

class ImagesTest : public QObject {
    Q_OBJECT

    static Devices openFolder(const QDir& folder) {
        Devices devices;
        for (const QFileInfo& file : folder.entryInfoList(QDir::Files)) {
            devices.push_back(openLocalDevice(file.filePath().toStdString(), Access::ReadWrite).value());
        }
        return devices;
    }

    static DevicePtr image(const QDir& folder, const QString& name, std::uint64_t sizeBytes) {
        return createImage(folder.filePath(name).toStdString(), sizeBytes).value();
    }

    /// Named by their indices.
    static Devices imagesFor(const Geometry& geometry, const QDir& folder) {
        Devices devices;
        for (int index = 0; index < geometry.memberCount(); ++index) {
            devices.push_back(image(folder, QString::number(index), geometry.imageBytes()));
        }
        return devices;
    }

    static std::vector<std::uint8_t> pattern(std::size_t length, int salt) {
        std::vector<std::uint8_t> bytes(length);
        for (std::size_t at = 0; at < length; ++at) {
            bytes[at] = static_cast<std::uint8_t>(at * salt + at / 4096);
        }
        return bytes;
    }

    static constexpr std::uint64_t kFirstGroupBytes = 2 * 1100 * 8192;

    /// Grown, with a spare, an offline member, a lost block, and a transaction still in its journal.
    /// With checksums, it has been expanded too, and that transaction has a first write at the end of the volume.
    static void writeFixture(const QDir& scratch, const QDir& target, bool hasChecksums, int fieldBits) {
        const Geometry geometry{.chunkBytes = 8192,
                                .journalBlocks = 32,
                                .stripeCount = 1100,
                                .groupSizes = {2},
                                .hasChecksums = hasChecksums,
                                .fieldBits = fieldBits};
        const std::uint64_t imageBytes = geometry.imageBytes() + (geometry.isWide() ? 6 << 20
                                                                  : hasChecksums    ? 2 << 20
                                                                                    : 0);
        Devices devices;
        for (int index = 0; index < 7; ++index) {
            devices.push_back(image(scratch, QString::fromStdString(Role::at(index, 2).name()), imageBytes));
        }
        const auto array = Array::create({.name = "fixture", .geometry = geometry}, devices).value();
        JobControl control;
        QVERIFY(array->write(0, pattern(hasChecksums ? 50000 : 40000, 3)));
        QVERIFY(array->grow({image(scratch, "D3", imageBytes)}, control));
        QVERIFY(!hasChecksums || array->expand());
        QVERIFY(array->addSpare(image(scratch, "spare", imageBytes)));
        for (int index = 0; index < (hasChecksums ? 7 : 5); ++index) {
            QVERIFY(devices[index]->write(geometry.memberOffset(4),
                                          AlignedBuffer::padded(pattern(4096, 11 + 20 * index)).bytes()));
        }
        QVERIFY(array->write(32768, pattern(4096, 9)));
        QVERIFY(array->setOffline(p(2)));
        QVERIFY(array->write(kFirstGroupBytes - 5000, pattern(10000, 5)));
        QVERIFY(array->sync());
        QVERIFY(array->write(1000, pattern(3000, 7)));
        QVERIFY(!hasChecksums || array->write(array->status().geometry.volumeBytes() - 6000, pattern(6000, 13)));
        QVERIFY(array->flush());
        QCOMPARE(QProcess::execute("tar", {"-cJSf", target.filePath("new.tar.xz"), "--owner=0", "--group=0",
                                           "--numeric-owner", "-C", scratch.path(), "."}),
                 0);
    }

private slots:
    void theFixtureOpensWhole_data() {
        QTest::addColumn<bool>("hasChecksums");
        QTest::addColumn<int>("fieldBits");
        QTest::newRow("format-1") << false << 8;
        QTest::newRow("format-2") << true << 8;
        QTest::newRow("format-2-wide") << true << 16;
    }
    void theFixtureOpensWhole() {
        QFETCH(bool, hasChecksums);
        QFETCH(int, fieldBits);
        const QDir fixtures(FIVEFOLD_SOURCE_DIR "/tests/array/fixtures");
        if (qEnvironmentVariableIsSet("FIVEFOLD_WRITE_FIXTURE")) {
            const QTemporaryDir scratch;
            writeFixture(scratch.path(), fixtures, hasChecksums, fieldBits);
        }
        const QTemporaryDir folder;
        const QString name = QTest::currentDataTag() + QString(".tar.xz");
        QCOMPARE(QProcess::execute("tar", {"-xJf", fixtures.filePath(name), "-C", folder.path()}), 0);
        const auto opened = Array::open(openFolder(folder.path()));
        QVERIFY_OK(opened);
        Array& array = **opened;
        const ArrayStatus status = array.status();
        QCOMPARE(status.name, "fixture");
        QVERIFY(status.geometry.groupSizes == (std::vector{2, 1}));
        QCOMPARE(status.members[4].state, MemberState::Offline);
        QCOMPARE(status.geometry.hasChecksums, hasChecksums);
        QCOMPARE(status.geometry.fieldBits, fieldBits);
        QCOMPARE(status.geometry.expansions.size(), hasChecksums ? 1 : 0);
        QCOMPARE(status.lostCount, 1);
        QCOMPARE(status.spares.size(), 1);
        QCOMPARE(status.lostBlocks, 1);

        const auto holds = [&](std::uint64_t offset, const std::vector<std::uint8_t>& expected) {
            std::vector<std::uint8_t> bytes(expected.size());
            return array.read(offset, bytes) && bytes == expected;
        };
        std::vector<std::uint8_t> start = pattern(32768, 3);
        std::ranges::copy(pattern(3000, 7), start.begin() + 1000);
        QVERIFY(holds(0, start));
        QVERIFY(holds(32768, pattern(4096, 9)));
        QVERIFY(holds(kFirstGroupBytes - 5000, pattern(10000, 5)));
        QVERIFY(holds(100000, std::vector<std::uint8_t>(50000)));
        QVERIFY(!hasChecksums || holds(status.geometry.volumeBytes() - 6000, pattern(6000, 13)));
        QVERIFY_FAILS(array.read(40960, start), ErrorCode::Uncorrectable, "list of lost blocks");

        JobControl control;
        QVERIFY_OK(array.setOnline(p(2)));
        QCOMPARE(array.rebuild(control)->blocksChecked, hasChecksums ? 6 : 4);
        QCOMPARE(array.scrub({}, control)->blocksDamaged, 0);
    }

    void hugeSparseImagesStaySparse_data() { addRowsForBothFormats(); }
    void hugeSparseImagesStaySparse() {
        QFETCH(bool, hasChecksums);
        const QTemporaryDir folder;
        constexpr std::uint64_t kTenTerabytes = 10'000'000'000'000;
        Devices devices;
        for (int index = 0; index < 13; ++index) {
            const Result<DevicePtr> device =
                createImage(folder.filePath(QString::number(index)).toStdString(), kTenTerabytes);
            if (!device) {
                QSKIP("The temporary folder's filesystem cannot hold a 10 TB sparse file.");
            }
            devices.push_back(*device);
        }
        const Geometry geometry = *Geometry::forMembers(8, kTenTerabytes, kDefaultChunkBytes,
                                                        hasChecksums ? Checksums::With : Checksums::Without);
        auto array = Array::create({.name = "huge", .geometry = geometry}, std::exchange(devices, {})).value();
        const std::vector<std::uint8_t> written = pattern(3 << 20, 5);
        QVERIFY_OK(array->write(geometry.volumeBytes() - written.size(), written));
        array.reset();

        array = Array::open(openFolder(folder.path())).value();
        std::vector<std::uint8_t> read(written.size());
        QVERIFY_OK(array->read(geometry.volumeBytes() - read.size(), read));
        QVERIFY(read == written);
        struct stat file{};
        QCOMPARE(::stat(qPrintable(folder.filePath("0")), &file), 0);
        QVERIFY(file.st_blocks * 512 < 1 << 20);
    }

    /// As mkfs makes them. The stripes hold old bytes, which must not survive as holes that were never made.
    void scatteredFirstWritesTakeOnlyTheirOwnSpace() {
        const QTemporaryDir folder;
        const Geometry geometry = *Geometry::forVolume(8, 64 << 20);
        const Devices devices = imagesFor(geometry, folder.path());
        const auto array = Array::create({.name = "a", .geometry = geometry}, devices).value();
        const std::uint64_t shareBytes = geometry.stripeCount * geometry.chunkBytes;
        QVERIFY_OK(devices[7]->write(geometry.memberOffset(0), pattern(shareBytes, 3)));
        for (std::uint64_t offset = 0; offset < geometry.volumeBytes(); offset += geometry.stripeBytes()) {
            QVERIFY_OK(array->write(offset + kBlockSize, pattern(kBlockSize, 5)));
        }
        QVERIFY_OK(array->sync());
        JobControl control;
        const JobReport report = array->scrub({}, control).value();
        QCOMPARE(report.blocksChecked, shareBytes / kBlockSize);
        QCOMPARE(report.blocksDamaged, 0);
        struct stat file{};
        QCOMPARE(::stat(qPrintable(folder.filePath("12")), &file), 0);
        QCOMPARE_LT(static_cast<std::uint64_t>(file.st_blocks) * 512, shareBytes / 4);
    }

    void anImageThatIsDeletedOrCutShortIsMissing() {
        const QTemporaryDir folder;
        const Geometry geometry = *Geometry::forVolume(2, 1 << 20);
        auto array = Array::create({.name = "a", .geometry = geometry}, imagesFor(geometry, folder.path())).value();
        const std::vector<std::uint8_t> written = pattern(1 << 20, 7);
        QVERIFY_OK(array->write(0, written));
        QVERIFY(QFile::remove(folder.filePath("0")));
        array->poll();
        QCOMPARE(array->status().members[0].state, MemberState::Missing);
        array.reset();

        QVERIFY(QFile::resize(folder.filePath("1"), 1 << 20));
        array = Array::open(openFolder(folder.path())).value();
        QCOMPARE(array->status().setAside.at(0).reason, SetAsideReason::TooSmall);
        std::vector<std::uint8_t> read(written.size());
        QVERIFY_OK(array->read(0, read));
        QVERIFY(read == written);
    }
};

FIVEFOLD_TEST(ImagesTest)
#include "images_test.moc"
