#pragma once

#include "core/array/checksums/page_copies.h"
#include "core/array/checksums/share_cache.h"
#include "core/array/members/write_access.h"

#include <set>

namespace fivefold {

/// One data member's share of a page.
struct PageShare {
    ShareCache::Share bytes;
    Checksum everyEntry = kChecksumOfZeros; ///< Where there are no bytes: zeros, unknown or contradicted.
};
using ChecksumPage = std::vector<PageShare>; ///< By data member.

/// Keeps the checksum tree's pages on the members, each as a block under the array's parity. Thread-safe.
class PageStore {
public:
    struct Parts {
        const Geometry& geometry;
        const Layout& layout;
        Monitor& monitor;
        Membership& membership;
        MemberIo& io;
        const WriteAccess& access;
    };
    explicit PageStore(const Parts& parts) : parts_(parts) {}

    /// Gives the pages that are worth reading along with those asked for, and those too.
    using Nearby = std::function<std::vector<ChecksumNode>()>;

    /// How many pages a call should be given at most.
    [[nodiscard]] std::size_t mostAtOnce() const;

    /// The shares of these data members, read from them alone. Unset if any cannot be had so. Where one has to be
    /// read, those of the `nearby` pages are read with it, into the cache.
    std::optional<std::vector<ChecksumPage>> readOwn(std::span<const ChecksumNode> nodes, const MemberSet& members,
                                                     const Nearby& nearby = {});
    /// Every data member's share. Decodes and repairs the pages that need it.
    std::vector<ChecksumPage> read(std::span<const ChecksumNode> nodes, const Nearby& nearby = {});

    /// Encodes the pages, whose data shares are in the buffer's slots in order, and writes those that have a place to
    /// every attached member. Not durable until the members are flushed.
    Status write(std::span<const ChecksumNode> nodes, BlockBuffer& buffer);

    /// Has images take the space for both slots of these pages. A checkpoint that found none could not be finished even
    /// by recovery, which would leave the array unable to take the trims that make room.
    Status allocate(std::vector<PagePlace> places);

    enum class Mend {
        No,
        IfItCan, ///< As a read does: a write that fails changes nothing.
        Yes
    };
    /// Reads every member's share of these pages, and counts the bad ones of members that should have had them.
    Status check(std::span<const ChecksumNode> nodes, Mend mend, std::map<Role, std::uint64_t>& badShares);

    /// What a loss would cost: the data members whose share of a page could then not be had.
    struct Rehearsal {
        RoleSet without;
        std::vector<std::pair<Range, RoleSet>> gaps; ///< By the blocks under that page.
    };
    void rehearse(std::span<const ChecksumNode> nodes, Rehearsal& rehearsal) const;

    [[nodiscard]] PageCopies::Parts copyParts() const {
        return {parts_.geometry, parts_.layout, parts_.membership, parts_.io};
    }

private:
    using Ask = PageCopies::Ask;

    bool fillFromCache(std::span<const ChecksumNode> nodes, const MemberSet& members, std::vector<ChecksumPage>& pages);
    void fetchOwn(std::span<const ChecksumNode> nodes, const MemberSet& members);
    ChecksumPage decode(const ChecksumNode& node, Ask ask);
    Status checkCopies(std::span<const ChecksumNode> nodes, Ask ask, Mend mend,
                       std::map<Role, std::uint64_t>& badShares);
    void noteBadShare(Role role, bool isUnreadable, bool isMended);

    Parts parts_;
    ShareCache cache_{parts_.geometry};
    std::mutex mutex_;
    std::set<std::uint64_t> allocated_; ///< Some of the pages that have their space, by the offset of their first slot,
    ActiveSetPtr::weak_type allocatedOn_; ///< on these members.
    RoleSet reported_;                    ///< The observer has been told that these had a bad share.
};

} // namespace fivefold
