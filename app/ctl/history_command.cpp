#include "app/ctl/array_session.h"
#include "app/ctl/commands.h"
#include "app/ctl/output.h"
#include "core/service/api/results.h"
#include "core/service/client/transfer.h"

#include <fmt/format.h>

namespace fivefold::ctl {
namespace {

void printEvents(const Arguments& arguments, const std::vector<Event>& events) {
    if (arguments.has("--csv")) {
        printVerbatim(eventsAsCsv(events));
    } else if (arguments.wantsJson()) {
        printJson({{"events", jsonOf(events, [](const Event& event) {
                        return QJsonObject{{"time", jsonOf(formatTime(event.timeMs))},
                                           {"kind", nameOf(event.kind)},
                                           {"severity", nameOf(event.severity)},
                                           {"member", jsonOf(event.member)},
                                           {"message", jsonOf(event.message.english())}};
                    })}});
    } else {
        for (const Event& event : events) {
            printLine(
                fmt::format("{}  {:13}  {}", formatTime(event.timeMs), nameOf(event.kind), event.message.english()));
        }
    }
}

Result<Exit> runHistory(const Arguments& arguments) {
    if (arguments.has("--csv") && arguments.wantsJson()) {
        return fail(ErrorCode::InvalidArgument, Message::plain("Choose one of --csv and --json."));
    }
    constexpr std::uint64_t kAll = std::numeric_limits<std::int64_t>::max();
    const Result<std::uint64_t> last = arguments.number("--last", kAll, kAll);
    FIVEFOLD_TRY(last);
    const Result<std::vector<Role>> members = arguments.roles("--member");
    FIVEFOLD_TRY(members);
    const EventFilter filter{.member = members->empty() ? std::nullopt : std::optional(members->front())};
    return withArray(arguments, Intent::Look, [&](Session& session) {
        return mapped(fetchEvents(session, filter, *last), [&](const std::vector<Event>& events) {
            printEvents(arguments, events);
            return Exit::Done;
        });
    });
}

} // namespace

CommandSpecs historyCommands() {
    return {{"history",
             "Show what has happened to an array, oldest first",
             "fivefoldctl history tank --member D3 --last 20",
             {arrayParameter(),
              {"--csv", "", "Print CSV"},
              {"--member", "MEMBER", "Only this member's events"},
              {"--last", "N", "Only the newest N events"}},
             runHistory}};
}

} // namespace fivefold::ctl
