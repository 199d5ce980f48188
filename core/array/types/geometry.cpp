#include "core/array/types/geometry.h"

#include "core/array/types/layout.h"
#include "core/array/types/rounding.h"

#include <bit>
#include <numeric>

namespace fivefold {
namespace {

/// 16 PiB, or 4 PiB in a wide array, so that the volume's offsets fit a signed 64-bit number.
std::uint64_t mostDataLengthOf(const Geometry& geometry) {
    return std::uint64_t{1} << (geometry.isWide() ? 52 : 54);
}
constexpr std::uint64_t kSlackDivisor = 1000;

Geometry geometryOf(int dataCount, std::uint64_t stripeCount, std::uint32_t chunkBytes, Checksums checksums,
                    int fieldBits) {
    Geometry geometry{.chunkBytes = chunkBytes,
                      .stripeCount = stripeCount,
                      .groupSizes = {dataCount},
                      .hasChecksums = checksums == Checksums::With,
                      .fieldBits = fieldBits};
    const std::uint64_t eighthOfData = geometry.dataLength() / kBlockSize / 8;
    geometry.journalBlocks = static_cast<std::uint32_t>(std::clamp<std::uint64_t>(eighthOfData, 256, 8192));
    return geometry;
}

/// The largest shape that fits the members. `shapeOf` takes a count of stripes, and one stripe must fit.
template <typename ShapeOf>
Geometry largestWithin(std::uint64_t memberBytes, std::uint32_t chunkBytes, ShapeOf shapeOf) {
    std::uint64_t fitting = 1;
    const std::uint64_t mostDataLength = mostDataLengthOf(shapeOf(1));
    for (std::uint64_t tooMany = std::min(memberBytes, mostDataLength) / chunkBytes + 1; fitting + 1 < tooMany;) {
        const std::uint64_t count = std::midpoint(fitting, tooMany);
        const Geometry trial = shapeOf(count);
        (trial.dataLength() <= mostDataLength && trial.imageBytes() <= memberBytes ? fitting : tooMany) = count;
    }
    return shapeOf(fitting);
}

Geometry withSegment(Geometry geometry, std::uint64_t stripeCount) {
    const std::uint64_t oldEnd = geometry.stripeCount;
    geometry.expansions.push_back({{oldEnd, oldEnd}, static_cast<int>(geometry.groupSizes.size())});
    Range& gap = geometry.expansions.back().gap;
    // The metadata in the gap covers the gap too, so its size is found by trial.
    while (true) {
        geometry.stripeCount = gap.end + stripeCount;
        const std::uint64_t needed =
            divideRoundingUp(Layout(geometry).bytesBefore(geometry.expansions.size()), geometry.chunkBytes);
        if (needed <= gap.size()) {
            return geometry;
        }
        gap.end = gap.begin + needed;
    }
}

bool hasSoundExpansions(const Geometry& geometry) {
    std::uint64_t segmentStart = 0;
    int groupCount = 1;
    for (const Expansion& expansion : geometry.expansions) {
        if (expansion.gap.begin <= segmentStart || expansion.gap.empty() || expansion.gap.end >= geometry.stripeCount ||
            expansion.groupCount < groupCount || expansion.groupCount > std::ssize(geometry.groupSizes)) {
            return false;
        }
        segmentStart = expansion.gap.end;
        groupCount = expansion.groupCount;
    }
    const Layout layout(geometry);
    for (std::size_t at = 0; at < geometry.expansions.size(); ++at) {
        if (layout.bytesBefore(at + 1) > geometry.expansions[at].gap.size() * geometry.chunkBytes) {
            return false;
        }
    }
    return true;
}

} // namespace

Range Range::within(Range other) const {
    const std::uint64_t first = std::max(begin, other.begin);
    return {first, std::max(first, std::min(end, other.end))};
}

Result<Geometry> Geometry::forVolume(int dataCount, std::uint64_t volumeBytes, std::uint32_t chunkBytes,
                                     Checksums checksums, int fieldBits) {
    FIVEFOLD_TRY(geometryOf(dataCount, 1, chunkBytes, checksums, fieldBits).validate());
    if (volumeBytes == 0) {
        return fail(ErrorCode::InvalidArgument, Message::tr("The volume's size must be more than zero."));
    }
    const std::uint64_t stripeBytes = std::uint64_t{chunkBytes} * dataCount;
    Geometry geometry = geometryOf(dataCount, (volumeBytes - 1) / stripeBytes + 1, chunkBytes, checksums, fieldBits);
    FIVEFOLD_TRY(geometry.validate());
    return geometry;
}

Result<Geometry> Geometry::forMembers(int dataCount, std::uint64_t memberBytes, std::uint32_t chunkBytes,
                                      Checksums checksums, int fieldBits) {
    const auto shapeOf = [&](std::uint64_t count) {
        return geometryOf(dataCount, count, chunkBytes, checksums, fieldBits);
    };
    FIVEFOLD_TRY(shapeOf(1).validate());
    if (const std::uint64_t least = shapeOf(1).imageBytes(); least > memberBytes) {
        return fail(ErrorCode::TooSmall,
                    Message::tr("A member needs at least {} bytes, and has {}.", least, memberBytes));
    }
    return largestWithin(memberBytes, chunkBytes, shapeOf);
}

Status Geometry::checkMayExpand() const {
    if (!hasChecksums) {
        return fail(
            ErrorCode::InvalidArgument,
            Message::tr("An array without checksums (format 1) cannot be expanded. It can grow by more members."));
    }
    if (expansions.size() >= kMaxExpansions) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("An array can be expanded at most {} times.", kMaxExpansions));
    }
    return {};
}

Result<Geometry> Geometry::expandedTo(std::uint64_t memberBytes) const {
    FIVEFOLD_TRY(checkMayExpand());
    const auto shapeOf = [&](std::uint64_t count) { return withSegment(*this, count); };
    if (const std::uint64_t least = shapeOf(1).imageBytes(); least > memberBytes) {
        return fail(ErrorCode::TooSmall,
                    Message::tr("To expand the array, every member needs at least {} bytes.", least));
    }
    Geometry expanded = largestWithin(memberBytes, chunkBytes, shapeOf);
    FIVEFOLD_TRY(expanded.validate());
    return expanded;
}

Status Geometry::validate() const {
    if (fieldBits != 8 && !isWide()) {
        return fail(ErrorCode::InvalidArgument, Message::tr("An array's field has 8 or 16 bits, not {}.", fieldBits));
    }
    if (isWide() && !hasChecksums) {
        return fail(
            ErrorCode::InvalidArgument,
            Message::tr(
                "An array over GF(2^16), which is needed for more than {} data members, always keeps checksums.",
                kMaxNarrowDataCount));
    }
    const auto isCount = [&](int count) { return count >= 1 && count <= mostDataCount(); };
    if (!std::ranges::all_of(groupSizes, isCount) || !isCount(dataCount())) {
        return fail(
            ErrorCode::InvalidArgument,
            Message::tr("An array whose field has {} bits has 1 to {} data members.", fieldBits, mostDataCount()));
    }
    if (!std::has_single_bit(chunkBytes) || chunkBytes < kBlockSize || chunkBytes > kMaxChunkBytes) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("The chunk size must be a power of two from 4 KiB to 4 MiB, not {}.", chunkBytes));
    }
    if (stripeCount == 0 || stripeCount > mostDataLengthOf(*this) / chunkBytes) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("A member holds from one chunk to {} PiB.", mostDataLengthOf(*this) >> 50));
    }
    if (journalBlocks < kMinJournalBlocks || journalBlocks > kMaxJournalBlocks) {
        return fail(ErrorCode::InvalidArgument, Message::tr("The journal takes from 64 KiB to 64 MiB of a member."));
    }
    if (!expansions.empty() && (!hasChecksums || expansions.size() > kMaxExpansions || !hasSoundExpansions(*this))) {
        return fail(ErrorCode::InvalidArgument, Message::tr("The array's expansions do not fit its shape."));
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
    const std::vector<Range> runs = segments();
    std::vector<Group> all;
    const auto add = [&](int firstIndex, int count, Range stripes) {
        const std::uint64_t begin = all.empty() ? 0 : all.back().volume.end;
        all.push_back({firstIndex, count, {begin, begin + stripes.size() * chunkBytes * count}, stripes});
    };
    int memberCount = 0;
    std::size_t segmentCount = 1;
    for (int group = 0; group < std::ssize(groupSizes); ++group) {
        for (const Range stripes : std::span(runs).first(segmentCount)) {
            add(memberCount, groupSizes[group], stripes);
        }
        memberCount += groupSizes[group];
        for (; segmentCount < runs.size() && expansions[segmentCount - 1].groupCount == group + 1; ++segmentCount) {
            add(0, memberCount, runs[segmentCount]);
        }
    }
    return all;
}

std::vector<Range> Geometry::segments() const {
    std::vector<Range> runs{allStripes()};
    for (const Expansion& expansion : expansions) {
        runs.back().end = expansion.gap.begin;
        runs.push_back({expansion.gap.end, stripeCount});
    }
    return runs;
}

bool Geometry::holdsVolume(Range stripes) const {
    return stripes.end <= stripeCount &&
           std::ranges::all_of(expansions, [&](const Expansion& each) { return each.gap.within(stripes).empty(); });
}

std::uint64_t Geometry::usableLength() const {
    std::uint64_t stripes = stripeCount;
    for (const Expansion& expansion : expansions) {
        stripes -= expansion.gap.size();
    }
    return stripes * chunkBytes;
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
    const std::uint64_t stripe = block / blocksPerChunk();
    const std::vector<Group> all = groups();
    const auto group = std::ranges::find_if(all, [&](const Group& each) {
        return each.stripes.contains(stripe) && each.firstIndex <= index && index < each.firstIndex + each.dataCount;
    });
    FIVEFOLD_ASSERT(group != all.end());
    const std::uint64_t chunk = (stripe - group->stripes.begin) * group->dataCount + (index - group->firstIndex);
    return group->volume.begin + chunk * chunkBytes + block % blocksPerChunk() * kBlockSize;
}

} // namespace fivefold
