#include "core/array/members/membership.h"

#include <fmt/format.h>

namespace fivefold {

std::unexpected<Error> Roster::tooManyLost() const {
    return fail(
        ErrorCode::TooManyLost,
        fmt::format("{} members are lost ({}), so the array {}.", lost.size(), lost.names(),
                    survives ? "is read-only until one is back or rebuilt" : "cannot be used until some are back"));
}

Membership::Membership(Assembly assembly, Monitor& monitor) : monitor_(monitor), assembly_(std::move(assembly)) {
    rebuildRoster();
}

RosterPtr Membership::roster() const {
    const std::scoped_lock held(mutex_);
    return roster_;
}

void Membership::edit(const std::function<void(Assembly&)>& change) {
    const std::scoped_lock held(mutex_);
    change(assembly_);
    rebuildRoster();
}

void Membership::reportFault(const Uuid& id, Fault fault, const std::string& cause, bool hasHung) {
    std::unique_lock held(mutex_);
    const auto found = assembly_.presences.find(id);
    if (found == assembly_.presences.end() || found->second.fault == fault || found->second.fault == Fault::Gone) {
        return;
    }
    Presence& presence = found->second;
    presence.fault = fault;
    presence.faultCause = cause;
    if (fault == Fault::Gone) {
        monitor_.health().noteDropout(id, std::exchange(presence.device, nullptr), hasHung);
    }
    rebuildRoster();

    const MemberRecord& record = *assembly_.label.find(id);
    const std::optional<Role> role = record.isSpare() ? std::nullopt : std::optional(record.role());
    held.unlock();
    if (role && fault == Fault::Gone) {
        monitor_.countDropout(*role);
    }
    monitor_.notice(fault == Fault::Gone ? NoticeKind::MemberMissing : NoticeKind::MemberFailed, role,
                    fmt::format("{} {}. {}", role ? role->name() : "A spare",
                                fault == Fault::Gone ? "went missing" : "has failed", cause));
}

bool Membership::isAnyLeaving() const {
    const std::scoped_lock held(mutex_);
    return isAnyLeaving_;
}

Devices Membership::devices() const {
    const std::scoped_lock held(mutex_);
    Devices devices;
    for (const auto& [id, presence] : assembly_.presences) {
        if (presence.device) {
            devices.push_back(presence.device);
        }
    }
    return devices;
}

void Membership::rebuildRoster() {
    Roster roster{.lost = assembly_.lostRoles()};
    roster.survives = assembly_.survives(roster.lost);
    roster.isSalvageable = roster.survives || assembly_.survives(assembly_.absentRoles());
    roster.seats.reserve(assembly_.label.members.size());
    isAnyLeaving_ = false;
    const int dataCount = assembly_.label.geometry.dataCount();
    const Layout layout(assembly_.label.geometry);
    for (const MemberRecord& record : assembly_.label.members) {
        if (!assembly_.isUsable(record)) {
            isAnyLeaving_ |= record.isAttached;
            roster.isAnyAbsent |= !record.isSpare();
            continue;
        }
        const Presence& presence = *assembly_.presenceOf(record);
        Seat& seat = roster.seats.emplace_back(Seat{record.id, record.role(), record.role().index(dataCount),
                                                    presence.device, record.backlog, record.isAttached,
                                                    layout.endsOn(presence.device->info().sizeBytes)});
        seat.backlog.nextStripe = presence.nextStripe;
    }
    if (!std::ranges::is_sorted(roster.seats, {}, &Seat::index)) {
        std::ranges::stable_sort(roster.seats, {}, &Seat::index);
    }
    roster_ = std::make_shared<const Roster>(std::move(roster));
}

} // namespace fivefold
