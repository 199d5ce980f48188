#pragma once

#include "core/service/setup/elevation.h"
#include "core/service/setup/filesystem_status.h"
#include "core/service/wire/fields.h"

namespace fivefold::wire {

FIVEFOLD_FIELDS(SetUp, filesystem, mountPoint, encrypts, asksAtBoot, passphrase, group, owner, places, isForCaller);
FIVEFOLD_FIELDS(UndoSetup);
FIVEFOLD_FIELDS(EnlargeFilesystem, passphrase);
FIVEFOLD_FIELDS(Rename, name);
FIVEFOLD_FIELDS(Destroy, confirmation, folder);
FIVEFOLD_FIELDS(AdminTask, array, work, isDryRun);
FIVEFOLD_FIELDS(TaskReport, steps, warnings, obstacle, erased, filesystem, mountPoint, formats, needsRoot,
                needsPassphrase);
FIVEFOLD_FIELDS(AdminCommand, array, command);
FIVEFOLD_FIELDS(MountedFilesystem, path, type, device, totalBytes, usedBytes, availableBytes, isReadOnly);
FIVEFOLD_FIELDS(FilesystemStatus, mounted, setUpAt, isEncrypted, canEnlarge);

} // namespace fivefold::wire
