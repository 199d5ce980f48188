#include "core/array/format/lost_list.h"

#include "core/array/types/layout.h"

namespace fivefold {
namespace {

constexpr std::string_view kLostListMagic = "5FLB";

struct StoredLostRun {
    using Mask = std::array<std::uint8_t, divideRoundingUp(kMaxMemberCount, 8)>;
    Range blocks;
    Mask data{};
    Mask unrebuilt{};
};
static_assert(2 * sizeof(std::uint64_t) + 2 * sizeof(StoredLostRun::Mask) == kLostRunBytes);

template <typename Archive, typename Runs>
void describeLostList(Archive& archive, Runs& runs, std::size_t limit) {
    archive.magic(kLostListMagic);
    archive.list(runs, limit, [&](auto& run) {
        archive.field(run.blocks.begin);
        archive.field(run.blocks.end);
        for (auto* mask : {&run.data, &run.unrebuilt}) {
            for (auto& byte : *mask) {
                archive.field(byte);
            }
        }
    });
}

StoredLostRun::Mask maskOf(const RoleSet& set) {
    StoredLostRun::Mask mask{};
    for (const Role role : set.roles()) {
        mask[slotOf(role) / 8] |= static_cast<std::uint8_t>(1U << (slotOf(role) % 8));
    }
    return mask;
}

RoleSet rolesInMask(const StoredLostRun::Mask& mask, int dataCount) {
    RoleSet set;
    for (int index = 0; index < dataCount + kParityCount; ++index) {
        const Role role = Role::at(index, dataCount);
        if ((mask[slotOf(role) / 8] >> (slotOf(role) % 8) & 1) != 0) {
            set.add(role);
        }
    }
    return set;
}

} // namespace

AlignedBuffer encodeLostList(const LostList& list) {
    std::vector<StoredLostRun> runs;
    for (const auto& [blocks, loss] : list.runs()) {
        runs.push_back({blocks, maskOf(loss.data), maskOf(loss.unrebuilt)});
    }
    ByteWriter writer;
    describeLostList(writer, runs, runs.size());
    return AlignedBuffer::padded(writer.bytes());
}

std::optional<LostList> decodeLostList(ConstBytes bytes, const Geometry& geometry) {
    ByteReader reader(bytes);
    std::vector<StoredLostRun> runs;
    describeLostList(reader, runs, bytes.size() / kLostRunBytes);
    if (!reader.isGood()) {
        return std::nullopt;
    }
    LostList list;
    for (const StoredLostRun& run : runs) {
        if (run.blocks.empty() || run.blocks.end > geometry.dataLength() / kBlockSize) {
            return std::nullopt;
        }
        list.assign(run.blocks, {rolesInMask(run.data, geometry.dataCount()) - RoleSet::allParity(),
                                 rolesInMask(run.unrebuilt, geometry.dataCount())});
    }
    return list;
}

} // namespace fivefold
