#pragma once

#include "core/array/types/job.h"

namespace fivefold {

/// Makes the file that a forced repair saves old blocks to. Never touches an existing file.
Status createSavedBlocksFile(const std::string& path, const std::string& arrayUuid);

/// Appends one line of JSON for each run of blocks, whole or not at all, and makes it durable.
BlockSaver saveBlocksTo(const std::string& path);

} // namespace fivefold
