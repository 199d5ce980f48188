#include "core/device/drives.h"
#include "tests/support/test_registry.h"

#include <QDir>
#include <QFile>
#include <QTemporaryDir>

#include <map>

using namespace fivefold;

class SysfsTest : public QObject {
    Q_OBJECT

    std::unique_ptr<QTemporaryDir> sysfs_;

    /// A fixed disk of 1 GiB, but for the attributes given.
    void addDisk(const QString& name, std::map<QString, QByteArray> attributes) {
        attributes.insert({{"size", "2097152"},
                           {"removable", "0"},
                           {"device/model", "Shelf 9  "},
                           {"queue/logical_block_size", "512"},
                           {"queue/zoned", "none"}});
        for (const auto& [attribute, value] : attributes) {
            QFile file(sysfs_->filePath("class/block/" + name + "/" + attribute));
            QDir().mkpath(QFileInfo(file).path());
            QVERIFY(file.open(QFile::WriteOnly));
            file.write(value + "\n");
        }
    }

    [[nodiscard]] std::vector<Drive> drives() const { return listDrives(sysfs_->path().toStdString()); }

private slots:
    void init() {
        sysfs_ = std::make_unique<QTemporaryDir>();
        qunsetenv("FIVEFOLD_DRIVES");
    }

    void drivesThatCannotBeMembersAreListedWithTheReason_data() {
        QTest::addColumn<QString>("attribute");
        QTest::addColumn<QByteArray>("value");
        QTest::addColumn<QString>("reason");
        QTest::newRow("4 KiB") << "queue/logical_block_size" << QByteArray("4096") << "";
        QTest::newRow("host-aware") << "queue/zoned" << QByteArray("host-aware") << "";
        QTest::newRow("8 KiB") << "queue/logical_block_size" << QByteArray("8192") << "sectors of 8192 bytes";
        QTest::newRow("host-managed") << "queue/zoned" << QByteArray("host-managed") << "host-managed SMR";
        QTest::newRow("520 bytes") << "size" << QByteArray("0") << "520";
    }

    void drivesThatCannotBeMembersAreListedWithTheReason() {
        QFETCH(const QString, attribute);
        QFETCH(const QByteArray, value);
        QFETCH(const QString, reason);
        addDisk("sdzz", {{attribute, value}});
        QCOMPARE(drives().size(), 1U);
        const Drive drive = drives().front();
        QCOMPARE(drive.path, "/dev/sdzz");
        QCOMPARE(drive.model, "Shelf 9");
        QCOMPARE(drive.unfitness.empty(), reason.isEmpty());
        QVERIFY2(drive.unfitness.english().contains(reason.toStdString()), drive.unfitness.english().c_str());
    }

    void emptyCardReadersAndFloppyDrivesAreLeftOutUnlessNamed() {
        addDisk("sdzz", {{"size", "0"}, {"removable", "1"}});
        addDisk("fd0", {{"size", "8"}, {"removable", "1"}});
        QCOMPARE(drives().size(), 0U);
        qputenv("FIVEFOLD_DRIVES", "/dev/*");
        QCOMPARE(drives().size(), 0U);
        qputenv("FIVEFOLD_DRIVES", "/dev/fd0");
        QCOMPARE(drives().size(), 1U);
    }
};

FIVEFOLD_TEST(SysfsTest)
#include "sysfs_test.moc"
