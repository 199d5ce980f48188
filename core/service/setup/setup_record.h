#pragma once

#include "core/array/types/uuid.h"
#include "core/device/error.h"

#include <vector>

namespace fivefold {

/// What `setup` did to the machine for one array, kept in /etc/fivefold/UUID.json, which everyone may read. It is saved
/// before the first change, so that even a setup that was killed can be undone.
struct SetupRecord {
    Uuid array;
    bool isComplete = false;
    std::string unit;
    std::string mountPoint;
    std::string filesystem;
    bool isEncrypted = false;
    bool hasKeyFile = false;
    std::uint64_t volumeBytes = 0; ///< When the filesystem was last fitted to the volume.

    bool wasUnitEnabled = false; ///< The rest is how the machine was before.
    bool wasUnitActive = false;
    bool wasUnitPinned = false;
    bool hadCrypttab = false;
    std::vector<std::string> madeFolders;   ///< The deepest comes first.
    std::optional<std::string> formerGroup; ///< Set where the array's group was changed.

    [[nodiscard]] std::string mapperName() const;
    [[nodiscard]] std::string keyFile() const;
    /// Without ".timer" or ".service".
    [[nodiscard]] std::string trimUnit() const;
    /// The option by which its line of fstab is known.
    [[nodiscard]] std::string fstabMarker() const;
};

/// Unset where the array is not set up. Fails where the file is there, but cannot be understood.
Result<std::optional<SetupRecord>> loadSetupRecord(const Uuid& array);
Status saveSetupRecord(const SetupRecord& record);
Status removeSetupRecord(const Uuid& array);

} // namespace fivefold
