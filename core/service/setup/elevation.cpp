#include "core/service/setup/elevation.h"

#include "core/service/catalogue/catalogue_store.h"
#include "core/service/client/session.h"
#include "core/service/setup/accounts.h"
#include "core/service/setup/task_fields.h"
#include "core/service/system/places.h"
#include "core/service/wire/subprocess.h"

namespace fivefold {
namespace {

using AdminRequest = std::variant<AdminTask, AdminCommand>;

struct AdminReply {
    TaskReport report;
    Reply reply;
};

} // namespace

namespace wire {
FIVEFOLD_FIELDS(AdminReply, report, reply);
}

namespace {

/// pkexec's exit statuses.
constexpr int kDismissed = 126;
constexpr int kNotAuthorized = 127;

Result<AdminReply> askRoot(const AdminRequest& request) {
    const Result<std::string> program = commandLineProgram();
    FIVEFOLD_TRY(program);
    const std::string bytes = wire::toBytes(request);
    const Result<ToolResult> byPolkit =
        tryTool({"pkexec", "--disable-internal-agent", *program, "internal", "admin"}, bytes);
    if (auto answer = byPolkit ? wire::answerIn<AdminReply>(*byPolkit) : std::nullopt) {
        return std::move(*answer);
    }
    if (byPolkit && byPolkit->exitCode == kDismissed) {
        return fail(ErrorCode::Denied, Message::tr("No password was given, so nothing was changed."));
    }
    if (byPolkit && byPolkit->exitCode != kNotAuthorized) {
        return fail(ErrorCode::Gone, Message::tr("The work ended with no answer. Look at how the array stands. {}",
                                                 byPolkit->complaint));
    }
    const Result<ToolResult> bySudo =
        tryTool({"sudo", "--non-interactive", "--set-home", *program, "internal", "admin"}, bytes);
    if (auto answer = bySudo ? wire::answerIn<AdminReply>(*bySudo) : std::nullopt) {
        return std::move(*answer);
    }
    return fail(ErrorCode::Denied,
                Message::tr("This needs root, which polkit did not grant. On a server, connect as root, or as a user "
                            "whom sudo asks for no password. {}",
                            byPolkit ? Message(byPolkit->complaint) : byPolkit.error().message));
}

/// Root's own entry, with the places that the caller knows. The caller's alert command is not to run as root.
KnownArray asRootKnowsIt(KnownArray given) {
    given.care.alertCommand.clear();
    given.nameRank = 0;
    KnownArray array = loadEntry(given).value_or(given);
    std::ranges::copy_if(given.paths, std::back_inserter(array.paths), [known = array.paths](const std::string& path) {
        return std::ranges::count(known, path) == 0;
    });
    array.folder = array.folder.empty() ? given.folder : array.folder;
    return array;
}

Result<AdminReply> answerAsRoot(AdminTask task) {
    const bool wasKnown = loadEntry(task.array).has_value();
    task.array = asRootKnowsIt(task.array);
    Result<TaskReport> report = performTask(task);
    if (!report && !wasKnown) {
        std::ignore = forgetArray(task.array.uuid);
    }
    FIVEFOLD_TRY(report);
    return AdminReply{.report = std::move(*report)};
}

Result<AdminReply> answerAsRoot(const AdminCommand& given) {
    Result<Reply> reply = Session(asRootKnowsIt(given.array)).execute(given.command);
    FIVEFOLD_TRY(reply);
    return AdminReply{.reply = std::move(*reply)};
}

void fillInCaller(SetUp& wish, const KnownArray& array, std::vector<Message>& warnings) {
    wish.owner = std::to_string(::geteuid());
    wish.places = readSmallFile(placesPathOf(array));
    wish.group = array.care.group.empty() ? groupForThisUser() : array.care.group;
    if (wish.group.empty()) {
        warnings.push_back(Message::tr("You have no group of your own, so this window will not be able to watch the "
                                       "array until root lets one of your groups in."));
    }
    if (!array.care.alertCommand.empty()) {
        warnings.push_back(Message::tr("Your alert command is not handed on, as the service would run it as root."));
    }
}

void followInCatalogue(AdminTask task) {
    if (const auto* rename = std::get_if<Rename>(&task.work)) {
        task.array = loadEntry(task.array).value_or(task.array);
        task.array.name = rename->name;
        std::ignore = saveEntry(task.array);
    } else if (std::holds_alternative<Destroy>(task.work) && task.array.copyTag.empty()) {
        std::ignore = forgetArray(task.array.uuid);
    }
}

} // namespace

Result<TaskReport> performTaskWithRights(AdminTask task) {
    if (::geteuid() == 0) {
        return performTask(task);
    }
    std::vector<Message> warnings;
    if (auto* wish = std::get_if<SetUp>(&task.work); wish != nullptr && wish->isForCaller) {
        fillInCaller(*wish, task.array, warnings);
    }
    Result<TaskReport> report = performTask({task.array, task.work, true});
    FIVEFOLD_TRY(report);
    if (task.isDryRun) {
        std::ranges::copy(warnings, std::back_inserter(report->warnings));
        return report;
    }
    if (!report->obstacle.empty()) {
        return fail(ErrorCode::InvalidArgument, report->obstacle);
    }
    if (!report->needsRoot) {
        return performTask(task);
    }
    Result<AdminReply> answer = askRoot(task);
    FIVEFOLD_TRY(answer);
    followInCatalogue(task);
    return std::move(answer->report);
}

Result<Reply> sendAsRoot(const AdminCommand& command) {
    Result<AdminReply> answer = askRoot(command);
    FIVEFOLD_TRY(answer);
    return std::move(answer->reply);
}

Status answerAdminRequest() {
    return wire::answerOnStandardOutput<AdminRequest>([](const AdminRequest& request) {
        return std::visit([](const auto& each) { return answerAsRoot(each); }, request);
    });
}

} // namespace fivefold
