#include "app/ctl/place_commands.h"

#include "app/ctl/array_session.h"
#include "app/ctl/drive_report.h"
#include "app/ctl/reports.h"
#include "core/service/api/places.h"
#include "core/service/api/wording.h"
#include "core/service/client/transfer.h"
#include "core/service/open_array/member_changes.h"
#include "core/service/system/signals.h"

#include <fmt/format.h>

#include <thread>

namespace fivefold::ctl {
namespace {

struct NamedMember {
    const Snapshot& snapshot;
    Role role;
    int index = 0;
};

/// Runs `work` on the member that MEMBER names. None of these commands writes to a member.
Result<Exit> withMember(const Arguments& arguments,
                        const std::function<Result<Exit>(Session&, const NamedMember&)>& work) {
    const Result<Role> role = parseRole(arguments.text("MEMBER"));
    FIVEFOLD_TRY(role);
    return withArray(arguments, Intent::Look, [&](Session& session) -> Result<Exit> {
        const Result<Snapshot> snapshot = session.call(GetSnapshot{});
        FIVEFOLD_TRY(snapshot);
        FIVEFOLD_TRY(checkRoles({*role}, snapshot->array.geometry));
        return work(session, {*snapshot, *role, role->index(snapshot->array.geometry.dataCount())});
    });
}

Result<Exit> runMember(const Arguments& arguments) {
    return withMember(arguments, [&](Session& session, const NamedMember& member) -> Result<Exit> {
        constexpr std::uint64_t kMostEvents = 20;
        const Result<Trends> trends = session.call(QueryTrends{.member = member.role});
        FIVEFOLD_TRY(trends);
        const Result<std::vector<Event>> events = fetchEvents(session, {.member = member.role}, kMostEvents);
        FIVEFOLD_TRY(events);
        arguments.wantsJson() ? printJson(memberPageJson(member.snapshot, member.index, *trends, *events))
                              : printMemberPage(member.snapshot, member.index, *trends, *events);
        return Exit::Done;
    });
}

/// Two members in one bay is most often a slip, but it is also a step in swapping two.
void noteSharedBay(const Snapshot& snapshot, int index) {
    const Place own = placeOf(snapshot.members[index]);
    for (int other = 0; other < std::ssize(snapshot.members) && !own.bay.empty(); ++other) {
        const Place place = placeOf(snapshot.members[other]);
        if (other != index && isSamePlaceText(place.bay, own.bay) && isSamePlaceText(place.domain, own.domain)) {
            tell(fmt::format("Note: {} is recorded in that bay too.", snapshot.array.members[other].role.name()));
        }
    }
}

void printPlace(const Snapshot& snapshot, int index) {
    const Place place = placeOf(snapshot.members[index]);
    printLine(fmt::format("{}: {}, {}.", snapshot.array.members[index].role.name(),
                          place.bay.empty() ? "no bay" : "bay \"" + place.bay + '"',
                          place.domain.empty() ? "no domain" : "domain \"" + place.domain + '"'));
    for (const Message& warning : warningsOf(snapshot)) {
        printLine("Warning: " + warning.english());
    }
}

Result<Exit> runPlace(const Arguments& arguments) {
    const auto given = [&](const std::string& name) {
        return arguments.has(name) ? std::optional(arguments.text(name)) : std::nullopt;
    };
    // The parser gives an option the next word whatever that is.
    for (const std::string name : {"--bay", "--domain"}) {
        if (arguments.text(name).starts_with("--")) {
            return fail(
                ErrorCode::InvalidArgument,
                fmt::format("{0} needs its text before {1}. To clear it, write {0} ''.", name, arguments.text(name)));
        }
    }
    return withMember(arguments, [&](Session& session, const NamedMember& member) -> Result<Exit> {
        FIVEFOLD_TRY(checkKnowsPlaces(member.snapshot));
        if (arguments.has("--bay") || arguments.has("--domain")) {
            FIVEFOLD_TRY(session.call(PlaceMember{member.role, given("--bay"), given("--domain")}));
        }
        const Result<Snapshot> after = session.call(GetSnapshot{});
        FIVEFOLD_TRY(after);
        noteSharedBay(*after, member.index);
        arguments.wantsJson() ? printJson(statusJson(*after)) : printPlace(*after, member.index);
        return Exit::Done;
    });
}

/// The blinking ends with its owner, so a command that is the owner, or may become it, has to stay.
Status stayWhileBlinking(Session& session, const NamedMember& member, int seconds) {
    tell("Press Ctrl+C to stop it sooner.");
    const std::int64_t endMs = steadyMs() + 1000LL * seconds;
    for (std::int64_t owner = member.snapshot.ownerProcess; signalsCaught() == 0;) {
        std::this_thread::sleep_for(std::chrono::milliseconds(100));
        const Result<Snapshot> snapshot = session.call(GetSnapshot{});
        FIVEFOLD_TRY(snapshot);
        const auto left = static_cast<int>((endMs - steadyMs()) / 1000);
        if (std::exchange(owner, snapshot->ownerProcess) != snapshot->ownerProcess && left > 0) {
            FIVEFOLD_TRY(checkKnowsPlaces(*snapshot));
            FIVEFOLD_TRY(session.call(LocateMember{member.role, left}));
        } else if (!snapshot->members[member.role.index(snapshot->array.geometry.dataCount())].locating) {
            return {};
        }
    }
    FIVEFOLD_TRY(session.call(LocateMember{member.role, 0}));
    return {};
}

void printLocating(const Arguments& arguments, const NamedMember& member, const std::optional<Locating>& locating) {
    const MemberView& view = member.snapshot.members[member.index];
    if (arguments.wantsJson()) {
        QJsonObject json =
            locating ? locatingJson(*locating) : QJsonObject{{"method", QJsonValue()}, {"seconds_left", 0}};
        json["member"] = jsonOf(member.role);
        json["path"] = textOrNull(view.drive.path);
        json["serial"] = textOrNull(view.drive.serial);
        json["bay"] = textOrNull(placeOf(view).bay);
        printJson(json);
    } else if (locating) {
        printLine(
            joinSentences(describeLocating(member.role, *locating), describeWhichDrive(member.role, view)).english());
    } else {
        printLine(member.role.name() + " is not blinking.");
    }
}

Result<Exit> runLocate(const Arguments& arguments) {
    const bool stops = arguments.has("--off");
    const Result<std::uint64_t> seconds =
        arguments.number("--seconds", LocateMember::kMaxSeconds, LocateMember().seconds);
    FIVEFOLD_TRY(seconds);
    if (*seconds == 0 || (stops && arguments.has("--seconds"))) {
        return fail(ErrorCode::InvalidArgument,
                    fmt::format("Give either --seconds, from 1 to {}, or --off.", LocateMember::kMaxSeconds));
    }
    return withMember(arguments, [&](Session& session, const NamedMember& member) -> Result<Exit> {
        FIVEFOLD_TRY(checkKnowsPlaces(member.snapshot));
        const Result<Locating> locating =
            session.call(LocateMember{member.role, stops ? 0 : static_cast<int>(*seconds)});
        FIVEFOLD_TRY(locating);
        printLocating(arguments, member, stops ? std::nullopt : std::optional(*locating));
        if (!stops && member.snapshot.owner == OwnerKind::Command) {
            FIVEFOLD_TRY(stayWhileBlinking(session, member, locating->secondsLeft));
        }
        return Exit::Done;
    });
}

} // namespace

CommandSpecs placeCommands() {
    const Parameter array = arrayParameter();
    const Parameter member{"MEMBER", "", "A role, such as D3 or P2", Parameter::Count::One};
    return {
        {"member",
         "Show which drive a member is, how it is doing, and what has happened to it",
         "fivefoldctl member tank D3",
         {array, member},
         runMember},
        {"locate",
         "Blink a member's drive, so that it can be found",
         "fivefoldctl locate tank D3 --seconds 300",
         {array, member, {"--seconds", "N", "How long it blinks; 30 unless given"}, {"--off", "", "Stop the blinking"}},
         runLocate},
        {"place",
         "Record where a member's drive sits",
         "fivefoldctl place tank D3 --bay 'front 3' --domain 'shelf A'",
         {array,
          member,
          {"--bay", "TEXT", "Its bay, as it is labelled; empty clears it"},
          {"--domain", "TEXT", "What it would fail together with, such as a shelf or a host; empty clears it"}},
         runPlace}};
}

} // namespace fivefold::ctl
