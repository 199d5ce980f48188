#include "app/ctl/array_session.h"
#include "app/ctl/commands.h"
#include "app/ctl/passphrase.h"
#include "app/ctl/reports.h"
#include "core/service/api/units.h"
#include "core/service/catalogue/catalogue.h"
#include "core/service/catalogue/catalogue_store.h"
#include "core/service/setup/task.h"
#include "core/service/system/paths.h"
#include "core/service/system/signals.h"

#include <fmt/format.h>

namespace fivefold::ctl {
namespace {

void printTaskReport(const AdminTask& task, const TaskReport& report, bool wantsJson) {
    const auto* rename = std::get_if<Rename>(&task.work);
    const auto textOf = [](const Message& message) { return jsonOf(message.english()); };
    if (wantsJson) {
        printJson({{"name", jsonOf(rename != nullptr && !task.isDryRun ? rename->name : task.array.name)},
                   {"uuid", jsonOf(task.array.uuid.text())},
                   {"dry_run", task.isDryRun},
                   {"steps", jsonOf(report.steps, textOf)},
                   {"warnings", jsonOf(report.warnings, textOf)},
                   {"obstacle", textOrNull(report.obstacle.english())},
                   {"filesystem", textOrNull(report.filesystem)},
                   {"mount", textOrNull(report.mountPoint)},
                   {"formats", report.formats},
                   {"erased", jsonOf(report.erased, [](const Target& target) { return jsonOf(target.path); })}});
        return;
    }
    printLine(task.isDryRun ? "Nothing was changed. The steps would be:" : "Done:");
    for (std::size_t index = 0; index < report.steps.size(); ++index) {
        printLine(fmt::format("  {}. {}", index + 1, report.steps[index].english()));
    }
    std::vector<std::vector<std::string>> rows{{"PATH", "WAS", "SIZE", "MODEL", "SERIAL"}};
    for (const Target& target : report.erased) {
        rows.push_back(
            {target.path, target.contents.english(), formatSize(target.sizeBytes), target.model, target.serial});
    }
    if (!report.erased.empty()) {
        printTable(rows);
    }
    for (const Message& warning : report.warnings) {
        printLine(warning.english());
    }
    if (!report.obstacle.empty()) {
        printLine(report.obstacle.english());
    }
}

std::string* passphraseIn(TaskWork& work) {
    if (auto* setUp = std::get_if<SetUp>(&work)) {
        return &setUp->passphrase;
    }
    auto* enlarge = std::get_if<EnlargeFilesystem>(&work);
    return enlarge != nullptr ? &enlarge->passphrase : nullptr;
}

Result<Exit> runTask(const Arguments& arguments, TaskWork work) {
    const Result<KnownArray> array = namedArray(arguments);
    FIVEFOLD_TRY(array);
    AdminTask task{*array, std::move(work), true};
    Result<TaskReport> report = performTask(task);
    FIVEFOLD_TRY(report);
    if (!arguments.has("--dry-run")) {
        // Anyone else is refused, and need not type it.
        if (report->needsPassphrase && ::geteuid() == 0) {
            const Result<std::string> passphrase = readPassphrase(arguments, report->formats);
            FIVEFOLD_TRY(passphrase);
            *passphraseIn(task.work) = *passphrase;
        }
        catchSignals();
        task.isDryRun = false;
        report = performTask(task);
        FIVEFOLD_TRY(report);
    }
    printTaskReport(task, *report, arguments.wantsJson());
    return Exit::Done;
}

Result<Exit> runSetup(const Arguments& arguments) {
    const auto has = [&](const char* option) { return arguments.has(option); };
    if (has("--undo")) {
        if (std::ranges::any_of(std::array{"--filesystem", "--mount", "--encrypt", "--ask-at-boot", "--passphrase-file",
                                           "--group", "--owner"},
                                has)) {
            return fail(ErrorCode::InvalidArgument, Message::plain("--undo takes no other option than --dry-run."));
        }
        return runTask(arguments, UndoSetup{});
    }
    if (arguments.text("--mount").empty()) {
        return fail(ErrorCode::InvalidArgument,
                    Message::plain("Say where to mount the volume, as in --mount /srv/tank."));
    }
    SetUp wish{.mountPoint = absolutePath(arguments.text("--mount")),
               // Whoever speaks of a passphrase must not end up with a volume in the clear.
               .encrypts = has("--encrypt") || has("--ask-at-boot") || has("--passphrase-file"),
               .asksAtBoot = has("--ask-at-boot"),
               .group = arguments.text("--group"),
               .owner = arguments.text("--owner")};
    wish.filesystem = has("--filesystem") ? arguments.text("--filesystem") : wish.filesystem;
    return runTask(arguments, wish);
}

Result<Exit> runDestroy(const Arguments& arguments) {
    const std::string array = arguments.text("ARRAY");
    const Result<KnownArray> known = findArray(array);
    const bool isByFolder = known && plainName(array) != plainName(known->name) && isSameFile(array, known->folder);
    return runTask(arguments, Destroy{arguments.text("--confirm"), isByFolder ? known->folder : ""});
}

} // namespace

CommandSpecs setupCommands() {
    using enum Parameter::Count;
    const Parameter dryRun{"--dry-run", "", "Show the steps, and change nothing"};
    return {{"setup",
             "Start the service, format a blank volume, and mount it now and at boot",
             "sudo fivefoldctl setup tank --filesystem xfs --mount /srv/tank\n  sudo fivefoldctl setup tank --undo",
             {arrayParameter(),
              {"--filesystem", "TYPE", "ext4, xfs or btrfs, for a blank volume; ext4 unless given"},
              {"--mount", "DIR", "An empty folder, which is made if need be"},
              {"--encrypt", "", "Encrypt a blank volume with LUKS"},
              passphraseParameter(),
              {"--ask-at-boot", "", "Keep no key file, so that each boot asks for the passphrase"},
              {"--owner", "USER", "Give the top folder of a new filesystem to this user"},
              {"--group", "GROUP", "Let this group use the window and the commands"},
              {"--undo", "", "Unmount, and take all this off the machine; the files stay"},
              dryRun},
             runSetup},
            {"enlarge",
             "Have the mounted filesystem take the space that grow or expand added",
             "sudo fivefoldctl enlarge tank",
             {arrayParameter(), passphraseParameter(), dryRun},
             [](const Arguments& arguments) { return runTask(arguments, EnlargeFilesystem{}); }},
            {"rename",
             "Give an array another name",
             "fivefoldctl rename tank archive",
             {arrayParameter(), {"NAME", "", "The new name", One}, dryRun},
             [](const Arguments& arguments) { return runTask(arguments, Rename{arguments.text("NAME")}); }},
            {"destroy",
             "Undo the setup, and erase the array, so that its drives can be used again",
             "fivefoldctl destroy tank --confirm tank",
             {arrayParameter(), {"--confirm", "NAME", "The array's name, to show that you mean it"}, dryRun},
             runDestroy}};
}

} // namespace fivefold::ctl
