#include "app/ctl/array_session.h"
#include "app/ctl/commands.h"
#include "app/ctl/output.h"
#include "app/ctl/place_commands.h"
#include "app/ctl/volume_report.h"
#include "core/service/api/results.h"
#include "core/service/api/units.h"
#include "core/service/system/paths.h"

namespace fivefold::ctl {
namespace {

/// Sends the command, follows the job that it starts, if any, and prints how things stand.
template <typename C>
Result<Exit> change(const Arguments& arguments, const C& command) {
    return withArray(arguments, Intent::Change, [&](Session& session) {
        if constexpr (std::is_same_v<typename C::Reply, JobStarted>) {
            return conclude(session, arguments, session.call(command));
        } else {
            return conclude(session, arguments, mapped(session.call(command), [](Done) { return JobStarted{}; }));
        }
    });
}

Result<Exit> runOffline(const Arguments& arguments) {
    return andThen(parseRole(arguments.text("MEMBER")),
                   [&](Role role) { return change(arguments, SetOffline{role, arguments.has("--force")}); });
}

Result<Exit> runOnline(const Arguments& arguments) {
    return andThen(parseRole(arguments.text("MEMBER")), [&](Role role) { return change(arguments, SetOnline{role}); });
}

Result<Exit> runReplace(const Arguments& arguments) {
    const std::vector<std::string> words = arguments.list("MEMBER_PATH");
    if (words.size() % 2 != 0 || std::ranges::count(words, "") > 0) {
        return fail(ErrorCode::InvalidArgument,
                    Message::plain("Give a path after each member, as in `replace tank D3 /dev/sdq`."));
    }
    const Result<std::uint64_t> limit = arguments.rate("--limit");
    FIVEFOLD_TRY(limit);
    ReplaceMembers command{
        .force = arguments.has("--force"), .limitBytesPerSecond = *limit, .acceptLoss = arguments.has("--accept-loss")};
    for (std::size_t index = 0; index < words.size(); index += 2) {
        const Result<Role> role = parseRole(words[index]);
        FIVEFOLD_TRY(role);
        command.members.push_back({*role, absolutePath(words[index + 1])});
    }
    return change(arguments, command);
}

Result<Exit> runGrow(const Arguments& arguments) {
    const Result<std::uint64_t> limit = arguments.rate("--limit");
    FIVEFOLD_TRY(limit);
    StartGrow command{arguments.list("PATH"), arguments.has("--force"), *limit};
    std::ranges::transform(command.paths, command.paths.begin(), absolutePath);
    return change(arguments, command);
}

Result<Exit> runExpand(const Arguments& arguments) {
    return withArray(arguments, Intent::Change, [&](Session& session) -> Result<Exit> {
        const Result<Snapshot> before = session.call(GetSnapshot{});
        FIVEFOLD_TRY(before);
        const Geometry& geometry = before->array.geometry;
        if (!geometry.hasChecksums) {
            // This gives the refusal here, since an owner of the first release would not understand the command.
            FIVEFOLD_TRY(geometry.expandedTo(0));
        }
        FIVEFOLD_TRY(session.call(ExpandArray{}));
        const Result<Snapshot> after = session.call(GetSnapshot{});
        FIVEFOLD_TRY(after);
        if (!arguments.wantsJson()) {
            printLine("The volume was expanded from " + formatSize(geometry.volumeBytes()) + " to " +
                      formatSize(after->array.geometry.volumeBytes()) + ".");
            printOfferToEnlarge(*after);
        }
        return conclude(session, arguments, JobStarted{});
    });
}

Result<Exit> runSpareAdd(const Arguments& arguments) {
    return change(arguments, AddSpare{absolutePath(arguments.text("PATH")), arguments.has("--force")});
}

Result<Exit> runSpareRemove(const Arguments& arguments) {
    const std::string spare = arguments.text("PATH");
    return change(arguments, RemoveSpare{Uuid::parse(spare) ? spare : absolutePath(spare)});
}

Result<Exit> runRescan(const Arguments& arguments) {
    return change(arguments, Rescan{absolutePath(arguments.text("PATH"))});
}

} // namespace

CommandSpecs memberCommands() {
    using enum Parameter::Count;
    const Parameter array = arrayParameter();
    const Parameter member{"MEMBER", "", "A role, such as D3 or P2", One};
    const char* newDrive = "A drive, an image or an NBD URI; an image is made where the path does not exist";
    CommandSpecs commands{
        {"offline",
         "Stop using a member",
         "fivefoldctl offline tank D3",
         {array, member, {"--force", "", "Even where that makes the array read-only"}},
         runOffline},
        {"online",
         "Take a member back, and bring it up to date",
         "fivefoldctl online tank D3",
         {array, member},
         runOnline},
        {"replace",
         "Rebuild members onto new drives, in one pass",
         "fivefoldctl replace tank D3 /dev/sdq P1 /dev/sdr",
         {array,
          {"MEMBER_PATH", "", std::string("Pairs of a member and its path. ") + newDrive, AtLeastOne},
          forceParameter(),
          {"--accept-loss", "", "After a crash, give up the blocks that only absent members could recover"},
          limitParameter()},
         runReplace},
        {"rescan",
         "Look again for members, and bring those that return up to date",
         "fivefoldctl rescan tank",
         {array},
         runRescan},
        {"trust",
         "Choose between two copies or histories, or erase a reused drive and take it back",
         "fivefoldctl trust tank /dev/sdc",
         {array, {"PATH", "", "The member to believe", One}},
         runRescan},
        {"spare", "Add or remove a hot spare", "fivefoldctl spare add tank /dev/sdq"},
        {"spare add",
         "Keep a drive ready to take over from a lost member",
         "fivefoldctl spare add tank /dev/sdq",
         {array, {"PATH", "", newDrive, One}, forceParameter()},
         runSpareAdd},
        {"spare remove",
         "Release a spare",
         "fivefoldctl spare remove tank /dev/sdq",
         {array, {"PATH", "", "Its path, or the id that status shows", One}},
         runSpareRemove},
        {"grow",
         "Add data members at the end of the volume",
         "fivefoldctl grow tank /dev/sdq /dev/sdr",
         {array, {"PATH", "", newDrive, AtLeastOne}, forceParameter(), limitParameter()},
         runGrow},
        {"expand",
         "Take the new space, once every member has been replaced by a larger drive",
         "fivefoldctl expand tank",
         {array},
         runExpand}};
    std::ranges::copy(placeCommands(), std::back_inserter(commands));
    return commands;
}

} // namespace fivefold::ctl
