// What the user does to files, away from the window.
#include "core/array/array.h"
#include "core/device/local_device.h"
#include "tests/ui/user.h"

#include <QDir>

#include <random>

namespace fivefold::test {
namespace {

std::optional<MemberIdentity> labelOf(const QString& image) {
    const Result<DevicePtr> device = openLocalDevice(image.toStdString(), Access::Probe);
    const Result<MemberIdentity> identity = device ? identifyMember(**device) : std::unexpected(device.error());
    return identity ? std::optional(*identity) : std::nullopt;
}

} // namespace

QByteArray noise(qsizetype length, unsigned seed) {
    std::mt19937 random(seed);
    QByteArray bytes(length, 0);
    std::ranges::generate(bytes, [&] { return static_cast<char>(random()); });
    return bytes;
}

QByteArray contentsOf(const QString& path) {
    QFile file(path);
    return file.open(QFile::ReadOnly) ? file.readAll() : QByteArray();
}

bool writeFile(const QString& path, const QByteArray& contents) {
    QFile file(path);
    return file.open(QFile::WriteOnly) && file.write(contents) == contents.size();
}

bool User::makeArray(const QString& name, int dataCount, bool isSandbox, const QByteArray& contents,
                     std::optional<Checksums> checksums) const {
    const Result<KnownArray> array = createArray({.name = name.toStdString(),
                                                  .chunkBytes = dataCount > 100 ? 4096 : kDefaultChunkBytes,
                                                  .isSandbox = isSandbox,
                                                  .folder = path(name).toStdString(),
                                                  .dataCount = dataCount,
                                                  .volumeBytes = std::max<std::uint64_t>(contents.size(), 1 << 20),
                                                  .checksums = checksums});
    if (!array) {
        qWarning() << array.error().message.english().c_str();
        return false;
    }
    ArrayLink link(array->uuid.text());
    std::optional<bool> isWritten;
    const auto write = [&] {
        link.send(WriteVolume{0, ByteVector(contents.begin(), contents.end())}, &link,
                  [&](const Result<Done>& reply) { isWritten = reply.has_value(); });
        return QTest::qWaitFor([&] { return isWritten.has_value(); }, 30'000) && *isWritten;
    };
    return QTest::qWaitFor([&] { return link.snapshot() != nullptr; }, 30'000) && write();
}

bool User::startWithArray(const QString& name, int dataCount, bool isSandbox, const QByteArray& contents) {
    if (!makeArray(name, dataCount, isSandbox, contents)) {
        return false;
    }
    start();
    return sees("Healthy");
}

QString User::imageOf(const QString& array, const char* role) const {
    for (const QFileInfo& file : QDir(path(array)).entryInfoList(QDir::Files)) {
        if (const auto label = labelOf(file.filePath()); label && label->role == Role::parse(role)) {
            return file.filePath();
        }
    }
    return {};
}

bool User::damage(const QString& array, const char* role, qint64 offset, qint64 length) const {
    QFile image(imageOf(array, role));
    const std::optional<MemberIdentity> label = labelOf(image.fileName());
    return label && image.open(QFile::ReadWrite) &&
           image.seek(static_cast<qint64>(label->geometry.dataOffset()) + offset) &&
           image.write(noise(length, qChecksum(role))) == length;
}

} // namespace fivefold::test
