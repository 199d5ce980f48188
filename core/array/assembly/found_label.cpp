#include "core/array/assembly/found_label.h"

#include "core/array/assembly/placement.h"
#include "core/array/format/partition_table.h"

namespace fivefold {
namespace {

/// Bounds the memory that a search among hundreds of devices takes.
constexpr std::size_t kDevicesAtOnce = 32;

struct LabelCopy {
    FoundLabel* found = nullptr;
    End end = End::Front;
    int slot = 0;
    AlignedBuffer bytes; ///< As much as is to be read.
    Status readResult;
};

void readLabelCopies(IoRunner& runner, const std::vector<LabelCopy*>& copies) {
    std::vector<IoRequest> requests;
    for (const LabelCopy* copy : copies) {
        const DevicePtr& device = copy->found->device;
        requests.push_back({.device = device,
                            .offset = labelOffset(device->info().sizeBytes, copy->end, copy->slot),
                            .length = copy->bytes.size(),
                            .bytes = copy->bytes.data()});
    }
    runner.run(requests);
    for (std::size_t at = 0; at < copies.size(); ++at) {
        copies[at]->readResult = requests[at].result;
    }
}

/// Reads again those for which `nextLength` gives one.
template <typename NextLength>
void rereadLabelCopies(IoRunner& runner, std::vector<LabelCopy>& copies, NextLength nextLength) {
    std::vector<LabelCopy*> wanted;
    for (LabelCopy& copy : copies) {
        if (const std::size_t length = nextLength(copy); length > 0) {
            if (length != copy.bytes.size()) {
                copy.bytes = AlignedBuffer(length);
            }
            wanted.push_back(&copy);
        }
    }
    readLabelCopies(runner, wanted);
}

void readSlots(IoRunner& runner, std::vector<LabelCopy>& copies) {
    rereadLabelCopies(runner, copies, [](const LabelCopy& copy) { return copy.bytes.size(); });
    // A bad sector in a slot's padding must not cost the label.
    rereadLabelCopies(runner, copies, [](const LabelCopy& copy) {
        const bool isBad = !copy.readResult && copy.readResult.error().code != ErrorCode::Gone;
        return isBad && copy.bytes.size() > kBlockSize ? kBlockSize : 0;
    });
    rereadLabelCopies(runner, copies, [](const LabelCopy& copy) {
        const auto length =
            copy.readResult ? claimedFrameBytes(copy.bytes.bytes(), kLabelMagic, kLabelSlotBytes) : std::nullopt;
        return length > copy.bytes.size() ? *length : 0;
    });
}

/// Which of a device's failures says most about it.
int weightOf(ErrorCode code) {
    return code == ErrorCode::NoLabel ? 0 : code == ErrorCode::DamagedLabel ? 2 : 1;
}

/// The first slot starts after the partition table in a format that has one. A label that is not where its own format
/// puts it belongs to a member that starts elsewhere.
Result<Label> decodeCopy(const LabelCopy& copy) {
    const ConstBytes bytes = copy.bytes.bytes();
    Result<Label> label = decodeLabel(bytes);
    if (copy.end != End::Front || copy.slot != 0 || (!label && label.error().code == ErrorCode::NewerFormat)) {
        return label;
    }
    const auto onlyIf = [](Result<Label> decoded, bool hasChecksums) -> Result<Label> {
        return decoded && decoded->geometry.hasChecksums != hasChecksums ? decodeLabel({}) : std::move(decoded);
    };
    label = onlyIf(std::move(label), false);
    const bool isElsewhere = !label && label.error().code == ErrorCode::NoLabel && bytes.size() > kTableBytes;
    return isElsewhere ? onlyIf(decodeLabel(bytes.subspan(kTableBytes)), true) : label;
}

void considerCopy(FoundLabel& found, const LabelCopy& copy) {
    if (found.newerArray) {
        return;
    }
    Result<Label> label = copy.readResult ? decodeCopy(copy) : std::unexpected(copy.readResult.error());
    if (!label) {
        Error& error = label.error();
        if (copy.readResult) {
            error.message = Message::tr("The label of {} {}.", found.device->info().path, error.message);
        }
        if (error.code == ErrorCode::NewerFormat) {
            const ConstBytes bytes = copy.bytes.bytes();
            found.newerArray = arrayOfLabel(bytes.subspan(labelBytesIn(bytes) > 0 ? 0 : kTableBytes));
            found.label = std::move(label);
        } else if (!found.label && weightOf(error.code) > weightOf(found.label.error().code)) {
            found.label = std::move(label);
        }
        return;
    }
    // An image copied onto a larger drive leaves that drive's old label at the back, so the front decides whose it is.
    if (found.label && found.label->memberId != label->memberId && copy.end == End::Back) {
        return;
    }
    found.isAtFront |= copy.end == End::Front;
    found.isInFirstSlot |= copy.end == End::Front && copy.slot == 0;
    if (!found.label || label->position > found.label->position) {
        found.label = std::move(label);
        found.slot = copy.slot;
        found.isAtBothEnds = false;
    } else if (label->position == found.label->position) {
        found.isAtBothEnds = copy.end == End::Back;
    }
}

/// Notes whether a slot holds anything but a whole label, zeros, and the partition table that belongs there.
void considerRestOfSlot(FoundLabel& found, const LabelCopy& copy) {
    ConstBytes bytes = copy.bytes.bytes();
    const bool isFront = copy.end == End::Front;
    if (isFront && copy.slot == 0) {
        found.startChecksum = checksumOf(bytes.first(std::min(bytes.size(), watchedStartBytes(found.label->geometry))));
    }
    if (found.label->geometry.hasChecksums && copy.slot == (isFront ? 0 : 1) && bytes.size() == kLabelSlotBytes) {
        const DeviceInfo& info = found.device->info();
        const bool hasTable = std::ranges::equal(isFront ? bytes.first(kTableBytes) : bytes.last(kTableBytes),
                                                 encodePartitionTable(copy.end, info, found.label->memberId).bytes());
        found.lacksPartitionTable |=
            !hasTable && (isFront || Layout(found.label->geometry).endsOn(info.sizeBytes).size() > 1);
        found.hasForeignBytes |= !hasTable;
        bytes = isFront ? bytes.subspan(kTableBytes) : bytes.first(kMaxLabelBytes);
    }
    found.hasForeignBytes |= !isAllZeros(bytes.subspan(labelBytesIn(bytes)));
}

void examine(IoRunner& runner, std::span<FoundLabel> devices) {
    std::vector<LabelCopy> copies;
    for (FoundLabel& found : devices) {
        for (const End end : kBothEnds) {
            for (int slot = 0; slot < 2 && found.device->info().sizeBytes >= kSmallestLabelledDeviceBytes; ++slot) {
                // Every format leaves a mark in a device's first or last 128 KiB, so those slots are read whole.
                const bool isOutermost = slot == (end == End::Front ? 0 : 1);
                copies.push_back({&found, end, slot, AlignedBuffer(isOutermost ? kLabelSlotBytes : kBlockSize)});
            }
        }
    }
    readSlots(runner, copies);
    for (const LabelCopy& copy : copies) {
        considerCopy(*copy.found, copy);
    }
    for (const LabelCopy& copy : copies) {
        if (copy.readResult && copy.found->label) {
            considerRestOfSlot(*copy.found, copy);
        }
    }
    for (FoundLabel& found : devices) {
        found.doubt = found.label ? vetPlacement(runner, found) : std::nullopt;
    }
}

} // namespace

std::size_t labelBytesIn(ConstBytes slot) {
    const std::optional<ConstBytes> body = frameBody(slot, kLabelMagic);
    return body ? kFrameHeadBytes + body->size() : 0;
}

std::vector<FoundLabel> findLabels(IoRunner& runner, const Devices& devices) {
    std::vector<FoundLabel> found;
    found.reserve(devices.size());
    for (const DevicePtr& device : devices) {
        found.push_back(
            {device, fail(ErrorCode::NoLabel, Message::tr("{} has no Fivefold label.", device->info().path))});
    }
    for (std::size_t first = 0; first < found.size(); first += kDevicesAtOnce) {
        examine(runner, std::span(found).subspan(first, std::min(kDevicesAtOnce, found.size() - first)));
    }
    return found;
}

} // namespace fivefold
