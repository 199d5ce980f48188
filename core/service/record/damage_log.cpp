#include "core/service/record/damage_log.h"

#include "core/service/api/condition.h"

namespace fivefold {
namespace {

Message finderOf(Activity activity) {
    switch (activity) {
    case Activity::Read:
        return Message::tr("A read");
    case Activity::Write:
        return Message::tr("A write");
    case Activity::Scrub:
        return Message::tr("A scrub");
    case Activity::Rebuild:
        break;
    }
    return Message::tr("A rebuild");
}

// After the function, since lupdate would otherwise take its text to be in the namespace std.
constexpr std::int64_t kQuietMs = 60'000;
constexpr std::size_t kMostRangesHeld = 16;

} // namespace

DamageLog::Untold& DamageLog::untoldOf(std::optional<Role> member, const Damage& damage) {
    Untold& untold = untold_[member];
    if (untold.wrong + untold.unreadable == 0) {
        untold.foundBy = damage.foundBy;
    }
    untold.repaired += damage.isRepaired ? damage.blocks.size() : 0;
    return untold;
}

void DamageLog::addCorrection(const Correction& correction) {
    std::vector<Correction>& held = corrections_[correction.member];
    const auto like = std::find_if(held.rbegin(), held.rend(), [&](const Correction& other) {
        return other.wasUnreadable == correction.wasUnreadable && other.isRepaired == correction.isRepaired;
    });
    if (like == held.rend() || (like->offset + like->length != correction.offset && held.size() < kMostRangesHeld)) {
        held.push_back(correction);
        return;
    }
    const std::uint64_t past = std::max(like->offset + like->length, correction.offset + correction.length);
    like->offset = std::min(like->offset, correction.offset);
    like->length = past - like->offset;
    like->blocks += correction.blocks;
}

void DamageLog::note(const Damage& damage, const Geometry& geometry) {
    const std::uint64_t blocks = damage.blocks.size();
    const std::uint64_t offset = geometry.memberOffset(damage.blocks.begin);
    for (const Role role : damage.wrong) {
        untoldOf(role, damage).wrong += blocks;
        addCorrection({nowMs(), role, offset, blocks * kBlockSize, blocks, false, damage.isRepaired});
    }
    for (const Role role : damage.unreadable) {
        untoldOf(role, damage).unreadable += blocks;
        addCorrection({nowMs(), role, offset, blocks * kBlockSize, blocks, true, damage.isRepaired});
    }
    if (isPastRepair(damage)) {
        Untold& untold = untoldOf(std::nullopt, damage);
        untold.wrong += blocks;
        untold.dataBytes += blocks * kBlockSize * geometry.dataCount();
    }
}

std::vector<Correction> DamageLog::takeCorrections() {
    std::vector<Correction> all;
    for (const auto& [role, held] : std::exchange(corrections_, {})) {
        all.insert(all.end(), held.begin(), held.end());
    }
    return all;
}

std::vector<Event> DamageLog::takeEvents(bool isFinal) {
    std::vector<Event> events;
    for (auto& [member, untold] : untold_) {
        const std::uint64_t blocks = untold.wrong + untold.unreadable;
        if (blocks == 0 || (!isFinal && steadyMs() < untold.quietUntilMs)) {
            continue;
        }
        if (member) {
            const Message unreadable =
                untold.wrong == 0 ? Message::tr("unreadable") : Message::tr("wrong or unreadable");
            events.push_back({.kind = EventKind::Corrected,
                              .severity = Severity::Attention,
                              .member = member,
                              .message = Message::tr(
                                  "{} found {} {} in {}, and repaired {}.", finderOf(untold.foundBy), member->name(),
                                  untold.unreadable == 0 ? Message::tr("wrong") : unreadable,
                                  Message::size(blocks * kBlockSize), Message::size(untold.repaired * kBlockSize))});
        } else {
            events.push_back({.kind = EventKind::Uncorrectable,
                              .severity = Severity::Danger,
                              .message = Message::tr(
                                  "{} met {} past automatic repair, with up to {} of data.", finderOf(untold.foundBy),
                                  Message::trn("{n} block", "{n} blocks", blocks), Message::size(untold.dataBytes))});
        }
        untold = {.quietUntilMs = steadyMs() + kQuietMs};
    }
    return events;
}

} // namespace fivefold
