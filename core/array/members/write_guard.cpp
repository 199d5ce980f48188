#include "core/array/members/write_guard.h"

#include "core/array/assembly/found_label.h"
#include "core/array/format/partition_table.h"

namespace fivefold {
namespace {

bool changesDevice(const IoRequest& request) {
    return request.kind != IoKind::Read && request.kind != IoKind::Flush;
}

/// A look costs a drive a seek, so a stream of writes gets one only now and then. An image in the page cache can
/// afford more. With hundreds of members, one round of looks can itself take longer than those pauses.
bool isLookDue(const Device& device, Clock::Duration sinceLook, Clock::Duration sinceWrite, bool isAmongHundreds) {
    using namespace std::chrono_literals;
    if (isAmongHundreds) {
        return sinceLook >= 2s;
    }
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
    return isGone ? found.label.error()
                  : Error{ErrorCode::Gone, Message::tr("{} no longer has this member's label.", path)};
}

} // namespace

WriteGuard::WriteGuard(IoRunner& runner, Membership& membership, MemberHealth& health)
    : runner_(runner), membership_(membership), health_(health),
      startBytes_(membership.inspect([](const Assembly& all) { return watchedStartBytes(all.label.geometry); })),
      hasHundreds_(membership.inspect(
          [](const Assembly& all) { return all.label.geometry.dataCount() > kMaxNarrowDataCount; })) {}

WriteGuard::Watch& WriteGuard::watchOf(const ActiveMember& member) {
    const auto [watch, isNew] = watches_.try_emplace(member.id);
    if (isNew) {
        membership_.inspect([&, &fresh = watch->second](const Assembly& assembly) {
            const auto memberDevice = assembly.devices.find(member.id);
            fresh.startChecksum = memberDevice == assembly.devices.end() ? 0 : memberDevice->second.startChecksum;
        });
    }
    return watch->second;
}

void WriteGuard::screen(std::span<const ActiveMember* const> members, std::span<IoRequest> requests) {
    FIVEFOLD_ASSERT(members.size() == requests.size());
    if (std::ranges::none_of(requests, changesDevice)) {
        return;
    }
    const std::scoped_lock held(mutex_);
    const Clock::Duration now = health_.now();
    std::vector<const ActiveMember*> due;
    for (std::size_t at = 0; at < requests.size(); ++at) {
        if (!changesDevice(requests[at]) ||
            (at > 0 && members[at] == members[at - 1] && changesDevice(requests[at - 1]))) {
            continue;
        }
        Watch& watch = watchOf(*members[at]);
        const Clock::Duration sinceWrite = now - std::exchange(watch.writtenAt, now);
        if (!watch.refusal &&
            (!watch.checkedAt || isLookDue(*members[at]->device, now - *watch.checkedAt, sinceWrite, hasHundreds_))) {
            watch.checkedAt = now;
            due.push_back(members[at]);
        }
    }
    check(due);
    const Clock::Duration afterLook = health_.now();
    for (const ActiveMember* member : due) {
        watchOf(*member).writtenAt = afterLook;
    }

    Watch* watch = nullptr;
    for (std::size_t at = 0; at < requests.size(); ++at) {
        IoRequest& request = requests[at];
        watch = at > 0 && members[at] == members[at - 1] ? watch : &watchOf(*members[at]);
        if (watch->refusal) {
            request.result = std::unexpected(*watch->refusal);
        } else if (request.kind == IoKind::Write && request.offset == 0) {
            FIVEFOLD_ASSERT(request.length >= startBytes_);
            watch->startChecksum = checksumOf({request.bytes, startBytes_});
        }
    }
}

void WriteGuard::discountWait(std::span<const ActiveMember* const> members, std::span<const IoRequest> requests) {
    std::map<const ActiveMember*, Clock::Duration> times;
    Clock::Duration wait{};
    for (std::size_t at = 0; at < requests.size(); ++at) {
        if (requests[at].kind != IoKind::Read && requests[at].device->info().mayStall) {
            wait = std::max(wait, times[members[at]] += requests[at].took);
        }
    }
    if (times.empty()) {
        return;
    }
    const std::scoped_lock held(mutex_);
    const Clock::Duration now = health_.now();
    for (const auto& [member, time] : times) {
        Watch& watch = watchOf(*member);
        watch.writtenAt = std::min(watch.writtenAt + wait, now);
    }
}

/// The next label brings it, which mends the bad sector.
void WriteGuard::askForNewTable(const Uuid& id) {
    membership_.edit([&](Assembly& assembly) {
        if (const auto found = assembly.devices.find(id); found != assembly.devices.end()) {
            found->second.lacksPartitionTable = true;
        }
    });
}

/// Whatever formats a device changes its start. Only then is the whole placement vetted again.
void WriteGuard::check(const std::vector<const ActiveMember*>& members) {
    if (members.empty()) {
        return;
    }
    const AlignedBuffer blocks(members.size() * startBytes_);
    std::vector<IoRequest> reads;
    reads.reserve(members.size());
    for (const ActiveMember* member : members) {
        reads.push_back({member->device, IoKind::Read, 0, startBytes_, blocks.data() + reads.size() * startBytes_});
    }
    runner_.run(reads);
    for (std::size_t at = 0; at < members.size(); ++at) {
        Watch& watch = watchOf(*members[at]);
        const IoRequest& read = reads[at];
        if (!read.result && read.result.error().code == ErrorCode::Gone) {
            watch.refusal = read.result.error();
            membership_.reportFault(members[at]->id, Fault::Gone, watch.refusal->message,
                                    read.took >= health_.patience());
        } else if (read.result ? checksumOf({read.bytes, startBytes_}) != watch.startChecksum
                               : startBytes_ > kBlockSize) {
            // A bad sector in a partition table must not hide what the first block shows.
            const FoundLabel found = findLabels(runner_, {members[at]->device}).front();
            watch.refusal = whyNotOurs(found, members[at]->id);
            watch.startChecksum = found.startChecksum;
            if (!watch.refusal && !read.result) {
                askForNewTable(members[at]->id);
            }
        }
    }
}

} // namespace fivefold
