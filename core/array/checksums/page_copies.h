#pragma once

#include "core/array/members/member_io.h"
#include "core/array/slices/checksum_decoder.h"

namespace fivefold {

/// A page of the checksum tree, together with what its parent knows of it.
struct ChecksumNode {
    PagePlace place;
    ChecksumRef ref;

    [[nodiscard]] std::uint64_t offsetIn(const Layout& layout) const {
        return layout.checksumPageOffset(place, ref.slot());
    }
};

/// The positions of those that are stored, in order of their offsets, so that neighbours go in one transfer.
std::vector<std::size_t> storedInOrder(std::span<const ChecksumNode> nodes);
/// False where the member has missed the page. Reading a rebuild's target means waiting for all the writes in its
/// cache.
bool mayHold(const ActiveMember& member, const ChecksumNode& node, const Geometry& geometry, const Layout& layout);
IoRunner::Options withoutTheLate(const ActiveSet& active);

/// What the active members hold of some pages, which it reads at once. The calls take a position among those pages.
/// For one thread at a time.
class PageCopies {
public:
    struct Parts {
        const Geometry& geometry;
        const Layout& layout;
        const Membership& membership;
        MemberIo& io;
    };
    enum class Ask {
        Everyone,
        Holders,      ///< Those that mayHold() the page.
        PromptHolders ///< And of those, not the late ones.
    };
    PageCopies(const Parts& parts, std::span<const ChecksumNode> nodes, Ask ask);

    [[nodiscard]] bool isAnyUnasked() const;
    [[nodiscard]] ConstBytes decodedShare(int index) const { return decoded_.share(index, 0); }

    /// Empty where no active member of that role gave one.
    [[nodiscard]] ConstBytes shareAsRead(int index, std::size_t at);
    [[nodiscard]] RoleSet rolesWithout(std::size_t at) {
        return gather(at, [](const ActiveMember&) { return true; });
    }

    /// The share of a member that missed the page fails as a wrong one does, at the same cost.
    ChecksumDecoder::Outcome decode(std::size_t at, const RoleSet& without = {});
    /// Whether the members that are up to date agree on some page, right or not, with a check to spare. That replaces
    /// what decode() left.
    bool decodeBySyndromes(std::size_t at);

    /// Plans to give the decoded shares of these roles to the members that are being rebuilt.
    void copyToTargets(std::size_t at, const RoleSet& roles, Transfers& writes);
    /// After a readable decode(): plans to rewrite the shares that differ, and calls `onBad` for those that are their
    /// member's fault.
    void compare(std::size_t at, Transfers& writes, const std::function<void(Role, bool isUnreadable)>& onBad);

private:
    enum class State { Read, Unreadable, Late, Missed };

    RoleSet gather(std::size_t at, bool (*counts)(const ActiveMember&));
    void planWrite(const ActiveMember& member, std::size_t at, Transfers& writes) const;
    [[nodiscard]] int numberOf(const ActiveMember& member) const {
        return static_cast<int>(&member - active_->members.data());
    }
    [[nodiscard]] Bytes copyOf(const ActiveMember& member, std::size_t at) const {
        return copies_.share(numberOf(member), at);
    }
    State& stateOf(const ActiveMember& member, std::size_t at) {
        return states_[numberOf(member) * nodes_.size() + at];
    }

    Parts parts_;
    std::span<const ChecksumNode> nodes_;
    ActiveSetPtr active_;
    int dataCount_;
    BlockBuffer copies_; ///< By place among the active members, since a role may have two.
    std::vector<State> states_;
    BlockBuffer decoded_;
    BlockDecoder blockDecoder_;
    ChecksumDecoder decoder_;
};

} // namespace fivefold
