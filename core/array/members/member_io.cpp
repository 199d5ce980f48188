#include "core/array/members/member_io.h"

#include <ranges>

namespace fivefold {

void Transfers::read(const ActiveMember& member, std::uint64_t offset, Bytes into) {
    add(member, IoKind::Read, offset, into);
}

void Transfers::write(const ActiveMember& member, std::uint64_t offset, ConstBytes bytes) {
    FIVEFOLD_ASSERT(!bytes.empty());
    FIVEFOLD_ASSERT(offset + bytes.size() <= member.device->info().sizeBytes);
    add(member, IoKind::Write, offset, {const_cast<std::uint8_t*>(bytes.data()), bytes.size()});
}

void Transfers::writeSparsely(const ActiveMember& member, std::uint64_t offset, ConstBytes bytes) {
    if (member.device->info().mayStall) {
        write(member, offset, bytes);
        return;
    }
    const auto isZeroAt = [&](std::size_t at) { return isAllZeros(bytes.subspan(at, kBlockSize)); };
    for (std::size_t begin = 0, end = 0; begin < bytes.size(); begin = end) {
        const bool isZero = isZeroAt(begin);
        for (end = begin + kBlockSize; end < bytes.size() && isZeroAt(end) == isZero;) {
            end += kBlockSize;
        }
        if (isZero) {
            members_.push_back(&member);
            requests_.push_back({member.device, IoKind::Zero, offset + begin, end - begin});
        } else {
            write(member, offset + begin, bytes.subspan(begin, end - begin));
        }
    }
}

void Transfers::discard(const ActiveMember& member, Extent extent) {
    FIVEFOLD_ASSERT(member.isAttached);
    FIVEFOLD_ASSERT(extent.offset >= kLabelSlotBytes);
    members_.push_back(&member);
    requests_.push_back({member.device, IoKind::Discard, extent.offset, extent.length});
}

void Transfers::allocate(const ActiveMember& member, Extent extent) {
    members_.push_back(&member);
    requests_.push_back({member.device, IoKind::Allocate, extent.offset, extent.length});
}

void Transfers::flush(const ActiveMember& member) {
    add(member, IoKind::Flush, 0, {});
}

void Transfers::add(const ActiveMember& member, IoKind kind, std::uint64_t offset, Bytes bytes) {
    FIVEFOLD_ASSERT(offset % kBlockSize == 0);
    FIVEFOLD_ASSERT(bytes.size() % kBlockSize == 0);
    FIVEFOLD_ASSERT(member.device != nullptr);
    if (!members_.empty() && members_.back() == &member) {
        IoRequest& last = requests_.back();
        if (last.kind == kind && last.offset + last.length == offset && last.bytes + last.length == bytes.data()) {
            last.length += bytes.size();
            return;
        }
    }
    members_.push_back(&member);
    requests_.push_back({member.device, kind, offset, bytes.size(), bytes.data()});
}

void MemberIo::attempt(Transfers& transfers) {
    if (isGuarded_) {
        guard_.screen(transfers.members_, transfers.requests_);
    }
    runner_.run(transfers.requests_, transfers.options_);
    if (isGuarded_) {
        guard_.discountWait(transfers.members_, transfers.requests_);
    }
    for (std::size_t at = 0; at < transfers.size(); ++at) {
        noteOutcome(transfers.member(at), transfers.request(at));
    }
    noteDelays(transfers);
    if (std::ranges::any_of(transfers.requests_, &IoRequest::isLate)) {
        collectLateAnswers();
    }
}

void MemberIo::noteOutcome(const ActiveMember& member, const IoRequest& request) {
    monitor_.latencies().note(member.id, request);
    if (request.result && !request.isLate) {
        monitor_.countTransfer(member.role, request.kind == IoKind::Read ? request.length : 0,
                               request.kind == IoKind::Write ? request.length : 0);
    } else if (!request.result && request.result.error().code == ErrorCode::Gone) {
        membership_.reportFault(member.id, Fault::Gone, request.result.error().message,
                                request.took >= monitor_.health().patience());
    }
}

void MemberIo::collectLateAnswers() {
    // A scrub finds any more than these.
    constexpr std::size_t kMostFailedLateReads = 256;
    const ActiveSetPtr active = membership_.active();
    for (const IoRequest& answer : runner_.takeLateAnswers()) {
        const auto member = std::ranges::find(active->members, answer.device, &ActiveMember::device);
        if (member == active->members.end()) {
            continue;
        }
        noteOutcome(*member, answer);
        if (answer.result && answer.took >= leastDelay()) {
            noteDelay(*member, answer.took);
        } else if (!answer.result && answer.result.error().code != ErrorCode::Gone) {
            const Extent extent{answer.offset, answer.length};
            const std::scoped_lock held(mutex_);
            if (failedLateReads_.size() < kMostFailedLateReads && std::ranges::count(failedLateReads_, extent) == 0) {
                failedLateReads_.push_back(extent);
            }
        }
    }
}

std::optional<Extent> MemberIo::takeFailedLateRead() {
    const std::scoped_lock held(mutex_);
    if (failedLateReads_.empty()) {
        return std::nullopt;
    }
    const Extent extent = failedLateReads_.back();
    failedLateReads_.pop_back();
    return extent;
}

/// A member that answers each transfer just in time could still hold up the volume for ever.
void MemberIo::noteDelays(const Transfers& transfers) {
    Clock::Duration total{};
    for (const IoRequest& request : transfers.requests_) {
        total += request.took;
    }
    if (total < leastDelay()) {
        return;
    }
    std::map<const ActiveMember*, Clock::Duration> times;
    for (std::size_t at = 0; at < transfers.size(); ++at) {
        // Only a drive is timed: an image in the page cache is slow when the whole machine is.
        const IoRequest& request = transfers.request(at);
        const bool isGone = !request.result && request.result.error().code == ErrorCode::Gone;
        times[&transfers.member(at)] += request.device->info().mayStall && !isGone ? request.took : Clock::Duration();
    }
    std::vector<Clock::Duration> sorted;
    std::ranges::copy(std::views::values(times), std::back_inserter(sorted));
    std::ranges::sort(sorted);
    // With no peers to compare it with, only the time that it takes to fail counts against a member.
    const bool hasPeers = sorted.size() > 2;
    if (!hasPeers && transfers.request(0).result) {
        return;
    }
    const Clock::Duration usual = hasPeers ? sorted[sorted.size() / 2] : Clock::Duration();
    for (const auto& [member, time] : times) {
        if (time - usual >= std::max(leastDelay(), 3 * usual)) {
            noteDelay(*member, time - usual);
        }
    }
}

void MemberIo::noteDelay(const ActiveMember& member, Clock::Duration delay) {
    if (monitor_.health().noteDelay(member.id, delay) && membership_.canSpare(member.role)) {
        membership_.reportFault(
            member.id, Fault::Gone,
            Message::tr("{} was so slow that it held up the whole array.", member.device->info().path), true);
    }
}

void MemberIo::readAroundBadSectors(Transfers& reads, const BlockHandler& onUnreadable, const BlockHandler& onSkipped) {
    // A drive can take seconds over each bad sector, and they come in runs.
    constexpr std::chrono::milliseconds kMostTimeOnFailures(200);
    attempt(reads);
    for (std::size_t at = 0; at < reads.size(); ++at) {
        const IoRequest& request = reads.request(at);
        if (request.result) {
            continue;
        }
        FIVEFOLD_ASSERT(request.kind == IoKind::Read);
        const ActiveMember& member = reads.member(at);
        bool isWorthRetrying = request.length > kBlockSize && request.result.error().code != ErrorCode::Gone;
        Clock::Duration timeOnFailures = request.took;
        for (std::uint64_t done = 0; done < request.length; done += kBlockSize) {
            if (isWorthRetrying && onSkipped && timeOnFailures > kMostTimeOnFailures) {
                onSkipped(member, request.offset + done);
                continue;
            }
            if (isWorthRetrying) {
                Transfers retry;
                retry.read(member, request.offset + done, {request.bytes + done, kBlockSize});
                attempt(retry);
                if (retry.request(0).result) {
                    continue;
                }
                timeOnFailures += retry.request(0).took;
                isWorthRetrying = std::ranges::count(membership_.active()->members, member.id, &ActiveMember::id) != 0;
            }
            onUnreadable(member, request.offset + done);
        }
    }
}

Status MemberIo::require(Transfers& transfers) {
    attempt(transfers);
    Status status;
    for (std::size_t at = 0; at < transfers.size(); ++at) {
        const IoRequest& request = transfers.request(at);
        FIVEFOLD_ASSERT(request.kind != IoKind::Read);
        FIVEFOLD_ASSERT(transfers.member(at).isAttached);
        if (request.result) {
            continue;
        }
        if (request.result.error().code == ErrorCode::NoSpace) {
            monitor_.health().noteNoSpace(transfers.member(at).id);
        }
        // Whatever its cause, a failed flush may have dropped writes.
        if (request.result.error().code == ErrorCode::NoSpace && request.kind != IoKind::Flush) {
            status = request.result;
            status.error().member = transfers.member(at).role;
            status.error().offset = request.offset;
        } else {
            membership_.reportFault(transfers.member(at).id, Fault::Failed, request.result.error().message);
        }
    }
    return status;
}

std::vector<const ActiveMember*> MemberIo::slowOnesLast(const ActiveSet& active) const {
    std::vector<const ActiveMember*> members;
    std::vector<Uuid> ids;
    for (const ActiveMember& member : active.members) {
        members.push_back(&member);
        ids.push_back(member.id);
    }
    auto latencies = monitor_.latencies().compare(ids, IoKind::Read);
    std::ranges::stable_partition(members,
                                  [&](const ActiveMember* member) { return !latencies[member->id].isFarBehind; });
    return members;
}

void MemberIo::flushAttached() {
    const ActiveSetPtr active = membership_.active();
    Transfers flushes;
    for (const ActiveMember& member : active->members) {
        if (member.isAttached) {
            flushes.flush(member);
        }
    }
    std::ignore = require(flushes); // A flush can only fail its member.
}

} // namespace fivefold
