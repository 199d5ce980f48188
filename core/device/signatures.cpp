#include "core/device/signatures.h"

#include "core/device/aligned_buffer.h"
#include "core/device/descriptor.h"
#include "core/device/forwarding_device.h"

#include <blkid.h>
#include <fcntl.h>
#include <fmt/ranges.h>
#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <mutex>
#include <set>

namespace fivefold {
namespace {

/// Where signatures lie. The deepest is the second header of LUKS2, at 4 MiB.
std::array<Extent, 2> endsOf(const Device& device) {
    const std::uint64_t size = device.info().sizeBytes;
    const std::uint64_t head = std::min<std::uint64_t>(size, 5 << 20);
    const std::uint64_t tail = std::min<std::uint64_t>(size - head, 2 << 20);
    return {{{0, head}, {size - tail, tail}}};
}

std::string probedValue(blkid_probe probe, const char* name) {
    const char* value = nullptr;
    return blkid_probe_lookup_value(probe, name, &value, nullptr) == 0 ? value : "";
}

Message nameSignature(const Signature& signature) {
    if (signature.isPartitionTable) {
        return Message::tr("a partition table ({})", signature.type);
    }
    const std::string details =
        signature.label.empty() ? signature.type : fmt::format("{}, \"{}\"", signature.type, signature.label);
    if (signature.type == "linux_raid_member") {
        return Message::tr("an md RAID member ({})", details);
    }
    return signature.usage == "filesystem" ? Message::tr("a filesystem ({})", details)
                                           : Message::tr("a signature ({})", details);
}

using Probe = std::unique_ptr<blkid_struct_probe, decltype(&blkid_free_probe)>;

Probe probeOf(int descriptor, unsigned sectorBytes) {
    Probe probe(blkid_new_probe(), blkid_free_probe);
    if (!probe || blkid_probe_set_device(probe.get(), descriptor, 0, 0) != 0) {
        return {nullptr, blkid_free_probe};
    }
    blkid_probe_set_sectorsize(probe.get(), sectorBytes);
    blkid_probe_enable_partitions(probe.get(), 1);
    blkid_probe_set_partitions_flags(probe.get(), BLKID_PARTS_MAGIC);
    blkid_probe_set_superblocks_flags(probe.get(), BLKID_SUBLKS_TYPE | BLKID_SUBLKS_LABEL | BLKID_SUBLKS_USAGE |
                                                       BLKID_SUBLKS_BADCSUM | BLKID_SUBLKS_MAGIC);
    return probe;
}

std::vector<Extent> partitionsIn(const Probe& probe) {
    // libblkid counts in units of 512 bytes, whatever the sector's size.
    constexpr std::uint64_t kUnitBytes = 512;
    blkid_partlist list = probe ? blkid_probe_get_partitions(probe.get()) : nullptr;
    std::vector<Extent> partitions;
    for (int index = 0; list != nullptr && index < blkid_partlist_numof_partitions(list); ++index) {
        blkid_partition partition = blkid_partlist_get_partition(list, index);
        partitions.push_back(
            {blkid_partition_get_start(partition) * kUnitBytes, blkid_partition_get_size(partition) * kUnitBytes});
    }
    return partitions;
}

Signature signatureAt(blkid_probe probe) {
    const bool isTable = probedValue(probe, "TYPE").empty();
    std::size_t magicBytes = 0;
    blkid_probe_lookup_value(probe, isTable ? "PTMAGIC" : "SBMAGIC", nullptr, &magicBytes);
    const std::string offset = probedValue(probe, isTable ? "PTMAGIC_OFFSET" : "SBMAGIC_OFFSET");
    return {.type = probedValue(probe, isTable ? "PTTYPE" : "TYPE"),
            .usage = probedValue(probe, "USAGE"),
            .label = probedValue(probe, "LABEL"),
            .isPartitionTable = isTable,
            .magic = {std::strtoull(offset.c_str(), nullptr, 10), magicBytes}};
}

/// Reads only what the image has allocated.
Result<bool> imageIsBlank(Device& device) {
    const Descriptor file(::open(device.info().path.c_str(), O_RDONLY | O_CLOEXEC));
    if (!file) {
        return failFromErrno(errno, Message::tr("open {}", device.info().path));
    }
    const AlignedBuffer buffer(1 << 20);
    for (off_t offset = 0; (offset = ::lseek(file.get(), offset, SEEK_DATA)) >= 0;) {
        const Bytes piece = buffer.bytes().first(std::min(buffer.size(), device.info().sizeBytes - offset));
        FIVEFOLD_TRY(device.read(offset, piece));
        if (!isAllZeros(piece)) {
            return false;
        }
        offset += static_cast<off_t>(buffer.size());
    }
    return errno == ENXIO;
}

class WipingDevice final : public ForwardingDevice {
public:
    using ForwardingDevice::ForwardingDevice;

    Status write(std::uint64_t offset, ConstBytes bytes) override {
        FIVEFOLD_TRY(wipe());
        return inner().write(offset, bytes);
    }

    Status zero(std::uint64_t offset, std::uint64_t length) override {
        FIVEFOLD_TRY(wipe());
        return inner().zero(offset, length);
    }

private:
    Status wipe() {
        const std::lock_guard lock(mutex_);
        if (!isWiped_) {
            for (const Extent end : endsOf(*this)) {
                FIVEFOLD_TRY(inner().zero(end.offset, end.length));
            }
            FIVEFOLD_TRY(inner().flush());
            isWiped_ = true;
        }
        return {};
    }

    std::mutex mutex_;
    bool isWiped_ = false;
};

} // namespace

Result<std::vector<Signature>> findSignatures(const DeviceInfo& device, const std::vector<Sample>& samples) {
    // libblkid wants a descriptor, which a remote member lacks, so it gets a sparse copy.
    const Descriptor copy(::memfd_create("probe", MFD_CLOEXEC));
    if (!copy || ::ftruncate(copy.get(), static_cast<off_t>(device.sizeBytes)) != 0) {
        return failFromErrno(errno, Message::tr("examine {}", device.path));
    }
    for (const auto& [offset, bytes] : samples) {
        for (std::size_t at = 0; at < bytes.size(); at += AlignedBuffer::kAlignment) {
            const ConstBytes page = bytes.subspan(at, std::min(AlignedBuffer::kAlignment, bytes.size() - at));
            if (!isAllZeros(page) &&
                ::pwrite(copy.get(), page.data(), page.size(), static_cast<off_t>(offset + at)) < 0) {
                return failFromErrno(errno, Message::tr("examine {}", device.path));
            }
        }
    }
    std::vector<Signature> found;
    for (const unsigned sectorBytes : {512U, 4096U}) {
        const Probe probe = probeOf(copy.get(), sectorBytes);
        while (probe && blkid_do_probe(probe.get()) == 0) {
            Signature& signature = found.emplace_back(signatureAt(probe.get()));
            if (signature.isPartitionTable) {
                signature.partitions = partitionsIn(probeOf(copy.get(), sectorBytes));
            }
        }
    }
    return found;
}

Result<Message> describeContents(Device& device) {
    std::vector<AlignedBuffer> buffers;
    std::vector<Sample> samples;
    for (const Extent end : endsOf(device)) {
        const Bytes bytes = buffers.emplace_back(end.length).bytes();
        FIVEFOLD_TRY(device.read(end.offset, bytes));
        if (!isAllZeros(bytes)) {
            samples.push_back({end.offset, bytes});
        }
    }
    bool isBlank = samples.empty();
    const Result<std::vector<Signature>> found =
        isBlank ? std::vector<Signature>() : findSignatures(device.info(), samples);
    FIVEFOLD_TRY(found);
    std::vector<Message> names;
    for (const Signature& signature : *found) {
        names.push_back(nameSignature(signature));
    }
    if (!names.empty()) {
        return Message::listOnce(names);
    }
    if (isBlank && device.info().identity.starts_with("file:")) {
        const Result<bool> allZeros = imageIsBlank(device);
        FIVEFOLD_TRY(allZeros);
        isBlank = *allZeros;
    }
    return isBlank ? "" : Message::tr("data of an unknown kind");
}

DevicePtr wipedOnFirstWrite(DevicePtr device) {
    return std::make_shared<WipingDevice>(std::move(device));
}

} // namespace fivefold
