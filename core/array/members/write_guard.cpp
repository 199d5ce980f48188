#include "core/array/members/write_guard.h"

#include "core/array/members/found_label.h"

namespace fivefold {
namespace {

bool changesDevice(const IoRequest& request) {
    return request.kind != IoKind::Read && request.kind != IoKind::Flush;
}

/// A look costs a drive a seek, so a stream of writes gets one only now and then. An image in the page cache can
/// afford more.
bool isLookDue(const Device& device, Clock::Duration sinceLook, Clock::Duration sinceWrite) {
    using namespace std::chrono_literals;
    return device.info().mayStall ? sinceLook >= 2s || sinceWrite >= 250ms : sinceLook >= 10ms;
}

std::optional<Error> whyNotOurs(const FoundLabel& found, const Uuid& id) {
    const std::string& path = found.device->info().path;
    if (found.label && found.label->memberId == id) {
        return found.doubt ? std::optional(Error{ErrorCode::Gone, found.doubt->reason}) : std::nullopt;
    }
    // Labels that cannot be read say nothing of whose it is.
    if (!found.label && found.label.error().code == ErrorCode::Io) {
        return std::nullopt;
    }
    const bool isGone = !found.label && found.label.error().code == ErrorCode::Gone;
    return isGone ? found.label.error() : Error{ErrorCode::Gone, path + " no longer has this member's label."};
}

} // namespace

WriteGuard::Watch& WriteGuard::watchOf(const Seat& seat) {
    const auto [watch, isNew] = watches_.try_emplace(seat.id);
    if (isNew) {
        membership_.inspect([&, &fresh = watch->second](const Assembly& assembly) {
            const auto presence = assembly.presences.find(seat.id);
            fresh.startChecksum = presence == assembly.presences.end() ? 0 : presence->second.startChecksum;
        });
    }
    return watch->second;
}

void WriteGuard::screen(std::span<const Seat* const> seats, std::span<IoRequest> requests) {
    if (std::ranges::none_of(requests, changesDevice)) {
        return;
    }
    const std::scoped_lock held(mutex_);
    const Clock::Duration now = health_.now();
    std::vector<const Seat*> due;
    for (std::size_t at = 0; at < requests.size(); ++at) {
        if (!changesDevice(requests[at]) || (at > 0 && seats[at] == seats[at - 1] && changesDevice(requests[at - 1]))) {
            continue;
        }
        Watch& watch = watchOf(*seats[at]);
        const Clock::Duration sinceWrite = now - std::exchange(watch.writtenAt, now);
        if (!watch.refusal && (!watch.checkedAt || isLookDue(*seats[at]->device, now - *watch.checkedAt, sinceWrite))) {
            watch.checkedAt = now;
            due.push_back(seats[at]);
        }
    }
    check(due);

    Watch* watch = nullptr;
    for (std::size_t at = 0; at < requests.size(); ++at) {
        IoRequest& request = requests[at];
        watch = at > 0 && seats[at] == seats[at - 1] ? watch : &watchOf(*seats[at]);
        if (watch->refusal) {
            request.result = std::unexpected(*watch->refusal);
        } else if (request.kind == IoKind::Write && request.offset == 0) {
            watch->startChecksum = checksumOf({request.bytes, kBlockSize});
        }
    }
}

/// Whatever formats a device changes its first block. Only then is the whole placement vetted again.
void WriteGuard::check(const std::vector<const Seat*>& seats) {
    if (seats.empty()) {
        return;
    }
    const AlignedBuffer blocks(seats.size() * kBlockSize);
    std::vector<IoRequest> reads;
    reads.reserve(seats.size());
    for (const Seat* seat : seats) {
        reads.push_back({seat->device, IoKind::Read, 0, kBlockSize, blocks.data() + reads.size() * kBlockSize});
    }
    runner_.run(reads);
    for (std::size_t at = 0; at < seats.size(); ++at) {
        Watch& watch = watchOf(*seats[at]);
        const IoRequest& read = reads[at];
        if (!read.result && read.result.error().code == ErrorCode::Gone) {
            watch.refusal = read.result.error();
            membership_.reportFault(seats[at]->id, Fault::Gone, watch.refusal->message,
                                    read.took >= health_.patience());
        } else if (read.result && checksumOf({read.bytes, kBlockSize}) != watch.startChecksum) {
            const FoundLabel found = findLabels(runner_, {seats[at]->device}).front();
            watch.refusal = whyNotOurs(found, seats[at]->id);
            watch.startChecksum = found.startChecksum;
        }
    }
}

} // namespace fivefold
