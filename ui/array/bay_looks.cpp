#include "ui/array/bay_looks.h"

#include "core/service/api/places.h"
#include "core/service/api/wording.h"
#include "ui/array/wording.h"

namespace fivefold::ui {
namespace {

BayLook lookOfState(const MemberStatus& member, const MemberView& view) {
    const Role role = member.role;
    switch (member.state) {
    case MemberState::Missing:
        return {
            .role = role, .tone = Tone::Danger, .glyph = Glyph::Cross, .state = Bay::tr("Missing"), .isEmpty = true};
    case MemberState::Offline:
        return {.role = role, .tone = Tone::Muted, .glyph = Glyph::Pause, .state = Bay::tr("Offline"), .isEmpty = true};
    case MemberState::Stale:
        return {role, Tone::Warning, Glyph::Clock, Bay::tr("Stale")};
    case MemberState::Rebuilding:
        return {role, Tone::Accent, Glyph::Cycle, Bay::tr("Rebuilding")};
    case MemberState::Failed:
        return {role, Tone::Danger, Glyph::Cross, Bay::tr("Failed")};
    case MemberState::Online:
        break;
    }
    if (!member.replacementPath.empty()) {
        return {role, Tone::Accent, Glyph::Cycle, Bay::tr("Copying")};
    }
    if (view.isSuspect || view.isWrong) {
        return {role, Tone::Warning, Glyph::Triangle, view.isSuspect ? Bay::tr("Suspect") : Bay::tr("Wrong")};
    }
    if (member.isUnreliable) {
        return {role, Tone::Warning, Glyph::Triangle, Bay::tr("Unreliable")};
    }
    if (view.smart && view.smart->verdict >= SmartVerdict::Warning) {
        const TableCell smart = smartCell(view.smart);
        return {role, smart.tone, Glyph::Triangle, smart.text};
    }
    if (view.hasInjectedFault) {
        return {role, Tone::Warning, Glyph::Dot, Bay::tr("Damaged")};
    }
    return {role, Tone::Good, Glyph::Tick, Bay::tr("Online")};
}

QString figureOf(const MemberStatus& member, const MemberView& view) {
    if (view.locating) {
        return Bay::tr("blinking");
    }
    if (member.state != MemberState::Online && member.state != MemberState::Rebuilding) {
        return qt(placeOf(view).bay);
    }
    if (view.isWrong) {
        return view.repairedBlocks >= view.wrongBlocks
                   ? Bay::tr("%L1 fixed", nullptr, pluralCount(view.repairedBlocks)).arg(view.repairedBlocks)
                   : Bay::tr("%L1 wrong", nullptr, pluralCount(view.wrongBlocks)).arg(view.wrongBlocks);
    }
    if (view.hasInjectedFault) {
        return Bay::tr("not found");
    }
    const double rate = view.readBytesPerSecond + view.writtenBytesPerSecond;
    return rate < 1 ? Bay::tr("idle") : rateText(rate);
}

QString detailOf(const MemberStatus& member, const MemberView& view) {
    const Place place = placeOf(view);
    QStringList lines{qt(member.path), qt(member.detail), qt(describeLastSeen(view.lastSeen, place.bay))};
    if (!view.lastSeen) {
        lines << qt(describeWhichDrive(member.role, view));
    }
    if (!place.domain.empty()) {
        lines << Bay::tr("Domain: %1").arg(qt(place.domain));
    }
    if (!member.replacementPath.empty()) {
        lines << Bay::tr("Being copied to %1").arg(qt(member.replacementPath));
    }
    if (view.wrongBlocks + view.unreadableBlocks > 0) {
        lines << Bay::tr("Blocks so far: %L1 wrong, %L2 unreadable, %L3 repaired")
                     .arg(view.wrongBlocks)
                     .arg(view.unreadableBlocks)
                     .arg(view.repairedBlocks);
    }
    if (view.smart) {
        lines << qt(view.smart->model) << smartText(*view.smart);
    }
    lines.removeAll(QString());
    return lines.join('\n');
}

} // namespace

BayLook bayLookOf(const MemberStatus& member, const MemberView& view) {
    BayLook look = lookOfState(member, view);
    look.figure = figureOf(member, view);
    look.detail = detailOf(member, view);
    look.badge = temperatureText(view.smart);
    look.badgeTone = smartCell(view.smart).tone;
    return look;
}

std::vector<BayLook> bayLooksOf(const Snapshot& snapshot) {
    std::vector<BayLook> looks;
    looks.reserve(snapshot.members.size());
    for (std::size_t index = 0; index < snapshot.array.members.size(); ++index) {
        looks.push_back(bayLookOf(snapshot.array.members[index], snapshot.members.at(index)));
    }
    return looks;
}

} // namespace fivefold::ui
