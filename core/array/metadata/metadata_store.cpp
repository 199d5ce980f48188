#include "core/array/metadata/metadata_store.h"

namespace fivefold {

std::optional<AlignedBuffer> MetadataStore::read(const MetadataPlace& place) {
    const ActiveSetPtr active = membership_.active();
    AlignedBuffer copy(place.bytes);
    for (const End end : kBothEnds) {
        for (const ActiveMember* member : io_.slowOnesLast(*active)) {
            Transfers reads;
            reads.read(*member, layout_.metadataOffset(end) + place.offset, copy.bytes());
            io_.attempt(reads);
            if (reads.request(0).result && checksumOf(copy.bytes()) == place.checksum) {
                return copy;
            }
        }
    }
    return std::nullopt;
}

Status MetadataStore::write(std::uint64_t offset, ConstBytes bytes) {
    FIVEFOLD_ASSERT(layout_.metadataOffset(End::Front) + offset + bytes.size() <= layout_.journalOffset());
    const ActiveSetPtr active = membership_.active();
    Transfers writes;
    for (const ActiveMember& member : active->members) {
        for (const End end : member.ends) {
            if (member.isAttached) {
                writes.write(member, layout_.metadataOffset(end) + offset, bytes);
            }
        }
    }
    return io_.require(writes);
}

Result<std::size_t> MetadataStore::mend(const MetadataPlace& place) {
    const std::optional<AlignedBuffer> good = read(place);
    if (!good) {
        return 0;
    }
    const ActiveSetPtr active = membership_.active();
    std::vector<AlignedBuffer> copies;
    Transfers reads;
    for (const ActiveMember& member : active->members) {
        for (const End end : member.ends) {
            if (member.isAttached) {
                reads.read(member, layout_.metadataOffset(end) + place.offset,
                           copies.emplace_back(place.bytes).bytes());
            }
        }
    }
    io_.attempt(reads);

    Transfers writes;
    for (std::size_t at = 0; at < reads.size(); ++at) {
        const IoRequest& request = reads.request(at);
        if (!request.result || checksumOf({request.bytes, place.bytes}) != place.checksum) {
            writes.write(reads.member(at), request.offset, good->bytes());
        }
    }
    FIVEFOLD_TRY(io_.require(writes));
    return writes.size();
}

} // namespace fivefold
