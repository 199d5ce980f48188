#include "core/array/members/member_health.h"

namespace fivefold {
namespace {

constexpr std::chrono::hours kDropoutMemory(24);
constexpr std::chrono::hours kSlownessMemory(1);
/// A hang counts twice, since each one stalls the volume for the whole time-out.
constexpr std::int64_t kDropoutsOfAFlapper = 4;

} // namespace

MemberHealth::MemberHealth(std::shared_ptr<Clock> clock, Clock::Duration patience)
    : clock_(std::move(clock)), patience_(patience.count() > 0 ? patience : kDefaultIoTimeout) {}

std::vector<MemberHealth::Dropout> MemberHealth::recentDropouts(const Uuid& id) const {
    const auto record = records_.find(id);
    std::vector<Dropout> dropouts = record == records_.end() ? std::vector<Dropout>() : record->second.dropouts;
    std::erase_if(dropouts, [&](const Dropout& dropout) { return now() - dropout.at > kDropoutMemory; });
    return dropouts;
}

void MemberHealth::noteDropout(const Uuid& id, const DevicePtr& device, bool hasHung) {
    const std::scoped_lock held(mutex_);
    Record& record = records_[id];
    record.dropouts = recentDropouts(id);
    record.dropouts.push_back({now(), hasHung});
    record.delay = {};
    std::erase_if(departed_, [](const Departed& departed) { return departed.device.expired(); });
    departed_.push_back({id, device});
}

bool MemberHealth::noteDelay(const Uuid& id, Clock::Duration delay) {
    const std::scoped_lock held(mutex_);
    Record& record = records_[id];
    // So a member may hold up the rest for a quarter of the time, as a drive that spins up or tidies its cache does.
    const Clock::Duration drained = (now() - std::exchange(record.delayedAt, now())) / 4;
    record.delay = std::max(record.delay - drained, Clock::Duration()) + delay;
    if (record.delay >= patience_) {
        record.slowAt = now();
    }
    return record.delay >= patience_;
}

void MemberHealth::forgive(const Uuid& id) {
    const std::scoped_lock held(mutex_);
    records_.erase(id);
}

bool MemberHealth::isFlapping(const Uuid& id) const {
    const std::scoped_lock held(mutex_);
    const std::vector<Dropout> dropouts = recentDropouts(id);
    return std::ssize(dropouts) + std::ranges::count(dropouts, true, &Dropout::hasHung) >= kDropoutsOfAFlapper;
}

Message MemberHealth::complaintAbout(const Uuid& id) const {
    const std::scoped_lock held(mutex_);
    if (const std::size_t count = recentDropouts(id).size(); count > 1) {
        return Message::tr("It has dropped out {} times within a day.", count);
    }
    const auto record = records_.find(id);
    const bool isSlow =
        record != records_.end() && record->second.slowAt && now() - *record->second.slowAt < kSlownessMemory;
    return isSlow ? Message::tr("It is so slow that it holds up the whole array.") : "";
}

bool MemberHealth::awaitsLateWrite(const Uuid& id, const std::string& identity) const {
    const std::scoped_lock held(mutex_);
    return std::ranges::any_of(departed_, [&](const Departed& departed) {
        const DevicePtr device = departed.device.lock();
        return device && device->hasWriteInFlight() && (departed.id == id || device->info().identity == identity);
    });
}

void MemberHealth::noteNoSpace(const Uuid& id) {
    const std::scoped_lock held(mutex_);
    records_[id].noSpaceAt = now();
    records_[id].isOutOfSpace = true;
}

void MemberHealth::checkSpace(const Uuid& id, const Device& device) {
    const Space space = device.space();
    // A quota does not show as a lack of free space, so a write that failed counts for a while whatever is free.
    const std::chrono::seconds memory(space == Space::Free || space == Space::Low ? 4 : 60);
    const std::scoped_lock held(mutex_);
    Record& record = records_[id];
    record.isOutOfSpace = space == Space::Full || (record.noSpaceAt && now() - *record.noSpaceAt < memory);
    record.isSpaceLow = space == Space::Low;
}

bool MemberHealth::isShortOfSpace(const Uuid& id) const {
    const std::scoped_lock held(mutex_);
    const auto record = records_.find(id);
    return record != records_.end() && (record->second.isOutOfSpace || record->second.isSpaceLow);
}

bool MemberHealth::isOutOfSpace(const Uuid& id) const {
    const std::scoped_lock held(mutex_);
    const auto record = records_.find(id);
    return record != records_.end() && record->second.isOutOfSpace;
}

} // namespace fivefold
