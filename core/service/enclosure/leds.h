#pragma once

#include "core/device/error.h"

// The two ways to switch a bay's locate light. Both need root, and may wait on the enclosure.
namespace fivefold {

/// `folder` is an EnclosureSlot's.
Status setSlotLed(const std::string& folder, bool isOn);

/// Through ledctl, which also knows SGPIO backplanes and NVMe bays. `disk` is the kernel's name for a whole drive.
Status setLedWithLedctl(const std::string& disk, bool isOn);

} // namespace fivefold
