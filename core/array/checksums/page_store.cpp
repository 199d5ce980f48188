#include "core/array/checksums/page_store.h"

#include <algorithm>
#include <numeric>

namespace fivefold {
namespace {

/// In order of their offsets, so that neighbours go in one transfer.
std::vector<std::size_t> storedInOrder(std::span<const ChecksumNode> nodes) {
    std::vector<std::size_t> order(nodes.size());
    std::iota(order.begin(), order.end(), 0);
    std::erase_if(order, [&](std::size_t at) { return !nodes[at].ref.isStored(); });
    std::ranges::stable_sort(order, {}, [&](std::size_t at) { return nodes[at].ref.place; });
    return order;
}

bool isUpToDate(const ActiveMember& member) {
    return member.backlog.empty();
}

IoRunner::Options withoutTheLate(const ActiveSet& active) {
    const int mostLate = active.hasDrives() ? std::max(kCorrectionBudget - active.lost.size(), 0) : 0;
    return {.mostLate = static_cast<std::size_t>(mostLate), .isPatient = true};
}

} // namespace

/// What every active member holds of some stored pages.
class PageStore::Copies {
public:
    Copies(PageStore& store, std::span<const ChecksumNode> nodes, Ask ask)
        : store_(store), nodes_(nodes), active_(store.parts_.membership.active()),
          dataCount_(store.parts_.geometry.dataCount()),
          copies_(static_cast<int>(active_->members.size()), nodes.size()),
          states_(active_->members.size() * nodes.size()), decoded_(dataCount_ + kParityCount, 1),
          blockDecoder_(dataCount_), decoder_(dataCount_, blockDecoder_) {
        Transfers reads;
        const std::vector<std::size_t> order = storedInOrder(nodes);
        for (const ActiveMember& member : active_->members) {
            for (const std::size_t at : order) {
                if (ask == Ask::Everyone || store.mayHold(member, nodes[at])) {
                    reads.read(member, store.offsetOf(nodes[at]), copyOf(member, at));
                } else {
                    stateOf(member, at) = State::Missed;
                }
            }
        }
        reads.setOptions(ask == Ask::PromptHolders ? withoutTheLate(*active_) : IoRunner::Options());
        const auto mark = [&](const ActiveMember& member, Range offsets, State state) {
            for (const std::size_t at : order) {
                stateOf(member, at) = offsets.contains(store.offsetOf(nodes[at])) ? state : stateOf(member, at);
            }
        };
        store.parts_.io.readAroundBadSectors(reads, [&](const ActiveMember& member, std::uint64_t offset) {
            mark(member, {offset, offset + 1}, State::Unreadable);
        });
        for (std::size_t at = 0; at < reads.size(); ++at) {
            if (const IoRequest& read = reads.request(at); read.isLate) {
                mark(reads.member(at), {read.offset, read.offset + read.length}, State::Late);
            }
        }
    }

    [[nodiscard]] bool isAnyUnasked() const {
        return std::ranges::count(states_, State::Late) + std::ranges::count(states_, State::Missed) > 0;
    }
    [[nodiscard]] ConstBytes decodedShare(int index) const { return decoded_.share(index, 0); }

    /// The share of a member that missed the page fails as a wrong one does, at the same cost.
    ChecksumDecoder::Outcome decode(std::size_t at) {
        const RoleSet lost = gather(at, [](const ActiveMember&) { return true; });
        return decoder_.decode(decoded_.members(0), lost, nodes_[at].ref.checksums);
    }

    /// Whether the members that are up to date agree on some page, right or not, with a check to spare. That replaces
    /// what decode() left.
    bool decodeBySyndromes(std::size_t at) {
        const RoleSet lost = gather(at, isUpToDate);
        return lost.size() <= kCorrectionBudget &&
               blockDecoder_.decode(decoded_.members(0), kBlockSize, lost.indices(dataCount_)).isReadable();
    }

    /// Plans to give the decoded shares of these roles to the members that are being rebuilt.
    void copyToTargets(std::size_t at, const RoleSet& roles, Transfers& writes) {
        for (const ActiveMember& member : active_->members) {
            if (member.isBeingRebuilt() && roles.has(member.role)) {
                std::ranges::copy(decodedShare(member.index), copyOf(member, at).begin());
                writes.write(member, store_.offsetOf(nodes_[at]), copyOf(member, at));
            }
        }
    }

    /// After a readable decode(): plans to rewrite the shares that differ, and calls `onBad` for those that are their
    /// member's fault.
    void compare(std::size_t at, Transfers& writes, const std::function<void(Role, bool)>& onBad) {
        const ActiveSetPtr now = store_.parts_.membership.active();
        for (const ActiveMember& member : active_->members) {
            const Bytes copy = copyOf(member, at);
            const State state = stateOf(member, at);
            if (!member.isAttached || state == State::Late ||
                (state == State::Read && std::ranges::equal(copy, decodedShare(member.index))) ||
                std::ranges::count(now->members, member.id, &ActiveMember::id) == 0) {
                continue;
            }
            std::ranges::copy(decodedShare(member.index), copy.begin());
            writes.write(member, store_.offsetOf(nodes_[at]), copy);
            if (member.backlog.empty()) {
                onBad(member.role, state == State::Unreadable);
            }
        }
    }

private:
    enum class State { Read, Unreadable, Late, Missed };

    /// Puts the first copy that counts of each role into the block to be decoded. Returns the roles with none.
    RoleSet gather(std::size_t at, bool (*counts)(const ActiveMember&)) {
        RoleSet lost = RoleSet::everyone(dataCount_);
        for (const ActiveMember& member : active_->members) {
            if (lost.has(member.role) && stateOf(member, at) == State::Read && counts(member)) {
                lost.remove(member.role);
                std::ranges::copy(copyOf(member, at), decoded_.share(member.index, 0).begin());
            }
        }
        return lost;
    }

    [[nodiscard]] int numberOf(const ActiveMember& member) const {
        return static_cast<int>(&member - active_->members.data());
    }
    [[nodiscard]] Bytes copyOf(const ActiveMember& member, std::size_t at) const {
        return copies_.share(numberOf(member), at);
    }
    State& stateOf(const ActiveMember& member, std::size_t at) {
        return states_[numberOf(member) * nodes_.size() + at];
    }

    PageStore& store_;
    std::span<const ChecksumNode> nodes_;
    ActiveSetPtr active_;
    int dataCount_;
    BlockBuffer copies_; ///< By place among the active members, since a role may have two.
    std::vector<State> states_;
    BlockBuffer decoded_;
    BlockDecoder blockDecoder_;
    ChecksumDecoder decoder_;
};

std::size_t PageStore::mostAtOnce() const {
    // At 8 + 5, these leaves cover 64 MiB of each member, which takes forty times as long to read as two seeks do.
    constexpr std::size_t kLongestRun = 32;
    return std::clamp<std::size_t>(ShareCache::kCapacity / 2 / parts_.geometry.memberCount(), 1, kLongestRun);
}

std::uint64_t PageStore::offsetOf(const ChecksumNode& node) const {
    return parts_.layout.checksumPageOffset(node.place, node.ref.slot());
}

/// Reading a member that is being rebuilt means waiting for all the writes in its cache.
bool PageStore::mayHold(const ActiveMember& member, const ChecksumNode& node) const {
    return node.ref.stamp < member.backlog.missedFrom ||
           parts_.geometry.stripesOf(parts_.layout.blocksUnder(node.place)).end <= member.backlog.nextStripe;
}

/// False if some share is still to be read.
bool PageStore::fillFromCache(std::span<const ChecksumNode> nodes, const MemberSet& members,
                              std::vector<ChecksumPage>& pages) {
    bool isComplete = true;
    pages.resize(nodes.size(), ChecksumPage(parts_.geometry.dataCount()));
    for (std::size_t at = 0; at < nodes.size(); ++at) {
        for (const int index : members) {
            const Checksum checksum = nodes[at].ref.checksums[index];
            PageShare& share = pages[at][index];
            if (checksum == kChecksumOfZeros || !isKnown(checksum) || !nodes[at].ref.isStored()) {
                share.everyEntry = checksum == kChecksumOfZeros || !isKnown(checksum) ? checksum : kUnknownChecksum;
            } else if (!share.bytes) {
                share = {cache_.find(checksum), kUnknownChecksum};
                isComplete = isComplete && share.bytes;
            }
        }
    }
    return isComplete;
}

/// Puts into the cache whatever it reads and finds right.
void PageStore::fetchOwn(std::span<const ChecksumNode> nodes, const MemberSet& members) {
    const ActiveSetPtr active = parts_.membership.active();
    const std::vector<std::size_t> order = storedInOrder(nodes);
    const AlignedBuffer buffer(order.size() * members.size() * kBlockSize);
    std::vector<Checksum> expected;
    Transfers reads;
    for (const int index : members) {
        const auto member = std::ranges::find(active->members, index, &ActiveMember::index);
        for (const std::size_t at : member == active->members.end() ? std::span<const std::size_t>() : order) {
            const Checksum checksum = nodes[at].ref.checksums[index];
            if (checksum != kChecksumOfZeros && isKnown(checksum) && mayHold(*member, nodes[at]) &&
                !cache_.find(checksum)) {
                reads.read(*member, offsetOf(nodes[at]),
                           buffer.bytes().subspan(expected.size() * kBlockSize, kBlockSize));
                expected.push_back(checksum);
            }
        }
    }
    reads.setOptions(withoutTheLate(*active));
    parts_.io.attempt(reads);
    for (std::size_t at = 0; at < reads.size(); ++at) {
        const IoRequest& read = reads.request(at);
        for (std::size_t done = 0; done < read.length && read.result && !read.isLate; done += kBlockSize) {
            const ConstBytes share(read.bytes + done, kBlockSize);
            const Checksum checksum = expected[(share.data() - buffer.data()) / kBlockSize];
            if (treeChecksumOf(share) == checksum) {
                cache_.add(checksum, share);
            }
        }
    }
}

std::optional<std::vector<ChecksumPage>> PageStore::readOwn(std::span<const ChecksumNode> nodes,
                                                            const MemberSet& members, const Nearby& nearby) {
    std::vector<ChecksumPage> pages;
    if (fillFromCache(nodes, members, pages)) {
        return pages;
    }
    nearby ? fetchOwn(nearby(), members) : fetchOwn(nodes, members);
    return fillFromCache(nodes, members, pages) ? std::optional(std::move(pages)) : std::nullopt;
}

std::vector<ChecksumPage> PageStore::read(std::span<const ChecksumNode> nodes, const Nearby& nearby) {
    const MemberSet everyone = RoleSet::allData(parts_.geometry.dataCount()).indices(parts_.geometry.dataCount());
    if (auto pages = readOwn(nodes, everyone, nearby)) {
        return std::move(*pages);
    }
    // A lost member lacks all the nearby pages too, so they are decoded in one visit.
    if (nearby) {
        std::map<Role, std::uint64_t> badShares;
        std::ignore = checkCopies(nearby(), Ask::PromptHolders, Mend::IfItCan, badShares);
    }
    std::vector<ChecksumPage> pages;
    for (const ChecksumNode& node : nodes) {
        std::vector<ChecksumPage> one;
        pages.push_back(fillFromCache({&node, 1}, everyone, one) ? one.front() : decode(node, Ask::PromptHolders));
    }
    return pages;
}

ChecksumPage PageStore::decode(const ChecksumNode& node, Ask ask) {
    Copies copies(*this, {&node, 1}, ask);
    const auto [result, found] = copies.decode(0);
    if (!result.isReadable() && copies.isAnyUnasked()) {
        return decode(node, Ask::Everyone);
    }
    ChecksumPage page(parts_.geometry.dataCount());
    MemberSet missing;
    for (int index = 0; index < std::ssize(page); ++index) {
        const Checksum checksum = node.ref.checksums[index];
        if (checksum == kChecksumOfZeros || !isKnown(checksum)) {
            page[index].everyEntry = checksum;
        } else if (result.isReadable() || found.verified.has(Role::data(index + 1))) {
            page[index].bytes = cache_.add(checksum, copies.decodedShare(index));
        } else {
            missing.push_back(index);
        }
    }
    const bool isContradicted = !missing.empty() && copies.decodeBySyndromes(0);
    for (const int index : missing) {
        page[index].everyEntry = isContradicted ? kContradictedChecksum : kUnknownChecksum;
    }
    if (result.isReadable()) {
        const bool mayRepair = parts_.access.checkMayRepair().has_value();
        Transfers writes;
        copies.compare(0, writes, [&](Role role, bool isUnreadable) { noteBadShare(role, isUnreadable, mayRepair); });
        if (mayRepair) {
            parts_.io.attempt(writes);
        }
    }
    return page;
}

Status PageStore::check(std::span<const ChecksumNode> nodes, Mend mend, std::map<Role, std::uint64_t>& badShares) {
    return checkCopies(nodes, Ask::Holders, mend, badShares);
}

Status PageStore::checkCopies(std::span<const ChecksumNode> nodes, Ask ask, Mend mend,
                              std::map<Role, std::uint64_t>& badShares) {
    const bool mayRepair = mend != Mend::No && parts_.access.checkMayRepair();
    Copies copies(*this, nodes, ask);
    Transfers writes;
    for (const std::size_t at : storedInOrder(nodes)) {
        if (const auto [result, found] = copies.decode(at); !result.isReadable()) {
            if (ask == Ask::Holders && copies.isAnyUnasked()) {
                FIVEFOLD_TRY(checkCopies(nodes.subspan(at, 1), Ask::Everyone, mend, badShares));
                continue;
            }
            // A page that contradicts its parent must go on doing so, however many members are replaced.
            copies.copyToTargets(at, found.verified, writes);
            if (copies.decodeBySyndromes(at)) {
                copies.copyToTargets(at, RoleSet::everyone(parts_.geometry.dataCount()) - found.verified, writes);
            }
            continue;
        }
        copies.compare(at, writes, [&](Role role, bool isUnreadable) {
            ++badShares[role];
            noteBadShare(role, isUnreadable, mayRepair);
        });
        // The blocks under them are read next.
        for (int index = 0; index < parts_.geometry.dataCount(); ++index) {
            if (const Checksum checksum = nodes[at].ref.checksums[index]; isKnown(checksum)) {
                cache_.add(checksum, copies.decodedShare(index));
            }
        }
    }
    if (mayRepair && mend == Mend::IfItCan) {
        parts_.io.attempt(writes);
    }
    return mayRepair && mend == Mend::Yes ? parts_.io.require(writes) : Status();
}

Status PageStore::write(std::span<const ChecksumNode> nodes, BlockBuffer& buffer) {
    BlockDecoder(parts_.geometry.dataCount()).encode(buffer.members(0), nodes.size() * kBlockSize);
    const std::vector<std::size_t> order = storedInOrder(nodes);
    const ActiveSetPtr active = parts_.membership.active();
    Transfers writes;
    for (const ActiveMember& member : active->members) {
        for (const std::size_t at : order) {
            if (member.isAttached) {
                writes.write(member, offsetOf(nodes[at]), buffer.share(member.index, at));
            }
        }
    }
    for (const std::size_t at : order) {
        for (int index = 0; index < parts_.geometry.dataCount(); ++index) {
            cache_.add(nodes[at].ref.checksums[index], buffer.share(index, at));
        }
    }
    return parts_.io.require(writes);
}

Status PageStore::allocate(std::vector<PagePlace> places) {
    constexpr std::size_t kMostRemembered = 16384;
    const ActiveSetPtr active = parts_.membership.active();
    const auto keyOf = [&](PagePlace place) { return parts_.layout.checksumPageOffset(place, 0); };
    std::unique_lock held(mutex_);
    if (allocatedOn_.lock() != active || allocated_.size() > kMostRemembered) {
        allocated_.clear();
        allocatedOn_ = active;
    }
    std::erase_if(places, [&](PagePlace place) { return allocated_.contains(keyOf(place)); });
    held.unlock();
    Transfers requests;
    for (const ActiveMember& member : active->members) {
        if (!member.isAttached || member.device->info().mayStall) {
            continue;
        }
        for (const PagePlace place : places) {
            requests.allocate(member, {parts_.layout.checksumPageOffset(place, 0), kBlockSize});
            requests.allocate(member, {parts_.layout.checksumPageOffset(place, 1), kBlockSize});
        }
    }
    FIVEFOLD_TRY(requests.size() == 0 ? Status() : parts_.io.require(requests));
    held.lock();
    std::ranges::transform(places, std::inserter(allocated_, allocated_.end()), keyOf);
    return {};
}

void PageStore::noteBadShare(Role role, bool isUnreadable, bool isMended) {
    parts_.monitor.countBadShare(role, isUnreadable);
    std::unique_lock held(mutex_);
    const bool isNews = isMended && !reported_.has(role);
    if (isNews) {
        reported_.add(role);
        held.unlock();
        parts_.monitor.notice(NoticeKind::MetadataMended, role,
                              isUnreadable
                                  ? Message::tr("A page of checksums on {} could not be read, and was rewritten.", role)
                                  : Message::tr("A page of checksums on {} was wrong, and was rewritten.", role));
    }
}

} // namespace fivefold
