#include "core/array/members/membership.h"

namespace fivefold {

bool ActiveSet::hasDrives() const {
    return std::ranges::any_of(members, [](const ActiveMember& member) { return member.device->info().mayStall; });
}

std::unexpected<Error> ActiveSet::tooManyLost() const {
    return fail(ErrorCode::TooManyLost,
                survives
                    ? Message::tr("{} members are lost ({}), so the array is read-only until one is back or rebuilt.",
                                  lost.size(), lost.names())
                    : Message::tr("{} members are lost ({}), so the array cannot be used until some are back.",
                                  lost.size(), lost.names()));
}

Membership::Membership(Assembly assembly, Monitor& monitor) : monitor_(monitor), assembly_(std::move(assembly)) {
    rebuildActiveSet();
}

ActiveSetPtr Membership::active() const {
    const std::scoped_lock held(mutex_);
    return active_;
}

void Membership::edit(const std::function<void(Assembly&)>& change) {
    const std::scoped_lock held(mutex_);
    change(assembly_);
    rebuildActiveSet();
}

void Membership::reportFault(const Uuid& id, Fault fault, const Message& cause, bool hasHung) {
    FIVEFOLD_ASSERT(fault != Fault::None);
    std::unique_lock held(mutex_);
    const auto found = assembly_.devices.find(id);
    if (found == assembly_.devices.end() || found->second.fault == fault || found->second.fault == Fault::Gone) {
        return;
    }
    MemberDevice& memberDevice = found->second;
    memberDevice.fault = fault;
    memberDevice.faultCause = cause;
    if (fault == Fault::Gone) {
        monitor_.health().noteDropout(id, std::exchange(memberDevice.device, nullptr), hasHung);
    }
    rebuildActiveSet();

    FIVEFOLD_ASSERT(assembly_.label.find(id) != nullptr);
    const MemberRecord& record = *assembly_.label.find(id);
    const std::optional<Role> role = record.isSpare() ? std::nullopt : std::optional(record.role());
    held.unlock();
    if (role && fault == Fault::Gone) {
        monitor_.countDropout(*role);
    }
    const Message who = role ? role->name() : Message::tr("A spare");
    if (fault == Fault::Gone) {
        monitor_.notice(NoticeKind::MemberMissing, role, Message::tr("{} went missing. {}", who, cause));
    } else {
        monitor_.notice(NoticeKind::MemberFailed, role, Message::tr("{} has failed. {}", who, cause));
    }
}

bool Membership::needsDetach() const {
    const std::scoped_lock held(mutex_);
    return needsDetach_;
}

bool Membership::canSpare(Role role) const {
    return monitor_.canSpare(role, active()->lost,
                             inspect([](const Assembly& all) { return all.label.geometry.rule(); }));
}

Devices Membership::devices() const {
    const std::scoped_lock held(mutex_);
    Devices devices;
    for (const auto& [id, memberDevice] : assembly_.devices) {
        if (memberDevice.device) {
            devices.push_back(memberDevice.device);
        }
    }
    return devices;
}

void Membership::rebuildActiveSet() {
    ActiveSet active{.lost = assembly_.lostRoles()};
    active.survives = assembly_.survives(active.lost);
    active.isSalvageable = active.survives || assembly_.survives(assembly_.absentRoles());
    active.members.reserve(assembly_.label.members.size());
    needsDetach_ = false;
    const int dataCount = assembly_.label.geometry.dataCount();
    const Layout layout(assembly_.label.geometry);
    for (const MemberRecord& record : assembly_.label.members) {
        if (!assembly_.isUsable(record)) {
            needsDetach_ |= record.isAttached;
            active.isAnyAbsent |= !record.isSpare();
            continue;
        }
        const MemberDevice& memberDevice = *assembly_.deviceOf(record);
        FIVEFOLD_ASSERT(record.role().existsWith(dataCount));
        FIVEFOLD_ASSERT(memberDevice.device->info().sizeBytes >= layout.dataEnd());
        FIVEFOLD_ASSERT(memberDevice.device->info().whyUnclaimed.empty());
        ActiveMember& member = active.members.emplace_back(
            ActiveMember{record.id, record.role(), record.role().index(dataCount), memberDevice.device, record.backlog,
                         record.isAttached, layout.endsOn(memberDevice.device->info().sizeBytes)});
        member.backlog.nextStripe = memberDevice.nextStripe;
    }
    if (!std::ranges::is_sorted(active.members, {}, &ActiveMember::index)) {
        std::ranges::stable_sort(active.members, {}, &ActiveMember::index);
    }
    active_ = std::make_shared<const ActiveSet>(std::move(active));
}

} // namespace fivefold
