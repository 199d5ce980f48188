#include "core/service/setup/formatting.h"

#include "core/array/types/rounding.h"
#include "core/service/api/results.h"
#include "core/service/setup/system_files.h"
#include "core/service/system/paths.h"
#include "core/service/system/tool.h"

#include <QRandomGenerator>
#include <QRegularExpression>

#include <fmt/format.h>

namespace fivefold {
namespace {

struct FilesystemKind {
    std::string_view name;
    std::string_view package;
    std::uint64_t leastBytes;
    std::size_t labelBytes;
};

constexpr std::array kFilesystemKinds{FilesystemKind{"ext4", "e2fsprogs", 8 << 20, 16},
                                      FilesystemKind{"xfs", "xfsprogs", 300 << 20, 12},
                                      FilesystemKind{"btrfs", "btrfs-progs", 110 << 20, 255}};

const FilesystemKind& kindOfFilesystem(const std::string& name) {
    return *std::ranges::find(kFilesystemKinds, name, &FilesystemKind::name);
}

/// The stripe of the drives that the array was made with. Later groups have their own, which mkfs cannot be told.
std::uint64_t firstStripeBytes(const Geometry& geometry) {
    return std::uint64_t{geometry.chunkBytes} * geometry.groupSizes.front();
}

std::uint64_t luksHeaderBytes(const Geometry& geometry) {
    return roundUp(std::uint64_t{16} << 20U, firstStripeBytes(geometry));
}

/// It never cuts a letter in two.
std::string labelFrom(std::string name, std::size_t mostBytes) {
    std::size_t length = std::min(name.size(), mostBytes);
    while (length > 0 && (static_cast<unsigned char>(name[length]) & 0xC0U) == 0x80) {
        --length;
    }
    name.resize(length);
    return name;
}

Status checkInstalled(const std::string& program, std::string_view package) {
    return findProgram(program) ? Status()
                                : fail(ErrorCode::NotFound,
                                       Message::tr("{} is not installed. It is in the package {}.", program, package));
}

Status cryptsetup(std::vector<std::string> arguments, const std::string& passphrase = {}) {
    arguments.insert(arguments.begin(), {"cryptsetup", "--batch-mode"});
    return mapped(runTool(arguments, passphrase), [](const std::string&) {});
}

bool unlocks(const std::string& keyFile, const std::string& device) {
    return cryptsetup({"open", "--test-passphrase", "--key-file=" + keyFile, device}).has_value();
}

} // namespace

Result<std::string> filesystemNamed(const std::string& typed) {
    std::string name = QString::fromStdString(typed).trimmed().toLower().toStdString();
    if (std::ranges::count(kFilesystemKinds, name, &FilesystemKind::name) == 0) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("\"{}\" is not a filesystem that can be made. Choose ext4, xfs or btrfs.", typed));
    }
    return name;
}

Status checkCanFormat(const std::string& filesystem, const Geometry& geometry, bool encrypts) {
    const FilesystemKind& kind = kindOfFilesystem(filesystem);
    const std::uint64_t neededBytes = kind.leastBytes + (encrypts ? luksHeaderBytes(geometry) : 0);
    if (geometry.volumeBytes() < neededBytes) {
        return fail(ErrorCode::TooSmall,
                    Message::tr("{} needs a volume of {}, and this one has {}.", filesystem, Message::size(neededBytes),
                                Message::size(geometry.volumeBytes())));
    }
    return checkInstalled("mkfs." + filesystem, kind.package);
}

Status checkCanEncrypt() {
    return checkInstalled("cryptsetup", "cryptsetup-bin");
}

std::vector<std::string> mkfsCommand(const std::string& filesystem, const std::string& name, const Geometry& geometry) {
    const std::string label = labelFrom(name, kindOfFilesystem(filesystem).labelBytes);
    // A blank volume has nothing to discard.
    if (filesystem == "xfs") {
        // Told of a stripe, mkfs.xfs cuts a small volume into groups that are too small for its log.
        const char* groups = geometry.volumeBytes() < (2ULL << 30U) ? ",agcount=4" : "";
        return {"mkfs.xfs",
                "-q",
                "-K",
                "-L",
                label,
                "-d",
                fmt::format("su={},sw={}{}", geometry.chunkBytes, geometry.groupSizes.front(), groups)};
    }
    if (filesystem == "btrfs") {
        return {"mkfs.btrfs", "-q", "-K", "-L", label};
    }
    // Nothing of the system's lies here, so no room is kept back for root.
    return {"mkfs.ext4",
            "-q",
            "-b",
            "4096",
            "-m",
            "0",
            "-L",
            label,
            "-E",
            fmt::format("nodiscard,stride={},stripe_width={}", geometry.chunkBytes / kBlockSize,
                        firstStripeBytes(geometry) / kBlockSize)};
}

Status formatLuks(const std::string& device, const Geometry& geometry, const std::string& passphrase) {
    return cryptsetup({"luksFormat", "--type=luks2", "--sector-size=4096", "--key-file=-",
                       fmt::format("--offset={}", luksHeaderBytes(geometry) / 512), device},
                      passphrase);
}

Status openLuks(const std::string& device, const std::string& mapperName, const std::string& passphrase) {
    return cryptsetup({"open", "--type=luks", "--allow-discards", "--key-file=-", device, mapperName}, passphrase);
}

Status closeLuks(const std::string& mapperName) {
    return pathExists("/dev/mapper/" + mapperName) ? cryptsetup({"close", mapperName}) : Status();
}

Status addKeyFile(const std::string& device, const std::string& keyFile, const std::string& passphrase) {
    // An undo keeps the key of a volume that is out of reach.
    if (pathExists(keyFile) && unlocks(keyFile, device)) {
        return {};
    }
    std::array<quint32, 16> key{};
    QRandomGenerator::system()->generate(key.begin(), key.end());
    FIVEFOLD_TRY(writeSystemFile(keyFile, {reinterpret_cast<const char*>(key.data()), sizeof key}, 0400));
    // A random key gains nothing from a slow hash.
    return cryptsetup(
        {"luksAddKey", "--pbkdf=pbkdf2", "--pbkdf-force-iterations=1000", "--key-file=-", device, keyFile}, passphrase);
}

Status removeKeyFile(const std::string& device, const std::string& keyFile) {
    if (!pathExists(keyFile)) {
        return removeSystemFile(keyFile);
    }
    // The admin may have removed the passphrase since, and the key is then the only way in.
    const Result<std::string> dump = runTool({"cryptsetup", "luksDump", device});
    FIVEFOLD_TRY(dump);
    if (QString::fromStdString(*dump).count(QRegularExpression(R"(\n +\d+: luks2|Key Slot \d: ENABLED)")) < 2 &&
        unlocks(keyFile, device)) {
        return fail(
            ErrorCode::Occupied,
            Message::tr("{} is the volume's only key. Add a passphrase with `cryptsetup luksAddKey` first.", keyFile));
    }
    // This fails where the key never reached a slot, or the array takes no writes.
    std::ignore = cryptsetup({"luksRemoveKey", device, keyFile});
    return removeSystemFile(keyFile);
}

std::string probeTag(const std::string& device, const std::string& tag) {
    const std::string line =
        runTool({"blkid", "--probe", "--output", "value", "--match-tag", tag, device}).value_or("");
    return line.substr(0, line.find('\n'));
}

} // namespace fivefold
