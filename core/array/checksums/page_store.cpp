#include "core/array/checksums/page_store.h"

#include <algorithm>

namespace fivefold {

std::size_t PageStore::mostAtOnce() const {
    // At 8 + 5, these leaves cover 64 MiB of each member, which takes forty times as long to read as two seeks do.
    constexpr std::size_t kLongestRun = 32;
    return std::clamp<std::size_t>(ShareCache::capacityFor(parts_.geometry) / 2 / parts_.geometry.memberCount(), 1,
                                   kLongestRun);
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
            if (checksum != kChecksumOfZeros && isKnown(checksum) &&
                mayHold(*member, nodes[at], parts_.geometry, parts_.layout) && !cache_.find(checksum)) {
                reads.read(*member, nodes[at].offsetIn(parts_.layout),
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
    PageCopies copies(copyParts(), {&node, 1}, ask);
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

void PageStore::rehearse(std::span<const ChecksumNode> nodes, Rehearsal& rehearsal) const {
    PageCopies copies(copyParts(), nodes, Ask::Everyone);
    for (const std::size_t at : storedInOrder(nodes)) {
        if (const auto [result, found] = copies.decode(at, rehearsal.without); !result.isReadable()) {
            rehearsal.gaps.emplace_back(parts_.layout.blocksUnder(nodes[at].place),
                                        RoleSet::allData(parts_.geometry.dataCount()) - found.verified);
        }
    }
}

Status PageStore::checkCopies(std::span<const ChecksumNode> nodes, Ask ask, Mend mend,
                              std::map<Role, std::uint64_t>& badShares) {
    const bool mayRepair = mend != Mend::No && parts_.access.checkMayRepair();
    PageCopies copies(copyParts(), nodes, ask);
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
    parts_.geometry.makeDecoder().encode(buffer.members(0), nodes.size() * kBlockSize);
    const std::vector<std::size_t> order = storedInOrder(nodes);
    const ActiveSetPtr active = parts_.membership.active();
    Transfers writes;
    for (const ActiveMember& member : active->members) {
        for (const std::size_t at : order) {
            if (member.isAttached) {
                writes.write(member, nodes[at].offsetIn(parts_.layout), buffer.share(member.index, at));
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
