#include "core/array/members/found_label.h"

#include "core/array/members/placement.h"

#include <fmt/format.h>

namespace fivefold {
namespace {

/// Bounds the memory that a search among hundreds of devices takes.
constexpr std::size_t kDevicesAtOnce = 32;

struct LabelCopy {
    FoundLabel* found = nullptr;
    End end = End::Front;
    int slot = 0;
    AlignedBuffer buffer{kLabelSlotBytes};
    Bytes bytes = buffer.bytes(); ///< As much as is to be read.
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

/// Slots are read whole, since other signatures lie in their padding. A bad sector there must not cost the label.
void readSlots(IoRunner& runner, std::vector<LabelCopy>& copies) {
    std::vector<LabelCopy*> wanted;
    wanted.reserve(copies.size());
    for (LabelCopy& copy : copies) {
        wanted.push_back(&copy);
    }
    readLabelCopies(runner, wanted);

    std::erase_if(wanted, [](const LabelCopy* copy) {
        return copy->readResult || copy->readResult.error().code == ErrorCode::Gone;
    });
    for (LabelCopy* copy : wanted) {
        copy->bytes = copy->bytes.first(kBlockSize);
    }
    readLabelCopies(runner, wanted);

    std::erase_if(wanted, [](LabelCopy* copy) {
        const auto length =
            copy->readResult ? claimedFrameBytes(copy->bytes, kLabelMagic, kLabelSlotBytes) : std::nullopt;
        copy->bytes = copy->buffer.bytes().first(length.value_or(kBlockSize));
        return length <= kBlockSize;
    });
    readLabelCopies(runner, wanted);
}

/// Which of a device's failures says most about it.
int weightOf(ErrorCode code) {
    return code == ErrorCode::NoLabel ? 0 : code == ErrorCode::DamagedLabel ? 2 : 1;
}

void considerCopy(FoundLabel& found, const LabelCopy& copy) {
    if (found.newerArray) {
        return;
    }
    Result<Label> label = copy.readResult ? decodeLabel(copy.bytes) : std::unexpected(copy.readResult.error());
    if (!label) {
        Error& error = label.error();
        if (copy.readResult) {
            error.message = fmt::format("The label of {} {}.", found.device->info().path, error.message);
        }
        if (error.code == ErrorCode::NewerFormat) {
            found.newerArray = arrayOfLabel(copy.bytes);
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
    if (!found.label || label->position > found.label->position) {
        found.label = std::move(label);
        found.slot = copy.slot;
        found.isAtBothEnds = false;
    } else if (label->position == found.label->position) {
        found.isAtBothEnds = copy.end == End::Back;
    }
}

void examine(IoRunner& runner, std::span<FoundLabel> devices) {
    std::vector<LabelCopy> copies;
    for (FoundLabel& found : devices) {
        for (const End end : kBothEnds) {
            for (int slot = 0; slot < 2 && found.device->info().sizeBytes >= kSmallestLabelledDeviceBytes; ++slot) {
                copies.push_back({&found, end, slot});
            }
        }
    }
    readSlots(runner, copies);
    for (const LabelCopy& copy : copies) {
        considerCopy(*copy.found, copy);
        if (!copy.readResult) {
            continue;
        }
        copy.found->hasForeignBytes |= !isAllZeros(copy.bytes.subspan(labelBytesIn(copy.bytes)));
        if (copy.end == End::Front && copy.slot == 0) {
            copy.found->startChecksum = checksumOf(copy.bytes.first(kBlockSize));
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
        found.push_back({device, fail(ErrorCode::NoLabel, device->info().path + " has no Fivefold label.")});
    }
    for (std::size_t first = 0; first < found.size(); first += kDevicesAtOnce) {
        examine(runner, std::span(found).subspan(first, std::min(kDevicesAtOnce, found.size() - first)));
    }
    return found;
}

} // namespace fivefold
