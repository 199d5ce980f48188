#include "app/ctl/volume_report.h"

#include "app/ctl/reports.h"
#include "core/service/api/units.h"
#include "core/service/catalogue/catalogue.h"
#include "core/service/setup/filesystem_status.h"

#include <fmt/format.h>

namespace fivefold::ctl {
namespace {

FilesystemStatus filesystemsOf(const Snapshot& snapshot) {
    return inspectFilesystems(snapshot.array.uuid, snapshot.volume.file, snapshot.array.geometry.volumeBytes());
}

} // namespace

void printAttachment(const VolumeView& volume) {
    for (const auto& [what, place] : {std::pair{"File", volume.file},
                                      {"Loop device", volume.loopDevice},
                                      {"Stable name", volume.stablePath},
                                      {"NBD socket", volume.nbdSocket}}) {
        if (!place.empty()) {
            printLine(fmt::format("{}: {}", what, place));
        }
    }
}

void printFilesystems(const Snapshot& snapshot) {
    const FilesystemStatus status = filesystemsOf(snapshot);
    for (const MountedFilesystem& mounted : status.mounted) {
        printLine(fmt::format("Mounted: {} ({}{}), {} used of {}", mounted.path, mounted.type,
                              mounted.isReadOnly ? ", read-only" : "", formatSize(mounted.usedBytes),
                              formatSize(mounted.totalBytes)));
    }
    if (status.mounted.empty() && !status.setUpAt.empty()) {
        printLine(fmt::format("It is set up to be mounted on {}, and is not mounted now.", status.setUpAt));
    }
    if (snapshot.damagedFiles && !snapshot.damagedFiles->files.empty()) {
        printLine(
            fmt::format("{} `fivefoldctl damaged-files` lists them.",
                        Message::trn("{n} file is damaged.", "{n} files are damaged.", snapshot.damagedFiles->fileCount)
                            .english()));
    }
    if (status.canEnlarge) {
        printOfferToEnlarge(snapshot);
    }
}

void printOfferToEnlarge(const Snapshot& snapshot) {
    if (snapshot.array.writtenBytes > 0) {
        printLine(fmt::format("To let the filesystem use the new space, {}run: sudo fivefoldctl enlarge {}",
                              mountsOnVolume(snapshot.volume.file).empty() ? "mount it, and " : "",
                              shellWord(handleOf(snapshot.array.uuid, snapshot.array.name))));
    }
}

QJsonObject volumeJson(const Snapshot& snapshot) {
    const auto mountJson = [](const MountedFilesystem& mounted) {
        return QJsonObject{{"path", jsonOf(mounted.path)},      {"filesystem", jsonOf(mounted.type)},
                           {"device", jsonOf(mounted.device)},  {"size", jsonOf(mounted.totalBytes)},
                           {"used", jsonOf(mounted.usedBytes)}, {"available", jsonOf(mounted.availableBytes)},
                           {"read_only", mounted.isReadOnly}};
    };
    const VolumeView& volume = snapshot.volume;
    const FilesystemStatus status = filesystemsOf(snapshot);
    return {{"file", textOrNull(volume.file)},
            {"loop", textOrNull(volume.loopDevice)},
            {"device", textOrNull(volume.stablePath)},
            {"nbd", textOrNull(volume.nbdSocket)},
            {"problem", textOrNull(volume.problem.english())},
            {"mounts", jsonOf(status.mounted, mountJson)},
            {"set_up_at", textOrNull(status.setUpAt)},
            {"can_enlarge", status.canEnlarge}};
}

} // namespace fivefold::ctl
