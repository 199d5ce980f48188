#include "core/array/format/checksum_page.h"

#include <bit>
#include <cstring>

namespace fivefold {
namespace {

static_assert(kChecksumsPerLeaf * sizeof(Checksum) == kBlockSize);
static_assert(kChecksumChildrenPerPage * 2 == kChecksumsPerLeaf);

std::uint64_t littleEndian(std::uint64_t word) {
    return std::endian::native == std::endian::little ? word : std::byteswap(word);
}

} // namespace

Checksum treeChecksum(std::uint64_t plainChecksum) {
    static const std::uint64_t ofZeros = checksumOf(std::vector<std::uint8_t>(kBlockSize));
    const Checksum checksum = plainChecksum ^ ofZeros;
    return isKnown(checksum) ? checksum : kContradictedChecksum + 1;
}

Checksum checksumIn(ConstBytes leafShare, std::size_t at) {
    Checksum stored = 0;
    std::memcpy(&stored, leafShare.subspan(at * sizeof stored, sizeof stored).data(), sizeof stored);
    return littleEndian(stored);
}

void putChecksum(Bytes leafShare, std::size_t at, Checksum checksum) {
    const Checksum stored = littleEndian(checksum);
    std::memcpy(leafShare.subspan(at * sizeof stored, sizeof stored).data(), &stored, sizeof stored);
}

void readChildRef(ConstBytes share, std::size_t child, int index, ChecksumRef& ref) {
    ref.checksums[index] = checksumIn(share, 2 * child);
    if (const std::uint64_t word = checksumIn(share, 2 * child + 1); word != 0) {
        ref.stamp = static_cast<Stamp>(word);
        ref.place = static_cast<std::uint32_t>(word >> 32);
    }
}

void putChildRef(Bytes share, std::size_t child, int index, const ChecksumRef& ref) {
    putChecksum(share, 2 * child, ref.checksums[index]);
    putChecksum(share, 2 * child + 1, std::uint64_t{ref.place} << 32 | ref.stamp);
}

} // namespace fivefold
