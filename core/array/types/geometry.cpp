#include "core/array/types/geometry.h"

#include "core/array/types/layout.h"
#include "core/array/types/rounding.h"

#include <bit>
#include <numeric>

namespace fivefold {
namespace {

/// 16 PiB, so that 254 members still give offsets that fit a signed 64-bit number.
constexpr std::uint64_t kMaxDataLength = std::uint64_t{1} << 54;
constexpr std::uint64_t kSlackDivisor = 1000;

Geometry geometryOf(int dataCount, std::uint64_t stripeCount, std::uint32_t chunkBytes) {
    Geometry geometry{.chunkBytes = chunkBytes, .stripeCount = stripeCount, .groupSizes = {dataCount}};
    const std::uint64_t eighthOfData = geometry.dataLength() / kBlockSize / 8;
    geometry.journalBlocks = static_cast<std::uint32_t>(std::clamp<std::uint64_t>(eighthOfData, 256, 8192));
    return geometry;
}

} // namespace

Range Range::within(Range other) const {
    const std::uint64_t first = std::max(begin, other.begin);
    return {first, std::max(first, std::min(end, other.end))};
}

Result<Geometry> Geometry::forVolume(int dataCount, std::uint64_t volumeBytes, std::uint32_t chunkBytes) {
    FIVEFOLD_TRY(geometryOf(dataCount, 1, chunkBytes).validate());
    if (volumeBytes == 0) {
        return fail(ErrorCode::InvalidArgument, Message::tr("The volume's size must be more than zero."));
    }
    const std::uint64_t stripeBytes = std::uint64_t{chunkBytes} * dataCount;
    Geometry geometry = geometryOf(dataCount, (volumeBytes - 1) / stripeBytes + 1, chunkBytes);
    FIVEFOLD_TRY(geometry.validate());
    return geometry;
}

Result<Geometry> Geometry::forMembers(int dataCount, std::uint64_t memberBytes, std::uint32_t chunkBytes) {
    Geometry best = geometryOf(dataCount, 1, chunkBytes);
    FIVEFOLD_TRY(best.validate());
    if (best.imageBytes() > memberBytes) {
        return fail(ErrorCode::TooSmall,
                    Message::tr("A member needs at least {} bytes, and has {}.", best.imageBytes(), memberBytes));
    }
    for (std::uint64_t tooMany = std::min(memberBytes, kMaxDataLength) / chunkBytes + 1;
         best.stripeCount + 1 < tooMany;) {
        const Geometry trial = geometryOf(dataCount, std::midpoint(best.stripeCount, tooMany), chunkBytes);
        if (trial.imageBytes() <= memberBytes) {
            best = trial;
        } else {
            tooMany = trial.stripeCount;
        }
    }
    return best;
}

Status Geometry::validate() const {
    const auto isCount = [](int count) { return count >= 1 && count <= kMaxDataCount; };
    if (!std::ranges::all_of(groupSizes, isCount) || !isCount(dataCount())) {
        return fail(ErrorCode::InvalidArgument, Message::tr("An array has 1 to {} data members.", kMaxDataCount));
    }
    if (!std::has_single_bit(chunkBytes) || chunkBytes < kBlockSize || chunkBytes > kMaxChunkBytes) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("The chunk size must be a power of two from 4 KiB to 4 MiB, not {}.", chunkBytes));
    }
    if (stripeCount == 0 || stripeCount > kMaxDataLength / chunkBytes) {
        return fail(ErrorCode::InvalidArgument, Message::tr("A member holds from one chunk to 16 PiB."));
    }
    if (journalBlocks < kMinJournalBlocks || journalBlocks > kMaxJournalBlocks) {
        return fail(ErrorCode::InvalidArgument, Message::tr("The journal takes from 64 KiB to 64 MiB of a member."));
    }
    return {};
}

Status Geometry::checkHas(Role role) const {
    if (role.existsWith(dataCount())) {
        return {};
    }
    return fail(ErrorCode::NotFound,
                Message::tr("There is no member {}: this array has D1 to D{} and P1 to P5.", role.name(), dataCount()));
}

int Geometry::dataCount() const {
    return std::accumulate(groupSizes.begin(), groupSizes.end(), 0);
}

std::vector<Group> Geometry::groups() const {
    std::vector<Group> all;
    int firstIndex = 0;
    for (const int size : groupSizes) {
        all.push_back({firstIndex, size, {firstIndex * dataLength(), (firstIndex + size) * dataLength()}});
        firstIndex += size;
    }
    return all;
}

std::uint64_t Geometry::dataOffset() const {
    return Layout(*this).dataOffset();
}

std::uint64_t Geometry::memberBytes() const {
    return Layout(*this).memberBytes();
}

std::uint64_t Geometry::imageBytes() const {
    return roundUp(memberBytes() + memberBytes() / kSlackDivisor, kBlockSize);
}

Range Geometry::blocksOf(Range stripes) const {
    return {stripes.begin * blocksPerChunk(), stripes.end * blocksPerChunk()};
}

Range Geometry::stripesOf(Range blocks) const {
    return {blocks.begin / blocksPerChunk(), divideRoundingUp(blocks.end, blocksPerChunk())};
}

std::uint64_t Geometry::volumeOffset(std::uint64_t block, int index) const {
    int firstIndex = 0;
    auto size = groupSizes.begin();
    for (; firstIndex + *size <= index; ++size) {
        firstIndex += *size;
    }
    const std::uint64_t chunk = block / blocksPerChunk() * *size + (index - firstIndex);
    return firstIndex * dataLength() + chunk * chunkBytes + block % blocksPerChunk() * kBlockSize;
}

} // namespace fivefold
