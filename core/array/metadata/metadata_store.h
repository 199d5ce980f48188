#pragma once

#include "core/array/members/member_io.h"

namespace fivefold {

/// Where a piece of metadata lies within each end's area, and how to know a good copy of it.
struct MetadataPlace {
    MetadataOffset offset;
    std::size_t bytes = 0;
    std::uint64_t checksum = 0;
};

/// Keeps pieces of metadata at both ends of every attached member. Thread-safe.
class MetadataStore {
public:
    MetadataStore(const Layout& layout, Membership& membership, MemberIo& io)
        : layout_(layout), membership_(membership), io_(io) {}

    /// The first good copy.
    std::optional<AlignedBuffer> read(const MetadataPlace& place);
    /// Without them, failing to find a copy says nothing about the metadata.
    [[nodiscard]] bool hasEnoughMembers() const { return membership_.active()->survives; }
    /// Not durable until the members are flushed.
    Status write(MetadataOffset offset, ConstBytes bytes);
    /// Rewrites the bad copies on attached members, and says how many there were.
    Result<std::size_t> mend(std::span<const MetadataPlace> places);

private:
    Result<std::size_t> mendTogether(const ActiveSet& active, std::span<const MetadataPlace> places);

    const Layout& layout_;
    Membership& membership_;
    MemberIo& io_;
};

} // namespace fivefold
