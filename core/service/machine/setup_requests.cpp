#include "core/service/machine/machine_requests.h"
#include "core/service/setup/elevation.h"

namespace fivefold {

Result<TaskReport> PerformTask::run() const {
    const Result<KnownArray> known = findArray(array);
    FIVEFOLD_TRY(known);
    return performTaskWithRights({*known, work, isDryRun});
}

Result<FilesystemStatus> InspectFilesystems::run() const {
    return inspectFilesystems(array, volumeFile, volumeBytes);
}

Result<fivefold::Reply> SendAsRoot::run() const {
    const Result<KnownArray> known = findArray(array);
    FIVEFOLD_TRY(known);
    return sendAsRoot({*known, command});
}

} // namespace fivefold
