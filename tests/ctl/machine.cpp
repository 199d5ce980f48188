#include "tests/ctl/machine.h"

#include <fcntl.h>
#include <sys/mount.h>
#include <unistd.h>

namespace fivefold::test {

bool canUseLoops() {
    return ::geteuid() == 0 && QFile("/dev/loop-control").open(QFile::ReadWrite) && hasTools({"losetup", "mount"});
}

bool canUseFuse() {
    return QFile("/dev/fuse").open(QFile::ReadWrite) && hasTools({"fusermount3"});
}

QString loopOf(const Shell& shell) {
    return shell.status().value("volume")["loop"].toString();
}

QString volumeProblem(const Shell& shell) {
    return shell.status().value("volume")["problem"].toString();
}

QJsonValue driveAt(const Shell& shell, const QString& path) {
    for (const QJsonValue drive : shell.ctl("drives --json").json()["drives"].toArray()) {
        if (drive["path"] == path) {
            return drive;
        }
    }
    return {};
}

Descriptor openFile(const Shell& shell, const QString& name, int flags) {
    return Descriptor(::open(qPrintable(shell.path(name)), flags | O_CLOEXEC));
}

int fsyncError(const Descriptor& file) {
    return ::fsync(file.get()) == 0 ? 0 : errno;
}

Loops::~Loops() {
    detachAll();
}

void Loops::detachAll() {
    for (const QString& device : std::exchange(devices, {})) {
        // Partitions that were added by hand would outlast the device.
        if (QFile::exists(device + "p1")) {
            shell_.tool("partx --delete " + device);
        }
        shell_.tool("losetup --detach " + device);
    }
}

QString Loops::attach(const QString& file, const QString& options) {
    QString device = shell_.tool(QString("losetup --find --show %1 %2").arg(options, file)).out.trimmed();
    if (!device.startsWith("/dev/loop")) {
        qFatal("No loop device could be made.");
    }
    devices << device;
    qputenv("FIVEFOLD_DRIVES", (devices.join(':') + ':' + devices.join("p*:") + "p*").toUtf8());
    return device;
}

QString Loops::add(qint64 bytes, const QString& options) {
    images_ << QString("disks/%1.img").arg(images_.size());
    shell_.makeImage(images_.last(), bytes);
    return attach(images_.last(), options);
}

QString Loops::addMany(int count, qint64 bytes) {
    QStringList added;
    while (added.size() < count) {
        added << add(bytes);
    }
    return added.join(' ');
}

void Loops::reverse() {
    detachAll();
    std::ranges::reverse(images_);
    for (const QString& image : images_) {
        attach(image);
    }
}

Mounted::Mounted(const Shell& shell, const QString& source, const QString& folder)
    : shell_(shell), folder_(shell.path(folder)) {
    QDir().mkpath(folder_);
    isMounted = shell_.tool("mount " + source + " " + folder_).exit == 0;
}

Mounted::~Mounted() {
    if (::umount(qPrintable(folder_)) != 0) {
        ::umount2(qPrintable(folder_), MNT_DETACH);
    }
}

ProcessPtr startPrivateBus(const Shell& shell) {
    shell.write("bus.conf", "<busconfig><listen>unix:path=" + shell.path("bus").toUtf8() + R"(</listen>
        <auth>EXTERNAL</auth>
        <policy context="default">
            <allow user="*"/><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>
        </policy></busconfig>)");
    ProcessPtr bus = shell.startTool("dbus-daemon --nofork --print-address --config-file=bus.conf");
    return bus->process().waitForReadyRead() ? std::move(bus) : nullptr;
}

} // namespace fivefold::test
