#include "core/array/metadata/metadata_store.h"

namespace fivefold {

std::optional<AlignedBuffer> MetadataStore::read(const MetadataPlace& place) {
    const ActiveSetPtr active = membership_.active();
    AlignedBuffer copy(place.bytes);
    for (const End end : kBothEnds) {
        for (const ActiveMember* member : io_.slowOnesLast(*active)) {
            Transfers reads;
            reads.read(*member, layout_.offsetOf(place.offset, end), copy.bytes());
            io_.attempt(reads);
            if (reads.request(0).result && checksumOf(copy.bytes()) == place.checksum) {
                return copy;
            }
        }
    }
    return std::nullopt;
}

Status MetadataStore::write(MetadataOffset offset, ConstBytes bytes) {
    FIVEFOLD_ASSERT(layout_.holds(offset, bytes.size()));
    const ActiveSetPtr active = membership_.active();
    Transfers writes;
    for (const ActiveMember& member : active->members) {
        for (const End end : member.ends) {
            if (member.isAttached) {
                writes.write(member, layout_.offsetOf(offset, end), bytes);
            }
        }
    }
    return io_.require(writes);
}

Result<std::size_t> MetadataStore::mend(std::span<const MetadataPlace> places) {
    constexpr std::size_t kMostCopiesAtOnce = 1024;
    std::size_t mendedCount = 0;
    while (!places.empty()) {
        const ActiveSetPtr active = membership_.active();
        const std::size_t copyCount = kBothEnds.size() * std::max<std::size_t>(active->members.size(), 1);
        const std::size_t count = std::clamp<std::size_t>(kMostCopiesAtOnce / copyCount, 1, places.size());
        const Result<std::size_t> mended = mendTogether(*active, places.first(count));
        FIVEFOLD_TRY(mended);
        mendedCount += *mended;
        places = places.subspan(count);
    }
    return mendedCount;
}

/// Each member is read one end at a time, so that it seeks twice for all the places.
Result<std::size_t> MetadataStore::mendTogether(const ActiveSet& active, std::span<const MetadataPlace> places) {
    std::vector<AlignedBuffer> copies;
    Transfers reads;
    for (const ActiveMember& member : active.members) {
        for (const End end : member.ends) {
            for (const MetadataPlace& place : places.first(member.isAttached ? places.size() : 0)) {
                // The spare bytes keep two copies from lying side by side, and so from being joined into one transfer.
                const Bytes copy = copies.emplace_back(place.bytes + kBlockSize).bytes().first(place.bytes);
                reads.read(member, layout_.offsetOf(place.offset, end), copy);
            }
        }
    }
    FIVEFOLD_ASSERT(reads.size() == copies.size());
    io_.attempt(reads);

    std::size_t mendedCount = 0;
    for (std::size_t placeAt = 0; placeAt < places.size(); ++placeAt) {
        const MetadataPlace& place = places[placeAt];
        ConstBytes good;
        std::vector<std::size_t> bad;
        for (std::size_t at = placeAt; at < reads.size(); at += places.size()) {
            const ConstBytes copy(reads.request(at).bytes, place.bytes);
            if (reads.request(at).result && checksumOf(copy) == place.checksum) {
                good = copy;
            } else {
                bad.push_back(at);
            }
        }
        // A member that is no longer attached may have the last good copy.
        const std::optional<AlignedBuffer> lastGood = good.empty() ? read(place) : std::nullopt;
        good = lastGood ? lastGood->bytes() : good;
        Transfers writes;
        for (const std::size_t at : good.empty() ? std::vector<std::size_t>() : bad) {
            writes.write(reads.member(at), reads.request(at).offset, good);
        }
        FIVEFOLD_TRY(io_.require(writes));
        mendedCount += writes.size();
    }
    return mendedCount;
}

} // namespace fivefold
