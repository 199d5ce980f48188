#include "core/array/members/member_io.h"

#include <fmt/format.h>

#include <ranges>

namespace fivefold {

void Transfers::read(const Seat& seat, std::uint64_t offset, Bytes into) {
    add(seat, IoKind::Read, offset, into);
}

void Transfers::write(const Seat& seat, std::uint64_t offset, ConstBytes bytes) {
    add(seat, IoKind::Write, offset, {const_cast<std::uint8_t*>(bytes.data()), bytes.size()});
}

void Transfers::discard(const Seat& seat, Extent extent) {
    seats_.push_back(&seat);
    requests_.push_back({seat.device, IoKind::Discard, extent.offset, extent.length});
}

void Transfers::flush(const Seat& seat) {
    add(seat, IoKind::Flush, 0, {});
}

void Transfers::add(const Seat& seat, IoKind kind, std::uint64_t offset, Bytes bytes) {
    if (!seats_.empty() && seats_.back() == &seat) {
        IoRequest& last = requests_.back();
        if (last.kind == kind && last.offset + last.length == offset && last.bytes + last.length == bytes.data()) {
            last.length += bytes.size();
            return;
        }
    }
    seats_.push_back(&seat);
    requests_.push_back({seat.device, kind, offset, bytes.size(), bytes.data()});
}

void MemberIo::attempt(Transfers& transfers) {
    if (isGuarded_) {
        guard_.screen(transfers.seats_, transfers.requests_);
    }
    runner_.run(transfers.requests_);
    for (std::size_t at = 0; at < transfers.size(); ++at) {
        const IoRequest& request = transfers.request(at);
        if (request.result) {
            monitor_.countTransfer(transfers.seat(at).role, request.kind == IoKind::Read ? request.length : 0,
                                   request.kind == IoKind::Write ? request.length : 0);
        } else if (request.result.error().code == ErrorCode::Gone) {
            membership_.reportFault(transfers.seat(at).id, Fault::Gone, request.result.error().message,
                                    request.took >= monitor_.health().patience());
        }
    }
    noteDelays(transfers);
}

/// A member that answers each transfer just in time could still hold up the volume for ever.
void MemberIo::noteDelays(const Transfers& transfers) {
    MemberHealth& health = monitor_.health();
    const Clock::Duration leastDelay = health.patience() / 30;
    Clock::Duration total{};
    for (const IoRequest& request : transfers.requests_) {
        total += request.took;
    }
    if (total < leastDelay) {
        return;
    }
    std::map<const Seat*, Clock::Duration> times;
    for (std::size_t at = 0; at < transfers.size(); ++at) {
        // Only a drive is timed: an image in the page cache is slow when the whole machine is.
        const IoRequest& request = transfers.request(at);
        const bool isGone = !request.result && request.result.error().code == ErrorCode::Gone;
        times[&transfers.seat(at)] += request.device->info().mayStall && !isGone ? request.took : Clock::Duration();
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
    for (const auto& [seat, time] : times) {
        if (time - usual >= std::max(leastDelay, 3 * usual) && health.noteDelay(seat->id, time - usual) &&
            monitor_.canSpare(membership_.roster()->lost | RoleSet({seat->role}))) {
            membership_.reportFault(seat->id, Fault::Gone,
                                    seat->device->info().path + " was so slow that it held up the whole array.", true);
        }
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
        const Seat& seat = reads.seat(at);
        bool isWorthRetrying = request.length > kBlockSize && request.result.error().code != ErrorCode::Gone;
        Clock::Duration timeOnFailures = request.took;
        for (std::uint64_t done = 0; done < request.length; done += kBlockSize) {
            if (isWorthRetrying && onSkipped && timeOnFailures > kMostTimeOnFailures) {
                onSkipped(seat, request.offset + done);
                continue;
            }
            if (isWorthRetrying) {
                Transfers retry;
                retry.read(seat, request.offset + done, {request.bytes + done, kBlockSize});
                attempt(retry);
                if (retry.request(0).result) {
                    continue;
                }
                timeOnFailures += retry.request(0).took;
                isWorthRetrying = std::ranges::count(membership_.roster()->seats, seat.id, &Seat::id) != 0;
            }
            onUnreadable(seat, request.offset + done);
        }
    }
}

Status MemberIo::require(Transfers& transfers) {
    attempt(transfers);
    Status status;
    for (std::size_t at = 0; at < transfers.size(); ++at) {
        const IoRequest& request = transfers.request(at);
        if (request.result) {
            continue;
        }
        if (request.result.error().code == ErrorCode::NoSpace) {
            monitor_.health().noteNoSpace(transfers.seat(at).id);
        }
        // Whatever its cause, a failed flush may have dropped writes.
        if (request.result.error().code == ErrorCode::NoSpace && request.kind != IoKind::Flush) {
            status = request.result;
            status.error().member = transfers.seat(at).role;
            status.error().offset = request.offset;
        } else {
            membership_.reportFault(transfers.seat(at).id, Fault::Failed, request.result.error().message);
        }
    }
    return status;
}

void MemberIo::flushAttached() {
    const RosterPtr roster = membership_.roster();
    Transfers flushes;
    for (const Seat& seat : roster->seats) {
        if (seat.isAttached) {
            flushes.flush(seat);
        }
    }
    std::ignore = require(flushes); // A flush can only fail its member.
}

} // namespace fivefold
