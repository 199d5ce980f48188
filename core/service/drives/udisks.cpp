#include "core/service/drives/access.h"

#include <QDBusConnection>
#include <QDBusMessage>
#include <QDBusUnixFileDescriptor>
#include <QVariantMap>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <filesystem>

namespace fivefold {
namespace {

/// UDisks2 names an object after the kernel's name for the device, with anything but letters and digits in hex.
QString udisksObjectOf(dev_t number) {
    std::error_code ignored;
    const std::string name =
        std::filesystem::read_symlink(fmt::format("/sys/dev/block/{}:{}", major(number), minor(number)), ignored)
            .filename();
    std::string object = "/org/freedesktop/UDisks2/block_devices/";
    for (const unsigned char character : name) {
        const bool isPlain = std::isalnum(character) != 0 || character == '_';
        object += isPlain ? std::string(1, static_cast<char>(character)) : fmt::format("_{:02x}", character);
    }
    return QString::fromStdString(object);
}

std::unexpected<Error> explainUDisksError(const std::string& path, const QDBusMessage& reply) {
    if (reply.errorMessage().contains("busy")) {
        return fail(ErrorCode::Busy, Message::tr("{} is mounted, or in use by another program.", path));
    }
    Message cause = Message::tr("UDisks2 is not there to ask");
    if (reply.errorName().contains("NotAuthorized")) {
        cause = Message::tr("UDisks2 was not given the password");
    } else if (reply.errorName().startsWith("org.freedesktop.UDisks2")) {
        cause = Message::tr("UDisks2 said: {}", reply.errorMessage().toStdString());
    }
    return fail(ErrorCode::Denied,
                Message::tr("You may not open {}, and {}. Use `sudo fivefoldctl`, or have a service own the array and "
                            "admit your group: see `fivefoldctl serve --help`.",
                            path, cause));
}

} // namespace

Result<DevicePtr> openThroughUDisks(const std::string& path, Access access, bool mayPrompt) {
    struct stat wanted{};
    if (::stat(path.c_str(), &wanted) != 0) {
        return failFromErrno(errno, Message::tr("open {}", path));
    }
    QDBusMessage call = QDBusMessage::createMethodCall("org.freedesktop.UDisks2", udisksObjectOf(wanted.st_rdev),
                                                       "org.freedesktop.UDisks2.Block", "OpenDevice");
    const int flags = O_CLOEXEC | O_DIRECT | (access == Access::Probe ? 0 : O_EXCL);
    call << QString(access == Access::ReadWrite ? "rw" : "r")
         << QVariantMap{{"flags", flags}, {"auth.no_user_interaction", !mayPrompt}};
    constexpr int kPasswordTimeoutMs = 300'000;
    const QDBusMessage reply =
        QDBusConnection::systemBus().call(call, QDBus::Block, mayPrompt ? kPasswordTimeoutMs : -1);
    if (reply.type() != QDBusMessage::ReplyMessage) {
        return explainUDisksError(path, reply);
    }
    const auto handed = reply.arguments().value(0).value<QDBusUnixFileDescriptor>();
    struct stat got{};
    if (::fstat(handed.fileDescriptor(), &got) != 0 || !S_ISBLK(got.st_mode) || got.st_rdev != wanted.st_rdev) {
        return fail(ErrorCode::Denied, Message::tr("UDisks2 opened another device than {}.", path));
    }
    return adoptLocalDevice(::fcntl(handed.fileDescriptor(), F_DUPFD_CLOEXEC, 0), path, access);
}

} // namespace fivefold
