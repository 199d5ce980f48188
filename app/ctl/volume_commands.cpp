#include "app/ctl/array_session.h"
#include "app/ctl/commands.h"
#include "app/ctl/reports.h"
#include "app/ctl/volume_report.h"
#include "core/service/api/units.h"
#include "core/service/filesystem/damage_trace.h"
#include "core/service/system/paths.h"

#include <fmt/format.h>

namespace fivefold::ctl {
namespace {

/// Sends a command that only a lasting owner can follow, and prints where the volume then is.
template <typename C>
Result<Exit> changeAttachment(const Arguments& arguments, const C& command) {
    return withArray(arguments, Intent::Look, [&](Session& session) -> Result<Exit> {
        Result<Snapshot> snapshot = session.call(GetSnapshot{});
        FIVEFOLD_TRY(snapshot);
        if (snapshot->owner == OwnerKind::Command) {
            return fail(ErrorCode::NotFound, fmt::format("No service is running for {}. Start one with `fivefoldctl "
                                                         "serve`, or with `fivefoldctl setup`.",
                                                         snapshot->array.name));
        }
        FIVEFOLD_TRY(session.call(command));
        snapshot = session.call(GetSnapshot{});
        FIVEFOLD_TRY(snapshot);
        if (arguments.wantsJson()) {
            printJson(statusJson(*snapshot));
        } else if (snapshot->volume.file.empty()) {
            printLine("The volume is detached. The array is still looked after.");
        } else {
            printAttachment(snapshot->volume);
        }
        return Exit::Done;
    });
}

Result<Exit> runAttach(const Arguments& arguments) {
    return changeAttachment(arguments,
                            AttachVolume{absolutePath(arguments.text("--file")), arguments.has("--loop"),
                                         absolutePath(arguments.text("--nbd")), arguments.has("--read-only")});
}

Result<Exit> runDetach(const Arguments& arguments) {
    return changeAttachment(arguments, DetachVolume{arguments.has("--unmount")});
}

QJsonObject damagedFilesJson(const DamagedFiles& damage) {
    const auto fileJson = [](const DamagedFile& file) {
        return QJsonObject{
            {"path", jsonOf(file.path)}, {"size", jsonOf(file.sizeBytes)}, {"lost_bytes", jsonOf(file.lostBytes)}};
    };
    const auto unmappedJson = [](const UnmappedDamage& part) {
        return QJsonObject{
            {"bytes", jsonOf(part.bytes)}, {"reason", jsonOf(part.reason.english())}, {"free_space", part.isFreeSpace}};
    };
    return {{"lost_bytes", jsonOf(damage.lostBytes)},
            {"file_count", jsonOf(damage.fileCount)},
            {"files", jsonOf(damage.files, fileJson)},
            {"unmapped", jsonOf(damage.unmapped, unmappedJson)},
            {"warnings", jsonOf(damage.warnings, [](const Message& warning) { return jsonOf(warning.english()); })}};
}

void printDamagedFiles(const DamagedFiles& damage) {
    if (damage.files.empty()) {
        printLine(describeDamagedFiles(damage).english());
    } else {
        std::vector<std::vector<std::string>> rows{{"LOST", "OF", "PATH"}};
        for (const DamagedFile& file : damage.files) {
            rows.push_back({formatSize(file.lostBytes), formatSize(file.sizeBytes), file.path});
        }
        printTable(rows);
    }
    if (damage.fileCount > damage.files.size()) {
        printLine(fmt::format("These are the first of {} files. Root sees them all.", damage.fileCount));
    }
    for (const UnmappedDamage& part : damage.unmapped) {
        printLine(fmt::format("Not mapped to a file: {}. {}", formatSize(part.bytes), part.reason.english()));
    }
    for (const Message& warning : damage.warnings) {
        printLine(warning.english());
    }
    printLine("Only damage that a read or a scrub has met is known. A scrub finds all of it.");
}

Result<Exit> runDamagedFiles(const Arguments& arguments) {
    const Result<KnownArray> array = namedArray(arguments);
    FIVEFOLD_TRY(array);
    Session session(*array, {.intent = Intent::Look});
    const Result<Snapshot> snapshot = session.call(GetSnapshot{});
    FIVEFOLD_TRY(snapshot);
    // Root's service can look into every folder, and through LUKS and LVM.
    const bool ownerSeesMore = ::geteuid() != 0 && session.standing() == Session::Standing::ClientOfAnotherUser;
    DamagedFiles damage =
        ownerSeesMore && snapshot->damagedFiles ? *snapshot->damagedFiles : traceDamage(DamageQuery::of(*snapshot));
    const bool hasFailed = snapshot->array.state == ArrayState::Failed;
    if (hasFailed) {
        damage.warnings.push_back(Message::join({snapshot->headline.title, snapshot->headline.detail}));
    }
    if (arguments.wantsJson()) {
        printJson(damagedFilesJson(damage));
    } else {
        printDamagedFiles(damage);
    }
    return damage.lostBytes > 0 || hasFailed ? Exit::DataFailed : Exit::Done;
}

} // namespace

CommandSpecs volumeCommands() {
    return {{"attach",
             "Have a running service offer the volume, or offer it in one more way",
             "fivefoldctl attach tank --loop",
             {arrayParameter(),
              {"--file", "PATH", "Mount the volume on this file, which is made if need be"},
              {"--loop", "", "Put a block device on the volume; the service must be root's"},
              {"--nbd", "SOCKET", "Export the volume on this Unix socket, through nbdkit"},
              {"--read-only", "", "Let nothing be written through it"}},
             runAttach},
            {"detach",
             "Have a running service stop offering the volume",
             "fivefoldctl detach tank",
             {arrayParameter(), {"--unmount", "", "First unmount what is idle on its loop device"}},
             runDetach},
            {"damaged-files",
             "Name the files that lie on the unreadable parts of the volume",
             "sudo fivefoldctl damaged-files tank",
             {arrayParameter()},
             runDamagedFiles}};
}

} // namespace fivefold::ctl
