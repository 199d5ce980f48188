#pragma once

#include "core/array/format/label.h"
#include "core/device/io_runner.h"

namespace fivefold {

/// Why a device must not be used, although it carries a label.
struct Doubt {
    Obstacle obstacle = Obstacle::None;
    Message reason;             ///< A sentence that names the device.
    std::vector<Extent> magics; ///< Of the other signatures on it.
};

/// The best of the four copies of a device's label.
struct FoundLabel {
    DevicePtr device;
    Result<Label> label;
    int slot = 0;
    bool isAtBothEnds = false;
    std::optional<Uuid> newerArray; ///< Whose label it is, where the format is too new to say more.

    bool isAtFront = false; ///< Some copy of this member's label is.
    bool isInFirstSlot = false;
    bool hasForeignBytes = false;     ///< The slots hold more than whole labels and zeros.
    std::uint64_t startChecksum = 0;  ///< Of the device's watchedStartBytes().
    bool lacksPartitionTable = false; ///< Its format has one, and a copy is not as it should be.
    std::optional<Doubt> doubt;
};

/// One result for each device, in order, each with what vetPlacement() says of it.
std::vector<FoundLabel> findLabels(IoRunner& runner, const Devices& devices);

/// How much of a slot is a whole label; zero where there is none.
std::size_t labelBytesIn(ConstBytes slot);

} // namespace fivefold
