#include "app/ctl/commands.h"
#include "app/ctl/reports.h"
#include "core/service/api/results.h"
#include "core/service/api/units.h"
#include "core/service/api/wording.h"
#include "core/service/drives/drive_survey.h"
#include "core/service/smart/report_text.h"
#include "core/service/smart/smart.h"
#include "core/service/system/paths.h"

#include <QFile>

#include <fmt/format.h>

namespace fivefold::ctl {
namespace {

QJsonObject driveJson(const DriveView& view) {
    const Drive& drive = view.drive;
    return {{"path", jsonOf(drive.path)},
            {"stable_path", jsonOf(drive.stablePath)},
            {"model", textOrNull(drive.model)},
            {"serial", textOrNull(drive.serial)},
            {"size", jsonOf(drive.sizeBytes)},
            {"sector_size", jsonOf(drive.sectorBytes)},
            {"partition", drive.isPartition},
            {"contents", textOrNull(view.contents.english())},
            {"examined", view.access.empty()},
            {"used_by", textOrNull(drive.usedBy.english())},
            {"refusal", textOrNull(view.refusal.english())},
            {"array", textOrNull(view.arrayName)},
            {"array_uuid", textOrNull(view.array ? view.array->text() : "")},
            {"role", jsonOf(view.role)},
            {"former", view.isFormer}};
}

Result<Exit> runDrives(const Arguments& arguments) {
    const std::vector<DriveView> views = surveyDrives(listDrives(), false);
    if (arguments.wantsJson()) {
        printJson({{"drives", jsonOf(views, driveJson)}});
        return Exit::Done;
    }
    std::vector<std::vector<std::string>> rows{
        {"Path", "Size", "Sector", "Model", "Serial", "Contents", "Use", "Stable path"}};
    for (const DriveView& view : views) {
        const Drive& drive = view.drive;
        const char* nothing = view.access.empty() ? "blank" : "unknown";
        rows.push_back({drive.path, formatSize(drive.sizeBytes), std::to_string(drive.sectorBytes), drive.model,
                        drive.serial, view.contents.empty() ? nothing : view.contents.english(),
                        view.refusal.empty() ? "not in use" : view.refusal.english(),
                        drive.stablePath == drive.path ? "" : drive.stablePath});
    }
    if (views.empty()) {
        tell("No drive was found.");
        return Exit::Done;
    }
    printTable(rows);
    if (const auto hidden = std::ranges::find_if(views, [](const auto& view) { return !view.access.empty(); });
        hidden != views.end()) {
        tell(hidden->access.english());
    }
    return Exit::Done;
}

Result<SmartReading> smartFromFile(const std::string& path, const std::string& encoding) {
    QFile file(QString::fromStdString(path));
    if (!(path == "-" ? file.open(stdin, QFile::ReadOnly) : file.open(QFile::ReadOnly))) {
        return fail(ErrorCode::NotFound, fmt::format("Could not open {}: {}.", path, file.errorString().toStdString()));
    }
    const std::string report = file.read(kMaxSmartReportBytes + 1).toStdString();
    if (file.error() != QFile::NoError) {
        return fail(ErrorCode::InvalidArgument,
                    fmt::format("Could not read {}: {}.", path, file.errorString().toStdString()));
    }
    if (const Result<ReportText> text = decodeReport(report, encoding); text && !text->doubt.empty()) {
        tell(path + ": " + text->doubt.english());
    }
    return withError(parseSmart(report, encoding), [&](Error error) {
        error.message = path + ": " + error.message.english();
        return error;
    });
}

Result<Exit> runSmart(const Arguments& arguments) {
    if (arguments.has("DEVICE") == arguments.has("--from")) {
        return fail(ErrorCode::InvalidArgument, Message::plain("Give either a device or --from FILE."));
    }
    if (arguments.has(arguments.has("DEVICE") ? "--encoding" : "--type")) {
        return fail(ErrorCode::InvalidArgument,
                    Message::plain("--type goes with a device, and --encoding with --from."));
    }
    const std::string device = absolutePath(arguments.text("DEVICE"));
    if (arguments.has("DEVICE") && !pathExists(device)) {
        return fail(ErrorCode::NotFound, fmt::format("There is no drive \"{}\".", device));
    }
    const std::string type = plainText(arguments.text("--type"));
    FIVEFOLD_TRY(arguments.has("--type") ? checkSmartType(type) : Status());
    const Result<SmartReading> reading =
        device.empty() ? smartFromFile(arguments.text("--from"), plainText(arguments.text("--encoding")))
                       : readSmart(device, type);
    FIVEFOLD_TRY(reading);
    if (arguments.wantsJson()) {
        printJson(smartJson(*reading));
    } else {
        const auto figure = [](const auto& value, const char* unit = "") {
            return value ? fmt::format("{}{}", *value, unit) : "unknown";
        };
        printTable({{"Verdict", joinSentences(std::string(nameOf(reading->verdict)) + ".", reading->reason).english()},
                    {"Model", reading->model.empty() ? "unknown" : reading->model},
                    {"Temperature", figure(reading->temperatureCelsius, " °C")},
                    {"Reallocated sectors", figure(reading->reallocatedSectors)},
                    {"Pending sectors", figure(reading->pendingSectors)},
                    {"Media errors", figure(reading->mediaErrors)},
                    {"Hours powered on", figure(reading->powerOnHours)}});
    }
    const bool isWell = reading->verdict == SmartVerdict::Good || reading->verdict == SmartVerdict::Asleep;
    return isWell ? Exit::Done : Exit::Attention;
}

} // namespace

CommandSpecs driveCommands() {
    return {{"drives",
             "Show the attached drives, what they hold and what uses them",
             "sudo fivefoldctl drives",
             {},
             runDrives},
            {"smart",
             "Judge a drive by its SMART data, without waking it",
             "sudo fivefoldctl smart /dev/sdb",
             {{"DEVICE", "", "A drive"},
              {"--from", "FILE", "Saved output of smartctl --json, or - for standard input"},
              {"--encoding", "NAME", "The code page of that file, such as CP1251; Unicode needs none"},
              {"--type", "TYPE", "For smartctl's -d, such as sat or megaraid,3"}},
             runSmart}};
}

} // namespace fivefold::ctl
