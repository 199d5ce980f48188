#include "core/array/assembly/placement.h"

#include "core/array/format/journal_header.h"
#include "core/array/format/partition_table.h"
#include "core/device/signatures.h"

#include <set>

namespace fivefold {
namespace {

constexpr std::size_t kSectorBytes = 512;

/// Checks a device whose front label is missing, or that has foreign bytes at its edges.
class PlacementCheck {
public:
    PlacementCheck(IoRunner& runner, const FoundLabel& found)
        : runner_(runner), found_(found), label_(*found.label), info_(found.device->info()), layout_(label_.geometry) {}

    [[nodiscard]] std::optional<Doubt> run() const {
        // Only the edges are probed: the journal and the data hold the volume's own signatures.
        const std::uint64_t end = info_.sizeBytes / kBlockSize * kBlockSize;
        const std::uint64_t edge = std::min(found_.isAtFront ? 2 * kLabelSlotBytes : kEdgeBytes, end);
        const std::uint64_t tailOffset = std::min(std::max(end - edge, layout_.dataEnd()), end);
        const AlignedBuffer head = readWithoutLabels({0, edge});
        const AlignedBuffer tail = readWithoutLabels({tailOffset, end - tailOffset});
        const auto signatures = findOtherSignatures(head.bytes(), {tailOffset, tail.bytes()});
        if (!signatures) {
            return Doubt{Obstacle::Held, signatures.error().message};
        }

        const bool isPlaced = found_.isAtFront || hasMapInPlace();
        if (!isPlaced) {
            if (std::optional<Doubt> misplaced = findOtherPlace(*signatures)) {
                return misplaced;
            }
        }
        if (std::optional<Doubt> reused = otherContents(*signatures)) {
            return reused;
        }
        // libblkid knows NTFS and its kin only by structures further in.
        const bool hasBootSector = signatures->empty() && !hasOwnTableHeader(head.bytes()) &&
                                   head.data()[510] == 0x55 && head.data()[511] == 0xAA;
        if (hasBootSector || (!found_.isAtFront && isOverwrittenPastTheEdge())) {
            return Doubt{Obstacle::Reused,
                         Message::tr("{} now holds data of an unknown kind at its start.", info_.path)};
        }
        if (!isPlaced && mustHaveMap()) {
            return Doubt{
                Obstacle::Reused,
                Message::tr("{} has a label at its end, but the rest of the member is not where that label says.",
                            info_.path)};
        }
        return std::nullopt;
    }

    /// A member that is shifted by one slot has its first label where the second should be, and its second beyond.
    [[nodiscard]] std::optional<Doubt> findShiftByOneSlot() const {
        return hasOwnLabelAt(2 * kLabelSlotBytes - firstSlotOffset()) ? findOtherPlace({}) : std::nullopt;
    }

private:
    /// Whether the GPT's header is one that this member was given, at any size. Formatting overwrites it.
    [[nodiscard]] bool hasOwnTableHeader(ConstBytes head) const {
        constexpr std::size_t kDiskGuidAt = 56;
        if (!label_.geometry.hasChecksums) {
            return false;
        }
        const AlignedBuffer own = encodePartitionTable(End::Front, info_, label_.memberId);
        const std::size_t at = std::min<std::size_t>(info_.sectorBytes, kBlockSize) + kDiskGuidAt;
        return std::ranges::equal(head.subspan(at, sizeof(Uuid)), own.bytes().subspan(at, sizeof(Uuid)));
    }

    /// Leaves out the member's own partition table, and takes in what its partition has been formatted with.
    [[nodiscard]] Result<std::vector<Signature>> findOtherSignatures(ConstBytes head, const Sample& tail) const {
        auto signatures = findSignatures(info_, {{0, head}, tail});
        if (!signatures || !label_.geometry.hasChecksums) {
            return signatures;
        }
        for (Signature& signature : *signatures) {
            if (signature.partitions.size() == 1 && signature.partitions.front().offset == kPartitionOffset) {
                signature.partitions.clear();
            }
        }
        DeviceInfo partition = info_;
        partition.sizeBytes = partitionTableOffset(End::Back, info_) - kPartitionOffset;
        std::vector<Sample> samples{{0, head.subspan(kPartitionOffset)}};
        if (const std::uint64_t end = partition.sizeBytes + kPartitionOffset; tail.offset < end) {
            samples.push_back({tail.offset - kPartitionOffset, tail.bytes.first(end - tail.offset)});
        }
        auto inside = findSignatures(partition, samples);
        FIVEFOLD_TRY(inside);
        for (Signature& signature : *inside) {
            signature.magic.offset += kPartitionOffset;
            if (!signature.isPartitionTable) {
                signatures->push_back(std::move(signature));
            }
        }
        return signatures;
    }

    /// What cannot be read counts as zeros.
    [[nodiscard]] AlignedBuffer read(Extent extent) const {
        AlignedBuffer buffer(extent.length);
        const auto tryToRead = [&](Extent part) {
            std::array request{IoRequest{found_.device, IoKind::Read, part.offset, part.length,
                                         buffer.data() + (part.offset - extent.offset)}};
            return part.length > 0 && part.offset + part.length <= info_.sizeBytes && runner_.runOrFail(request);
        };
        if (!tryToRead(extent)) {
            std::ranges::fill(buffer.bytes(), 0);
            // Most signatures are in the first block, which a bad sector further on must not hide.
            if (extent.length > kBlockSize && !tryToRead({extent.offset, kBlockSize})) {
                std::ranges::fill(buffer.bytes(), 0);
            }
        }
        return buffer;
    }

    /// A label's random bytes could pass for a short magic number.
    [[nodiscard]] AlignedBuffer readWithoutLabels(Extent extent) const {
        AlignedBuffer buffer = read(extent);
        for (std::size_t at = 0; at < buffer.size(); at += kBlockSize) {
            const Bytes rest = buffer.bytes().subspan(at);
            std::ranges::fill(rest.first(labelBytesIn(rest)), 0);
        }
        return buffer;
    }

    [[nodiscard]] bool mustHaveMap() const {
        return label_.mapRoot.isStored() && label_.ownRole() && label_.find(label_.memberId)->backlog.empty();
    }

    /// The map's root is found by its offset from the front, so it shows that the front is where it was.
    [[nodiscard]] bool hasMapInPlace() const {
        const PageRef& root = label_.mapRoot;
        if (!root.isStored()) {
            return false;
        }
        const MetadataOffset offset = layout_.pageOffset(layout_.rootPlace(), root.slot);
        const auto isRootAt = [&](End end) {
            return checksumOf(read({layout_.offsetOf(offset, end), kBlockSize}).bytes()) == root.checksum;
        };
        // A member that is shifted by just this much has its front copy where the back one should be.
        const std::uint64_t shift = layout_.offsetOf(offset, End::Back) - layout_.offsetOf(offset, End::Front);
        return isRootAt(End::Front) || (isRootAt(End::Back) && !hasOwnLabelAt(shift + firstSlotOffset()) &&
                                        !hasOwnLabelAt(shift + kLabelSlotBytes));
    }

    [[nodiscard]] std::uint64_t firstSlotOffset() const {
        return labelOffset(label_.geometry, info_.sizeBytes, End::Front, 0);
    }

    [[nodiscard]] bool hasOwnLabelAt(std::uint64_t offset) const {
        return decodeLabel(read({offset, kLabelSlotBytes}).bytes()).value_or(Label()).memberId == label_.memberId;
    }

    /// A member's second MiB starts with zeros, the journal, the map or the list of lost blocks.
    [[nodiscard]] bool isOverwrittenPastTheEdge() const {
        const AlignedBuffer block = read({kEdgeBytes, kBlockSize});
        const ConstBytes sector = block.bytes().first(kSectorBytes);
        return !isAllZeros(sector) && !std::equal(sector.begin(), sector.begin() + 2, kJournalMagic.begin());
    }

    [[nodiscard]] std::optional<Doubt> findOtherPlace(const std::vector<Signature>& signatures) const {
        const std::uint64_t labelAt = labelOffset(info_.sizeBytes, End::Back, 0);
        for (const Signature& signature : signatures) {
            for (const Extent partition : signature.partitions) {
                if (Range{partition.offset, partition.offset + partition.length}.contains(labelAt)) {
                    return Doubt{Obstacle::Misplaced,
                                 Message::tr("{} is a whole disk, and the label at its end belongs to the partition "
                                             "that starts at byte {}.",
                                             info_.path, partition.offset)};
                }
            }
        }
        constexpr std::uint64_t kSearchedBytes = 4 << 20;
        const AlignedBuffer start = read({0, std::min(kSearchedBytes, labelAt)});
        for (std::size_t at = kSectorBytes; at < start.size(); at += kSectorBytes) {
            const ConstBytes rest = start.bytes().subspan(at);
            if (labelBytesIn(rest) > 0 && decodeLabel(rest).value_or(Label()).memberId == label_.memberId) {
                return Doubt{Obstacle::Misplaced,
                             Message::tr("The member on {} does not lie at its start: it has a label at byte {}.",
                                         info_.path, at)};
            }
        }
        return std::nullopt;
    }

    /// Firmware gives an empty partition table to drives that it takes for blank, which makes them nobody else's.
    [[nodiscard]] std::optional<Doubt> otherContents(const std::vector<Signature>& signatures) const {
        std::vector<Message> names;
        std::vector<Extent> magics;
        for (const Signature& signature : signatures) {
            magics.push_back(signature.magic);
            if (!signature.isPartitionTable) {
                names.emplace_back(signature.type);
            } else if (!signature.partitions.empty()) {
                names.push_back(Message::tr("a partition table ({})", signature.type));
            }
        }
        if (names.empty()) {
            return std::nullopt;
        }
        return Doubt{Obstacle::Reused, Message::tr("{} now holds {}.", info_.path, Message::listOnce(names)), magics};
    }

    IoRunner& runner_;
    const FoundLabel& found_;
    const Label& label_;
    const DeviceInfo& info_;
    Layout layout_;
};

Status eraseMagic(IoRunner& runner, const DevicePtr& device, Extent magic) {
    const std::uint64_t first = magic.offset / kBlockSize * kBlockSize;
    const AlignedBuffer blocks(roundUp(magic.offset + magic.length, kBlockSize) - first);
    std::array request{IoRequest{device, IoKind::Read, first, blocks.size(), blocks.data()}};
    FIVEFOLD_TRY(runner.runOrFail(request));
    std::ranges::fill(blocks.bytes().subspan(magic.offset - first, magic.length), 0);
    request[0].kind = IoKind::Write;
    return runner.runOrFail(request);
}

} // namespace

std::optional<Doubt> vetPlacement(IoRunner& runner, const FoundLabel& found) {
    FIVEFOLD_ASSERT(found.label.has_value());
    if (found.isAtFront && !found.isInFirstSlot) {
        if (std::optional<Doubt> doubt = PlacementCheck(runner, found).findShiftByOneSlot()) {
            return doubt;
        }
    }
    if (!found.isAtFront || found.hasForeignBytes) {
        if (std::optional<Doubt> doubt = PlacementCheck(runner, found).run()) {
            return doubt;
        }
    }
    const Message& whyUnclaimed = found.device->info().whyUnclaimed;
    return whyUnclaimed.empty() ? std::nullopt : std::optional(Doubt{Obstacle::Held, whyUnclaimed});
}

Status reclaimDevice(IoRunner& runner, FoundLabel found) {
    // Some formats keep several copies of their signature, each of which shows once the one before it is gone.
    constexpr int kMostRounds = 300;
    const DevicePtr device = found.device;
    for (int round = 0; round < kMostRounds && found.label && found.doubt; ++round) {
        if (found.doubt->obstacle != Obstacle::Reused) {
            return fail(ErrorCode::Occupied, found.doubt->reason);
        }
        for (const Extent magic : found.doubt->magics) {
            FIVEFOLD_TRY(eraseMagic(runner, device, magic));
        }
        const AlignedBuffer label = encodeLabel(*found.label);
        std::vector<IoRequest> requests{{device, IoKind::Flush}};
        if (!found.isAtFront) {
            const std::uint64_t offset =
                labelOffset(found.label->geometry, device->info().sizeBytes, End::Front, found.slot);
            requests.insert(requests.begin(), {device, IoKind::Write, offset, label.size(), label.data()});
        }
        FIVEFOLD_TRY(runner.runOrFail(requests));
        found = findLabels(runner, {device}).front();
    }
    FIVEFOLD_TRY(found.label);
    return found.doubt ? fail(ErrorCode::Occupied, Message::tr("{} That could not be erased.", found.doubt->reason))
                       : Status();
}

} // namespace fivefold
