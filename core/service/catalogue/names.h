#pragma once

#include "core/array/types/uuid.h"
#include "core/device/error.h"

namespace fivefold {

/// Whether the name can serve in commands and as a file's name.
Status checkArrayName(const std::string& name);

/// The same, and that no array in the catalogue but `renamed` has it.
Status checkNewName(const std::string& name, const Uuid& renamed);

} // namespace fivefold
