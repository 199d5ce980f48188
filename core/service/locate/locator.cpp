#include "core/service/locate/locator.h"

#include "core/device/drives.h"
#include "core/service/api/places.h"
#include "core/service/api/wording.h"
#include "core/service/enclosure/leds.h"
#include "core/service/enclosure/slots.h"
#include "core/service/locate/uncached_reader.h"

namespace fivefold {
namespace {

/// A dead drive is still in the slot where it was last seen, unless that now holds another.
const EnclosureSlot* vacantSlotOf(const LastSeen& drive, const std::vector<EnclosureSlot>& among) {
    const EnclosureSlot* vacant = nullptr;
    for (const EnclosureSlot& slot : among) {
        if (slot.enclosure != drive.enclosure || slot.name != drive.slot) {
            continue;
        }
        const std::string serial = describeDrive("/dev/" + slot.disk).value_or(Drive()).serial;
        if (!slot.disk.empty() && (serial.empty() || serial != drive.serial)) {
            return nullptr;
        }
        vacant = &slot;
    }
    return vacant;
}

} // namespace

MemberStatus Locator::statusOf(Role role) const {
    const ArrayStatus status = open_.array.status();
    return status.members[role.index(status.geometry.dataCount())];
}

std::vector<Locator::Led> Locator::ledsOf(const MemberStatus& member) const {
    const std::vector<EnclosureSlot> all = listSlots();
    // The path of a drive that has gone may be another drive's by now.
    const std::vector<std::string> disks = isAbsent(member) ? std::vector<std::string>() : disksAt(member.path);
    const EnclosureSlot* slot = isAbsent(member)
                                    ? vacantSlotOf(open_.recorder.ledger(&Ledger::members)[member.role].drive, all)
                                    : slotHolding(disks, all);
    std::vector<Led> leds;
    if (slot != nullptr) {
        leds.push_back({LocateMethod::Enclosure, std::bind_front(setSlotLed, slot->folder)});
    }
    if (!disks.empty()) {
        leds.push_back({LocateMethod::Ledctl, std::bind_front(setLedWithLedctl, disks.front())});
    }
    return leds;
}

Result<Locating> Locator::start(Role role, std::chrono::seconds duration) {
    const std::lock_guard inTurn(switching_);
    end(role);
    const MemberStatus member = statusOf(role);
    Message ledProblem;
    for (const Led& led : ledsOf(member)) {
        const Status lit = led.set(true);
        if (lit) {
            // If the light cannot be put out, its enclosure or its drive has gone.
            return begin(role, led.method, duration, {.finish = [led] { std::ignore = led.set(false); }});
        }
        ledProblem = led.method == LocateMethod::Enclosure ? lit.error().message : ledProblem;
    }
    if (const DevicePtr device = isAbsent(member) ? nullptr : open_.registry.atPath(member.path)) {
        const auto reader = std::make_shared<UncachedReader>(device, steadyMs());
        return begin(role, LocateMethod::Reads, duration, {.pulse = [reader] { return reader->readSomewhere(); }});
    }
    Snapshot known{.array = open_.array.status()};
    open_.recorder.fill(known);
    const MemberView& view = known.members[role.index(known.array.geometry.dataCount())];
    return fail(ErrorCode::NotFound,
                Message::join({Message::tr("{} cannot be blinked, as its drive does not answer and has no enclosure "
                                           "light that can be lit.",
                                           role),
                               ledProblem, describeLastSeen(view.lastSeen, placeOf(view).bay)}));
}

void Locator::stop(Role role) {
    const std::lock_guard inTurn(switching_);
    end(role);
    for (const Led& led : ledsOf(statusOf(role))) {
        if (led.set(false)) {
            return;
        }
    }
}

Result<Locating> Locator::begin(Role role, LocateMethod method, std::chrono::seconds duration, Blink::Steps steps) {
    const std::lock_guard lock(mutex_);
    blinks_[role] = std::make_unique<Blink>(method, duration, std::move(steps));
    return Locating{method, static_cast<int>(duration.count())};
}

void Locator::end(Role role) {
    std::unique_lock lock(mutex_);
    // It is destroyed once the lock is free, since that waits for its light.
    const auto ended = blinks_.extract(role);
    lock.unlock();
}

void Locator::fill(Snapshot& snapshot) const {
    const std::lock_guard lock(mutex_);
    for (std::size_t index = 0; index < snapshot.members.size(); ++index) {
        if (const auto blink = blinks_.find(snapshot.array.members[index].role); blink != blinks_.end()) {
            snapshot.members[index].locating = blink->second->progress();
        }
    }
}

} // namespace fivefold
