#include "core/service/filesystem/space_map.h"

#include <endian.h>
#include <linux/btrfs.h>
#include <linux/btrfs_tree.h>
#include <linux/fsmap.h>
#include <sys/ioctl.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <span>

namespace fivefold {
namespace {

/// As the kernel's new_encode_dev() has it.
std::uint32_t encodedDeviceNumber(const std::string& number) {
    const auto high = static_cast<std::uint32_t>(std::strtoul(number.c_str(), nullptr, 10));
    const auto low = static_cast<std::uint32_t>(std::strtoul(number.substr(number.find(':') + 1).c_str(), nullptr, 10));
    return (low & 0xFFU) | (high << 8U) | ((low & ~0xFFU) << 12U);
}

void sortRange(int root, std::uint32_t device, Range range, SpaceUse& use) {
    constexpr unsigned kRecordsAtOnce = 64;
    std::vector<std::uint64_t> buffer(fsmap_sizeof(kRecordsAtOnce) / sizeof(std::uint64_t));
    auto* query = reinterpret_cast<fsmap_head*>(buffer.data());
    query->fmh_count = kRecordsAtOnce;
    query->fmh_keys[0] = {.fmr_device = device, .fmr_physical = range.begin};
    // ext4 leaves out a run of free blocks that ends at the high key, so that key lies beyond the range.
    query->fmh_keys[1] = {device, UINT32_MAX, range.end + (1 << 20), UINT64_MAX, UINT64_MAX};
    while (::ioctl(root, FS_IOC_GETFSMAP, query) == 0 && query->fmh_entries > 0) {
        const std::span<const fsmap> records(&query->fmh_recs[0], query->fmh_entries);
        for (const fsmap& record : records) {
            const Range part = Range{record.fmr_physical, record.fmr_physical + record.fmr_length}.within(range);
            if ((record.fmr_flags & FMR_OF_SPECIAL_OWNER) != 0 && record.fmr_owner != FMR_OWN_UNKNOWN) {
                (record.fmr_owner == FMR_OWN_FREE ? use.free : use.metadata).add(part);
            }
        }
        if ((records.back().fmr_flags & FMR_OF_LAST) != 0 || records.back().fmr_physical >= range.end) {
            return;
        }
        fsmap_advance(query);
    }
}

template <typename Structure>
Structure structureAt(const char* bytes) {
    Structure structure{};
    std::memcpy(&structure, bytes, sizeof structure);
    return structure;
}

/// Moves what lies in this chunk out of `bytes`. On one device, each of its stripes is a whole copy.
void takeChunk(const char* item, std::uint64_t address, ByteSet& bytes, BtrfsPlaces& places) {
    const auto chunk = structureAt<btrfs_chunk>(item);
    for (std::size_t index = 0; index < le16toh(chunk.num_stripes); ++index) {
        const auto stripe =
            structureAt<btrfs_stripe>(item + offsetof(btrfs_chunk, stripe) + index * sizeof chunk.stripe);
        const Range copy{le64toh(stripe.offset), le64toh(stripe.offset) + le64toh(chunk.length)};
        if ((le64toh(chunk.type) & BTRFS_BLOCK_GROUP_DATA) != 0) {
            places.data.addMoved(bytes, copy, address);
        } else {
            places.metadataBytes += bytes.count(copy);
        }
        bytes.remove(copy);
    }
}

} // namespace

SpaceUse askUseOfSpace(int root, const std::string& deviceNumber, const ByteSet& bytes) {
    SpaceUse use;
    for (const Range range : bytes.within()) {
        sortRange(root, encodedDeviceNumber(deviceNumber), range, use);
    }
    return use;
}

Result<BtrfsPlaces> placesInBtrfs(int root, ByteSet bytes) {
    if (btrfs_ioctl_fs_info_args about{}; ::ioctl(root, BTRFS_IOC_FS_INFO, &about) != 0 || about.num_devices != 1) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("This btrfs spans several devices. `btrfs scrub` names its damaged files."));
    }
    BtrfsPlaces places;
    for (const std::uint64_t superblock : {64ULL << 10U, 64ULL << 20U, 256ULL << 30U}) {
        places.metadataBytes += bytes.count({superblock, superblock + 4096});
        bytes.remove({superblock, superblock + 4096});
    }
    for (std::uint64_t next = 0;;) {
        btrfs_ioctl_search_args search{.key = {.tree_id = BTRFS_CHUNK_TREE_OBJECTID,
                                               .min_objectid = BTRFS_FIRST_CHUNK_TREE_OBJECTID,
                                               .max_objectid = BTRFS_FIRST_CHUNK_TREE_OBJECTID,
                                               .min_offset = next,
                                               .max_offset = UINT64_MAX,
                                               .max_transid = UINT64_MAX,
                                               .min_type = BTRFS_CHUNK_ITEM_KEY,
                                               .max_type = BTRFS_CHUNK_ITEM_KEY,
                                               .nr_items = 64}};
        if (::ioctl(root, BTRFS_IOC_TREE_SEARCH, &search) != 0) {
            return errno == EPERM ? fail(ErrorCode::Denied, Message::tr("Only root can ask btrfs where its files lie."))
                                  : failFromErrno(errno, Message::tr("ask btrfs where its files lie"));
        }
        if (search.key.nr_items == 0) {
            places.freeBytes = bytes.count();
            return places;
        }
        const char* at = &search.buf[0];
        for (std::uint32_t index = 0; index < search.key.nr_items; ++index) {
            const auto header = structureAt<btrfs_ioctl_search_header>(at);
            takeChunk(at + sizeof header, header.offset, bytes, places);
            at += sizeof header + header.len;
            next = header.offset + 1;
        }
    }
}

} // namespace fivefold
