#include "app/ctl/array_session.h"
#include "app/ctl/commands.h"
#include "app/ctl/output.h"
#include "core/service/api/results.h"
#include "core/service/system/signals.h"

#include <thread>

namespace fivefold::ctl {
namespace {

constexpr std::uint64_t kAnySeed = std::numeric_limits<std::uint64_t>::max();

Result<Exit> injectFault(const Arguments& arguments, FaultKind kind) {
    const Result<Role> member = parseRole(arguments.text("MEMBER"));
    FIVEFOLD_TRY(member);
    const Result<std::uint64_t> offset = arguments.size("--offset");
    FIVEFOLD_TRY(offset);
    const Result<std::uint64_t> length = arguments.size("--length");
    FIVEFOLD_TRY(length);
    const Result<std::uint64_t> seed = arguments.number("--seed", kAnySeed);
    FIVEFOLD_TRY(seed);
    const InjectFault fault{kind, *member, arguments.has("--offset") ? std::optional(*offset) : std::nullopt, *length,
                            arguments.has("--seed") ? std::optional(*seed) : std::nullopt};
    return withArray(arguments, Intent::Change, [&](Session& session) -> Result<Exit> {
        const Result<Message> deed = session.call(fault);
        FIVEFOLD_TRY(deed);
        if (kind == FaultKind::PutBack) {
            return conclude(session, arguments, session.call(Rescan{}));
        }
        arguments.wantsJson() ? printJson({{"message", jsonOf(deed->english())}}) : printLine(deed->english());
        return Exit::Done;
    });
}

template <FaultKind Kind>
CommandSpec faultCommand(const std::string& name, const std::string& summary) {
    std::vector<Parameter> parameters{arrayParameter(),
                                      {"MEMBER", "", "A role, such as D3 or P2", Parameter::Count::One}};
    if (Kind != FaultKind::Pull && Kind != FaultKind::PutBack) {
        parameters.push_back({"--offset", "N", "Where in the member's data area; at random unless given"});
        parameters.push_back({"--length", "SIZE", "How much, in whole blocks"});
        parameters.push_back({"--seed", "N", "The same seed gives the same damage"});
    }
    return {"simulate " + name, summary, "fivefoldctl simulate " + name + " demo D3", parameters,
            [](const Arguments& arguments) { return injectFault(arguments, Kind); }};
}

Result<Exit> runStorm(const Arguments& arguments) {
    const Result<std::uint64_t> rate = arguments.number("--rate", 600, 60);
    FIVEFOLD_TRY(rate);
    const Result<std::uint64_t> seed = arguments.number("--seed", kAnySeed, 1);
    FIVEFOLD_TRY(seed);
    const Result<std::uint64_t> seconds = arguments.number("--seconds", 86'400, 10);
    FIVEFOLD_TRY(seconds);
    return withArray(arguments, Intent::Change, [&](Session& session) -> Result<Exit> {
        const SetStorm storm{{static_cast<double>(*rate), *seed}};
        FIVEFOLD_TRY(session.call(storm));
        for (std::uint64_t tenth = 0; tenth < 10 * *seconds && signalsCaught() == 0; ++tenth) {
            const Session::Standing before = session.standing();
            std::this_thread::sleep_for(std::chrono::milliseconds(100));
            FIVEFOLD_TRY(session.call(GetSnapshot{}));
            // A storm ends with the owner that ran it.
            if (session.standing() != before) {
                FIVEFOLD_TRY(session.call(storm));
            }
        }
        return conclude(session, arguments, mapped(session.call(SetStorm{}), [](Done) { return JobStarted{}; }));
    });
}

Result<Exit> runReset(const Arguments& arguments) {
    return withArray(arguments, Intent::Change,
                     [&](Session& session) { return conclude(session, arguments, session.call(ResetSandbox{})); });
}

} // namespace

CommandSpecs sandboxCommands() {
    using enum FaultKind;
    return {{"simulate", "Cause real faults in a sandbox array", "fivefoldctl simulate burst demo D3"},
            faultCommand<Pull>("pull", "Pull a drive out"),
            faultCommand<PutBack>("put-back", "Put a pulled drive back"),
            faultCommand<BitRot>("bit-rot", "Flip single bits"),
            faultCommand<Burst>("burst", "Overwrite a range with noise"),
            faultCommand<ZeroedRange>("zero", "Overwrite a range with zeros"),
            faultCommand<UnreadableSectors>("unreadable", "Make sectors unreadable until they are rewritten"),
            faultCommand<LostWrites>("lost-writes", "Have the member drop a write that the others take"),
            {"simulate storm",
             "Strike at random for a while",
             "fivefoldctl simulate storm demo --rate 120 --seed 7",
             {arrayParameter(),
              {"--rate", "N", "Faults a minute; 60 unless given"},
              {"--seed", "N", "The same seed gives the same storm"},
              {"--seconds", "N", "How long it lasts; 10 unless given"}},
             runStorm},
            {"simulate reset",
             "Put every drive back and undo the damage",
             "fivefoldctl simulate reset demo",
             {arrayParameter()},
             runReset}};
}

} // namespace fivefold::ctl
