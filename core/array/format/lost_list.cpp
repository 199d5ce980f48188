#include "core/array/format/lost_list.h"

#include "core/array/types/layout.h"

namespace fivefold {
namespace {

constexpr std::string_view kLostListMagic = "5FLB";

struct StoredLostRun {
    using Mask =
        std::array<std::uint8_t, divideRoundingUp(kMaxMemberCount, 8)>; ///< Stored only as far as the array needs.
    Range blocks;
    Mask data{};
    Mask unrebuilt{};
};

template <typename Archive, typename Runs>
void describeLostList(Archive& archive, Runs& runs, std::size_t limit, const Geometry& geometry) {
    archive.magic(kLostListMagic);
    archive.list(runs, limit, [&](auto& run) {
        archive.field(run.blocks.begin);
        archive.field(run.blocks.end);
        for (auto* mask : {&run.data, &run.unrebuilt}) {
            for (auto& byte : std::span(*mask).first(roleMaskBytes(geometry))) {
                archive.field(byte);
            }
        }
    });
}

StoredLostRun::Mask maskOf(const RoleSet& set, const Geometry& geometry) {
    StoredLostRun::Mask mask{};
    for (const Role role : set.roles()) {
        const int slot = storedSlotOf(role, geometry);
        mask[slot / 8] |= static_cast<std::uint8_t>(1U << (slot % 8));
    }
    return mask;
}

RoleSet rolesInMask(const StoredLostRun::Mask& mask, const Geometry& geometry) {
    RoleSet set;
    for (const Role role : RoleSet::everyone(geometry.dataCount()).roles()) {
        if (const int slot = storedSlotOf(role, geometry); (mask[slot / 8] >> (slot % 8) & 1) != 0) {
            set.add(role);
        }
    }
    return set;
}

} // namespace

AlignedBuffer encodeLostList(const LostList& list, const Geometry& geometry) {
    std::vector<StoredLostRun> runs;
    for (const auto& [blocks, loss] : list.runs()) {
        runs.push_back({blocks, maskOf(loss.data, geometry), maskOf(loss.unrebuilt, geometry)});
    }
    ByteWriter writer;
    describeLostList(writer, runs, runs.size(), geometry);
    return AlignedBuffer::padded(writer.bytes());
}

std::optional<LostList> decodeLostList(ConstBytes bytes, const Geometry& geometry) {
    ByteReader reader(bytes);
    std::vector<StoredLostRun> runs;
    describeLostList(reader, runs, bytes.size() / lostRunBytes(geometry), geometry);
    if (!reader.isGood()) {
        return std::nullopt;
    }
    LostList list;
    for (const StoredLostRun& run : runs) {
        if (run.blocks.empty() || run.blocks.end > geometry.dataLength() / kBlockSize) {
            return std::nullopt;
        }
        list.assign(run.blocks,
                    {rolesInMask(run.data, geometry) - RoleSet::allParity(), rolesInMask(run.unrebuilt, geometry)});
    }
    return list;
}

} // namespace fivefold
