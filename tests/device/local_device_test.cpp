#include "core/device/aligned_buffer.h"
#include "core/device/local_device.h"
#include "tests/support/test_registry.h"

#include <QDir>
#include <QTemporaryDir>

#include <sys/stat.h>

using namespace fivefold;

class LocalDeviceTest : public QObject {
    Q_OBJECT

    std::unique_ptr<QTemporaryDir> folder_;
    [[nodiscard]] std::string path(const char* name) const { return folder_->filePath(name).toStdString(); }

private slots:
    void init() { folder_ = std::make_unique<QTemporaryDir>(); }

    void transfersAreWholeOrFail() {
        const DevicePtr device = createImage(path("a"), 16384).value();
        const AlignedBuffer ones = AlignedBuffer::padded(std::vector<std::uint8_t>(8192, 1));
        const AlignedBuffer read(8192);
        QVERIFY(device->write(8192, ones.bytes()));
        QVERIFY(device->zero(12288, 4096));
        QVERIFY(device->flush());
        QVERIFY(device->read(8192, read.bytes()));
        QCOMPARE(std::ranges::count(read.bytes(), 1), 4096);
        QCOMPARE(device->write(12288, ones.bytes()).error().code, ErrorCode::OutOfRange);
        QVERIFY(QFile::resize(path("a").c_str(), 10000));
        QCOMPARE(device->read(8192, read.bytes()).error().code, ErrorCode::Gone);
        QCOMPARE(device->write(12288, ones.bytes().first(4096)).error().code, ErrorCode::Gone);
        QCOMPARE(QFile(path("a").c_str()).size(), 10000);
    }

    void oneOwnerAtATime() {
        DevicePtr owner = createImage(path("a"), 4096).value();
        QVERIFY(QFile::link(path("a").c_str(), path("link").c_str()));
        QCOMPARE(openLocalDevice(path("link"), Access::ReadOnly).error().code, ErrorCode::Busy);
        QCOMPARE(openLocalDevice(path("link"), Access::Probe).value()->info().identity, owner->info().identity);
        owner.reset();
        QVERIFY(openLocalDevice(path("link"), Access::ReadWrite));
    }

    void refusesWhatIsNoImage() {
        QVERIFY(createImage(path("a"), 4096));
        QCOMPARE(createImage(path("a"), 1).error().code, ErrorCode::Occupied);
        QCOMPARE(QFileInfo(path("a").c_str()).size(), 4096);
        QCOMPARE(::mkfifo(path("pipe").c_str(), 0600), 0);
        QCOMPARE(openLocalDevice(path("pipe"), Access::Probe).error().code, ErrorCode::InvalidArgument);
        QCOMPARE(openLocalDevice(path("."), Access::Probe).error().code, ErrorCode::InvalidArgument);
        QCOMPARE(openLocalDevice(path("none"), Access::Probe).error().code, ErrorCode::NotFound);
    }

    void isPresentWhileItStaysInItsFolder() {
        const QDir top(folder_->path());
        QVERIFY(top.mkdir("members"));
        const DevicePtr device = createImage(path("members/a"), 4096).value();
        QVERIFY(QDir(top).rename("members/a", "members/b"));
        QVERIFY(QDir(top).rename("members", "renamed"));
        QVERIFY(device->isPresent());
        QVERIFY(QDir(top).rename("renamed/b", "b"));
        QVERIFY(!device->isPresent());
    }
};

FIVEFOLD_TEST(LocalDeviceTest)
#include "local_device_test.moc"
