#include "core/service/setup/filesystem_status.h"

#include "core/service/setup/setup_record.h"

namespace fivefold {

FilesystemStatus inspectFilesystems(const Uuid& array, const std::string& volumeFile, std::uint64_t volumeBytes) {
    const SetupRecord record = loadSetupRecord(array).value_or(std::nullopt).value_or(SetupRecord());
    FilesystemStatus status{filesystemsOnVolume(volumeFile), record.mountPoint, record.isEncrypted};
    if (status.mounted.size() == 1) {
        // A filesystem does not tell how much of its device it covers. Its own records take well under a fifth.
        const std::uint64_t totalBytes = status.mounted.front().totalBytes;
        status.canEnlarge = record.isComplete ? record.volumeBytes < volumeBytes && totalBytes < volumeBytes / 100 * 99
                                              : totalBytes > 0 && totalBytes < volumeBytes / 5 * 4;
    }
    return status;
}

} // namespace fivefold
