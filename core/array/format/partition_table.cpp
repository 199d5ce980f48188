#include "core/array/format/partition_table.h"

#include <zlib.h>

// The structures are those of the UEFI specification, chapter 5.
namespace fivefold {
namespace {

constexpr std::string_view kPartitionType = "35464f4c-4432-4d42-9a57-46495645464c";
constexpr std::string_view kPartitionName = "Fivefold member";
constexpr std::uint32_t kPartitionEntryCount = 128;
constexpr std::uint32_t kPartitionEntryBytes = 128;
constexpr std::uint64_t kPartitionListBytes = std::uint64_t{kPartitionEntryCount} * kPartitionEntryBytes;
/// Required by the platform, and not to be mounted by itself.
constexpr std::uint64_t kPartitionAttributes = 1 | std::uint64_t{1} << 63;

/// A GUID keeps its first three fields little-endian.
void putGuid(ByteWriter& writer, Uuid uuid) {
    const std::span bytes(uuid.bytes);
    for (const std::span field : {bytes.subspan(0, 4), bytes.subspan(4, 2), bytes.subspan(6, 2)}) {
        std::ranges::reverse(field);
    }
    writer.field(uuid);
}

std::uint32_t crcOf(ConstBytes bytes) {
    return static_cast<std::uint32_t>(::crc32_z(0, bytes.data(), bytes.size()));
}

/// One partition of type 0xEE over all that follows, which keeps older tools off.
void putProtectiveMbr(Bytes sector, std::uint64_t sectorCount) {
    constexpr std::size_t kFirstEntryAt = 446;
    ByteWriter entry;
    entry.field(std::uint32_t{0x00020000});
    entry.field(std::uint32_t{0xFFFFFFEE});
    entry.field(std::uint32_t{1});
    entry.field(static_cast<std::uint32_t>(std::min<std::uint64_t>(sectorCount - 1, UINT32_MAX)));
    std::ranges::copy(entry.bytes(), sector.begin() + kFirstEntryAt);
    sector[510] = 0x55;
    sector[511] = 0xAA;
}

void putPartitionEntry(Bytes list, const Uuid& memberId, Range sectors) {
    ByteWriter entry;
    putGuid(entry, Uuid::parse(kPartitionType).value_or(Uuid()));
    Uuid own = memberId;
    own.bytes.back() ^= 1;
    putGuid(entry, own);
    entry.field(sectors.begin);
    entry.field(sectors.end - 1);
    entry.field(kPartitionAttributes);
    for (const char letter : kPartitionName) {
        entry.field(static_cast<std::uint16_t>(letter));
    }
    std::ranges::copy(entry.bytes(), list.begin());
}

} // namespace

std::uint64_t partitionTableOffset(End end, const DeviceInfo& device) {
    return end == End::Front ? 0 : device.sizeBytes / kBlockSize * kBlockSize - kTableBytes;
}

AlignedBuffer encodePartitionTable(End end, const DeviceInfo& device, const Uuid& memberId) {
    const std::uint64_t sectorBytes = std::min<std::uint64_t>(device.sectorBytes, kBlockSize);
    const std::uint64_t backAt = partitionTableOffset(End::Back, device);
    const Range usable{kPartitionOffset / sectorBytes, backAt / sectorBytes};
    const std::uint64_t lastSector = (backAt + kTableBytes) / sectorBytes - 1;
    const bool isFront = end == End::Front;
    const std::uint64_t headerAt = isFront ? sectorBytes : kTableBytes - sectorBytes;
    const std::uint64_t listAt = isFront ? 2 * sectorBytes : headerAt - kPartitionListBytes;

    AlignedBuffer table(kTableBytes);
    std::ranges::fill(table.bytes(), 0);
    const Bytes list = table.bytes().subspan(listAt, kPartitionListBytes);
    putPartitionEntry(list, memberId, usable);

    ByteWriter header;
    header.magic("EFI PART");
    header.field(std::uint32_t{0x00010000});
    header.field(std::uint32_t{92});
    const std::size_t crcAt = header.bytes().size();
    header.field(std::uint64_t{0});
    header.field(isFront ? std::uint64_t{1} : lastSector);
    header.field(isFront ? lastSector : std::uint64_t{1});
    header.field(usable.begin);
    header.field(usable.end - 1);
    putGuid(header, memberId);
    header.field((partitionTableOffset(end, device) + listAt) / sectorBytes);
    header.field(kPartitionEntryCount);
    header.field(kPartitionEntryBytes);
    header.field(crcOf(list));
    header.patch(crcAt, crcOf(header.bytes()));
    std::ranges::copy(header.bytes(), table.bytes().subspan(headerAt).begin());

    if (isFront) {
        putProtectiveMbr(table.bytes(), device.sizeBytes / sectorBytes);
        // So that the partition does not look blank either.
        putProtectiveMbr(table.bytes().subspan(kPartitionOffset), usable.size());
    }
    return table;
}

} // namespace fivefold
