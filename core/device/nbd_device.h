#pragma once

#include "core/device/local_device.h"

#include <chrono>

namespace fivefold {

bool isNbdUri(std::string_view path);

/// Connects to an NBD export. Once the connection drops or a read times out, the device is Gone for good: the server
/// may have lost writes, or come back with another export, so the member must return through its label.
/// A write waits until it is answered or the connection ends, so run it through an IoRunner.
/// NBD has no locks: nothing stops another machine from using the same export.
Result<DevicePtr> openNbdDevice(const std::string& uri, Access access, std::chrono::milliseconds timeout);

} // namespace fivefold
