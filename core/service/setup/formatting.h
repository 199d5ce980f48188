#pragma once

#include "core/array/types/geometry.h"
#include "core/service/setup/setup_record.h"

// mkfs, cryptsetup and their kin.
namespace fivefold {

/// "ext4", "xfs" or "btrfs", however it was typed.
Result<std::string> filesystemNamed(const std::string& typed);
/// Whether its program is installed, and the volume is large enough.
Status checkCanFormat(const std::string& filesystem, const Geometry& geometry, bool encrypts);
Status checkCanEncrypt();

/// Without the device, which comes last.
std::vector<std::string> mkfsCommand(const std::string& filesystem, const std::string& name, const Geometry& geometry);

/// The data starts at a stripe's edge.
Status formatLuks(const std::string& device, const Geometry& geometry, const std::string& passphrase);
Status openLuks(const std::string& device, const std::string& mapperName, const std::string& passphrase);
/// Does nothing where it is not open.
Status closeLuks(const std::string& mapperName);
Status addKeyFile(const std::string& device, const std::string& keyFile, const std::string& passphrase);
/// Fails unless the volume shows that it has another way in.
Status removeKeyFile(const std::string& device, const std::string& keyFile);

/// What blkid finds on the device itself, such as its "UUID" or "TYPE". Empty where there is none.
std::string probeTag(const std::string& device, const std::string& tag);

} // namespace fivefold
