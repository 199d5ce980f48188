#include "core/array/checksums/page_copies.h"

#include <algorithm>
#include <numeric>

namespace fivefold {

std::vector<std::size_t> storedInOrder(std::span<const ChecksumNode> nodes) {
    std::vector<std::size_t> order(nodes.size());
    std::iota(order.begin(), order.end(), 0);
    std::erase_if(order, [&](std::size_t at) { return !nodes[at].ref.isStored(); });
    std::ranges::stable_sort(order, {}, [&](std::size_t at) { return nodes[at].ref.place; });
    return order;
}

bool mayHold(const ActiveMember& member, const ChecksumNode& node, const Geometry& geometry, const Layout& layout) {
    return node.ref.stamp < member.backlog.missedFrom ||
           geometry.stripesOf(layout.blocksUnder(node.place)).end <= member.backlog.nextStripe;
}

IoRunner::Options withoutTheLate(const ActiveSet& active) {
    const int mostLate = active.hasDrives() ? std::max(kCorrectionBudget - active.lost.size(), 0) : 0;
    return {.mostLate = static_cast<std::size_t>(mostLate), .isPatient = true};
}

PageCopies::PageCopies(const Parts& parts, std::span<const ChecksumNode> nodes, Ask ask)
    : parts_(parts), nodes_(nodes), active_(parts.membership.active()), dataCount_(parts.geometry.dataCount()),
      copies_(static_cast<int>(active_->members.size()), nodes.size()), states_(active_->members.size() * nodes.size()),
      decoded_(dataCount_ + kParityCount, 1), blockDecoder_(parts.geometry.makeDecoder()),
      decoder_(parts.geometry, blockDecoder_) {
    Transfers reads;
    const std::vector<std::size_t> order = storedInOrder(nodes);
    for (const ActiveMember& member : active_->members) {
        for (const std::size_t at : order) {
            if (ask == Ask::Everyone || mayHold(member, nodes[at], parts.geometry, parts.layout)) {
                reads.read(member, nodes[at].offsetIn(parts.layout), copyOf(member, at));
            } else {
                stateOf(member, at) = State::Missed;
            }
        }
    }
    reads.setOptions(ask == Ask::PromptHolders ? withoutTheLate(*active_) : IoRunner::Options());
    const auto mark = [&](const ActiveMember& member, Range offsets, State state) {
        for (const std::size_t at : order) {
            stateOf(member, at) = offsets.contains(nodes[at].offsetIn(parts.layout)) ? state : stateOf(member, at);
        }
    };
    parts.io.readAroundBadSectors(reads, [&](const ActiveMember& member, std::uint64_t offset) {
        mark(member, {offset, offset + 1}, State::Unreadable);
    });
    for (std::size_t at = 0; at < reads.size(); ++at) {
        if (const IoRequest& read = reads.request(at); read.isLate) {
            mark(reads.member(at), {read.offset, read.offset + read.length}, State::Late);
        }
    }
}

bool PageCopies::isAnyUnasked() const {
    return std::ranges::count(states_, State::Late) + std::ranges::count(states_, State::Missed) > 0;
}

ConstBytes PageCopies::shareAsRead(int index, std::size_t at) {
    for (const ActiveMember& member : active_->members) {
        if (member.index == index && stateOf(member, at) == State::Read) {
            return copyOf(member, at);
        }
    }
    return {};
}

ChecksumDecoder::Outcome PageCopies::decode(std::size_t at, const RoleSet& without) {
    const RoleSet lost = rolesWithout(at) | without;
    return decoder_.decode(decoded_.members(0), lost, nodes_[at].ref.checksums);
}

bool PageCopies::decodeBySyndromes(std::size_t at) {
    const RoleSet lost = gather(at, [](const ActiveMember& member) { return member.backlog.empty(); });
    return lost.size() <= kCorrectionBudget &&
           blockDecoder_.decode(decoded_.members(0), kBlockSize, lost.indices(dataCount_)).isReadable();
}

/// Puts the first copy that counts of each role into the block to be decoded. Returns the roles with none.
RoleSet PageCopies::gather(std::size_t at, bool (*counts)(const ActiveMember&)) {
    RoleSet lost = RoleSet::everyone(dataCount_);
    for (const ActiveMember& member : active_->members) {
        if (lost.has(member.role) && stateOf(member, at) == State::Read && counts(member)) {
            lost.remove(member.role);
            std::ranges::copy(copyOf(member, at), decoded_.share(member.index, 0).begin());
        }
    }
    return lost;
}

void PageCopies::planWrite(const ActiveMember& member, std::size_t at, Transfers& writes) const {
    std::ranges::copy(decodedShare(member.index), copyOf(member, at).begin());
    writes.write(member, nodes_[at].offsetIn(parts_.layout), copyOf(member, at));
}

void PageCopies::copyToTargets(std::size_t at, const RoleSet& roles, Transfers& writes) {
    for (const ActiveMember& member : active_->members) {
        if (member.isBeingRebuilt() && roles.has(member.role)) {
            planWrite(member, at, writes);
        }
    }
}

void PageCopies::compare(std::size_t at, Transfers& writes, const std::function<void(Role, bool)>& onBad) {
    const ActiveSetPtr now = parts_.membership.active();
    for (const ActiveMember& member : active_->members) {
        const State state = stateOf(member, at);
        if (!member.isAttached || state == State::Late ||
            (state == State::Read && std::ranges::equal(copyOf(member, at), decodedShare(member.index))) ||
            std::ranges::count(now->members, member.id, &ActiveMember::id) == 0) {
            continue;
        }
        planWrite(member, at, writes);
        if (member.backlog.empty()) {
            onBad(member.role, state == State::Unreadable);
        }
    }
}

} // namespace fivefold
