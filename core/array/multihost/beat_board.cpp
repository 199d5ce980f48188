#include "core/array/multihost/beat_board.h"

#include "core/array/format/label.h"
#include "core/array/format/partition_table.h"

namespace fivefold {
namespace {

/// Two processes that claim at the same moment must not write over each other, so each has a block of its own on all
/// but one member in eight.
std::uint64_t offsetOfBeat(std::uint64_t token, const Device& device) {
    ByteWriter key;
    key.field(token);
    key.magic(device.info().identity);
    return kReserveOffset + checksumOf(key.bytes()) % (kReserveBytes / kBlockSize) * kBlockSize;
}

/// Whatever formats a drive changes the label or the partition table that it starts with.
bool startsAsMember(const Device& device, ConstBytes start, const Uuid& array, BeatBoard::Table table) {
    if (const std::optional<LabelOwner> owner = peekLabelOwner(start)) {
        return owner->arrayUuid == array;
    }
    const std::optional<LabelOwner> owner = peekLabelOwner(start.subspan(kTableBytes));
    return owner && owner->arrayUuid == array &&
           (table == BeatBoard::Table::Ignored ||
            std::ranges::equal(start.first(kTableBytes),
                               encodePartitionTable(End::Front, device.info(), owner->memberId).bytes()));
}

} // namespace

void BeatBoard::readEach(const Devices& devices, Extent extent, const Visit& visit, std::size_t mostLate) {
    const AlignedBuffer buffer(devices.size() * extent.length);
    std::vector<IoRequest> reads;
    for (const DevicePtr& device : devices) {
        if (device->info().sizeBytes >= kSmallestLabelledDeviceBytes) {
            reads.push_back(
                {device, IoKind::Read, extent.offset, extent.length, buffer.data() + reads.size() * extent.length});
        }
    }
    runner_.run(reads, {.mostLate = mostLate});
    runner_.takeLateAnswers();
    for (const IoRequest& each : reads) {
        if (each.result && !each.isLate) {
            visit(each.device, {each.bytes, each.length});
        }
    }
}

BeatBoard::Reading BeatBoard::read(const Devices& devices) {
    Reading reading;
    readEach(devices, {kReserveOffset, kReserveBytes}, [&](const DevicePtr& device, ConstBytes area) {
        reading.answered.push_back(device);
        for (; !area.empty(); area = area.subspan(kBlockSize)) {
            if (const std::optional<Beat> beat = decodeBeat(area.first(kBlockSize))) {
                Beat& newest = reading.beats[beat->token];
                newest = beat->count >= newest.count ? *beat : newest;
            }
        }
    });
    return reading;
}

Devices BeatBoard::keepMembers(const Devices& devices, const Uuid& array, Table table, std::size_t mostLate) {
    Devices members;
    const auto keep = [&](const DevicePtr& device, ConstBytes start) {
        if (device->info().whyUnclaimed.empty() && !device->isWriteProtected() &&
            startsAsMember(*device, start, array, table)) {
            members.push_back(device);
        }
    };
    readEach(devices, {0, kTableBytes + kBlockSize}, keep, mostLate);
    return members;
}

Devices BeatBoard::writeEach(const Devices& devices, std::uint64_t token, Bytes block) {
    std::vector<IoRequest> writes;
    for (const DevicePtr& device : devices) {
        writes.push_back({device, IoKind::Write, offsetOfBeat(token, *device), block.size(), block.data()});
    }
    runner_.run(writes);
    Devices written;
    for (const IoRequest& each : writes) {
        if (each.result) {
            written.push_back(each.device);
        }
    }
    return written;
}

Devices BeatBoard::write(const Devices& devices, const Beat& beat) {
    return writeEach(devices, beat.token, encodeBeat(beat).bytes());
}

void BeatBoard::erase(const Devices& devices, const Beat& beat) {
    writeEach(devices, beat.token, AlignedBuffer::padded(std::vector<std::uint8_t>(kBlockSize)).bytes());
}

} // namespace fivefold
