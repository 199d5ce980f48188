#pragma once

#include "core/device/device.h"

namespace fivefold {

enum class Access {
    Probe,     ///< Reads without a lock, to learn what a device is while someone else may own it.
    ReadOnly,  ///< Exclusive.
    ReadWrite, ///< Exclusive.
    /// Exclusive, for a device that refused ReadWrite. It takes writes once isWriteProtected() has turned false.
    WriteProtected
};

/// Opens an image file or a block device. Block devices get O_EXCL and direct I/O.
/// Fails with Busy where another process, or a mount, holds it.
Result<DevicePtr> openLocalDevice(const std::string& path, Access access);

/// The same for a descriptor that someone else opened. It is closed with the device, and on failure.
Result<DevicePtr> adoptLocalDevice(int descriptor, const std::string& path, Access access);

/// Makes a sparse image, readable by its owner alone, and opens it for writing. Never touches an existing file.
Result<DevicePtr> createImage(const std::string& path, std::uint64_t sizeBytes);

} // namespace fivefold
