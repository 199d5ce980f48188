#include "app/ctl/array_session.h"
#include "app/ctl/commands.h"
#include "app/ctl/reports.h"
#include "core/service/api/condition.h"
#include "core/service/api/results.h"
#include "core/service/api/units.h"
#include "core/service/api/wording.h"
#include "core/service/catalogue/creation.h"
#include "core/service/client/demo_setup.h"
#include "core/service/system/paths.h"

#include <fmt/format.h>

namespace fivefold::ctl {
namespace {

QJsonObject knownJson(const KnownArray& array) {
    return {{"name", jsonOf(array.name)},
            {"uuid", jsonOf(array.uuid.text())},
            {"size", jsonOf(array.geometry.volumeBytes())},
            {"chunk_size", jsonOf(array.geometry.chunkBytes)},
            {"data_members", array.geometry.dataCount()},
            {"sandbox", array.isSandbox},
            {"checksums", array.geometry.hasChecksums},
            {"field_bits", array.geometry.fieldBits},
            {"folder", textOrNull(array.folder)}};
}

QJsonObject shapeForecastJson(const ShapeForecast& forecast) {
    return {{"years", forecast.years},
            {"loss_or_corruption", forecast.independent},
            {"overall", QJsonObject{{"loss_or_corruption", forecast.overall}}},
            {"summary", jsonOf(forecast.summary.english())},
            {"advice", textOrNull(forecast.advice.english())}};
}

Result<Exit> announce(const Arguments& arguments, const Result<KnownArray>& array, std::string_view verb) {
    FIVEFOLD_TRY(array);
    if (arguments.wantsJson()) {
        printJson(knownJson(*array));
    } else {
        printLine(fmt::format("{} {} ({}): {} on {} data + 5 parity members, {}.", verb, array->name,
                              array->uuid.text(), formatSize(array->geometry.volumeBytes()),
                              array->geometry.dataCount(), checksumsPhrase(array->geometry)));
    }
    return Exit::Done;
}

Result<Checksums> checksumsOf(const Arguments& arguments, bool isSandbox) {
    if (arguments.has("--checksums") && arguments.has("--no-checksums")) {
        return fail(ErrorCode::InvalidArgument, Message::plain("Choose one of --checksums and --no-checksums."));
    }
    if (arguments.has("--checksums")) {
        return Checksums::With;
    }
    return arguments.has("--no-checksums") ? Checksums::Without : usualChecksums(isSandbox);
}

Result<ArrayPlan> planOf(const Arguments& arguments) {
    const auto imageOptions = std::ranges::count_if(std::array{"--data", "--size", "--images"},
                                                    [&](const char* name) { return arguments.has(name); });
    if (imageOptions != (arguments.has("PATH") ? 0 : 3) || (imageOptions > 0 && arguments.text("--images").empty())) {
        return fail(ErrorCode::InvalidArgument,
                    Message::plain("Give either the members' paths, or all of --data, --size and --images."));
    }
    const Result<std::uint64_t> dataCount = arguments.number("--data", kMaxDataCount);
    FIVEFOLD_TRY(dataCount);
    const Result<std::uint64_t> volumeBytes = arguments.size("--size");
    FIVEFOLD_TRY(volumeBytes);
    const std::size_t pathCount = arguments.list("PATH").size();
    const Result<std::uint64_t> chunkBytes =
        arguments.size("--chunk", usualChunkBytes(pathCount > kParityCount ? pathCount - kParityCount : *dataCount));
    FIVEFOLD_TRY(chunkBytes);
    const Result<Checksums> checksums = checksumsOf(arguments, arguments.has("--sandbox"));
    FIVEFOLD_TRY(checksums);
    const Result<std::uint64_t> fieldBits = arguments.number("--field", 16);
    if (arguments.has("--field") && fieldBits != 8U && fieldBits != 16U) {
        return fail(ErrorCode::InvalidArgument,
                    Message::plain("--field takes 8 or 16, which is the number of bits in a symbol."));
    }
    const bool choosesChecksums = arguments.has("--checksums") || arguments.has("--no-checksums");
    return ArrayPlan{.name = arguments.text("NAME"),
                     .chunkBytes = *chunkBytes,
                     .isSandbox = arguments.has("--sandbox"),
                     .folder = arguments.text("--images"),
                     .dataCount = static_cast<int>(*dataCount),
                     .volumeBytes = *volumeBytes,
                     .paths = arguments.list("PATH"),
                     .force = arguments.has("--force"),
                     .checksums = choosesChecksums ? std::optional(*checksums) : std::nullopt,
                     .fieldBits =
                         arguments.has("--field") ? std::optional(static_cast<int>(*fieldBits)) : std::nullopt};
}

void printPreview(const Arguments& arguments, const ArrayPreview& preview) {
    std::vector<std::vector<std::string>> rows{{"Member", "Path", "Model", "Serial", "Size", "Contents"}};
    QJsonArray members;
    for (const Target& target : preview.targets) {
        const Role role = Role::at(static_cast<int>(members.size()), preview.geometry.dataCount());
        rows.push_back({role.name(), target.path, target.model, target.serial, formatSize(target.sizeBytes),
                        target.contents.english()});
        members.append(QJsonObject{{"role", jsonOf(role)},
                                   {"path", jsonOf(target.path)},
                                   {"size", jsonOf(target.sizeBytes)},
                                   {"contents", textOrNull(target.contents.english())}});
    }
    if (arguments.wantsJson()) {
        printJson({{"size", jsonOf(preview.geometry.volumeBytes())},
                   {"checksums", preview.geometry.hasChecksums},
                   {"field_bits", preview.geometry.fieldBits},
                   {"forecast", shapeForecastJson(preview.forecast)},
                   {"members", members}});
        return;
    }
    printTable(rows);
    printLine(fmt::format("The volume would hold {}, {}. Nothing was changed.",
                          formatSize(preview.geometry.volumeBytes()), checksumsPhrase(preview.geometry)));
    printLine(preview.forecast.summary.english());
}

Result<Exit> runCreate(const Arguments& arguments) {
    const Result<ArrayPlan> plan = planOf(arguments);
    FIVEFOLD_TRY(plan);
    const Result<ArrayPreview> preview = previewArray(*plan);
    FIVEFOLD_TRY(preview);
    if (preview->refusal) {
        return std::unexpected(*preview->refusal);
    }
    for (const Message& warning : preview->warnings) {
        tell("Warning: " + warning.english());
    }
    if (arguments.has("--dry-run")) {
        printPreview(arguments, *preview);
        return Exit::Done;
    }
    const Result<KnownArray> array = createArray(*plan);
    FIVEFOLD_TRY(array);
    if (arguments.wantsJson()) {
        QJsonObject json = knownJson(*array);
        json["forecast"] = shapeForecastJson(preview->forecast);
        printJson(json);
    } else {
        FIVEFOLD_TRY(announce(arguments, array, "Created"));
        printLine(preview->forecast.summary.english());
    }
    return Exit::Done;
}

Result<Exit> runDemo(const Arguments& arguments) {
    return announce(arguments, andThen(checksumsOf(arguments, true), prepareDemo), "The demo is");
}

Result<Exit> runList(const Arguments& arguments) {
    std::vector<std::vector<std::string>> rows{{"Name", "State", "Size", "Members", "Checksums", "UUID", "Note"}};
    QJsonArray arrays;
    warnOfUnreadableEntries();
    for (const KnownArray& array : listArrays()) {
        const Result<Snapshot> snapshot =
            Session(array, {.intent = Intent::Look, .escalation = Escalation::Quiet}).call(GetSnapshot{});
        const char* state = snapshot ? nameOf(stateOf(*snapshot)) : "unknown";
        const std::string note = snapshot ? snapshot->headline.detail.english() : snapshot.error().message.english();
        const bool isWell = snapshot && snapshot->headline.severity == Severity::Good;
        const std::string handle = handleOf(array.uuid, array.name);
        rows.push_back(
            {array.name, state, formatSize(array.geometry.volumeBytes()),
             fmt::format("{} + 5", array.geometry.dataCount()), array.geometry.hasChecksums ? "yes" : "no",
             array.uuid.text(),
             joinSentences(handle == array.name ? "" : Message::plain("Another array has this name, so use the UUID."),
                           isWell ? "" : note)
                 .english()});
        QJsonObject json = knownJson(array);
        json["state"] = state;
        json["summary"] = jsonOf(note);
        json["name_shared"] = handle != array.name;
        arrays.append(json);
    }
    const std::vector<std::string> forbidden = forbiddenDrives();
    if (arguments.wantsJson()) {
        printJson({{"arrays", arrays}, {"unexamined", jsonOf(forbidden)}});
    } else if (!arrays.empty()) {
        printTable(rows);
    } else if (forbidden.empty()) {
        tell("No array is known. Make one with `fivefoldctl create`, or try `fivefoldctl demo`.");
    }
    if (!forbidden.empty()) {
        tell(describeForbiddenDrives(forbidden).english());
    }
    return Exit::Done;
}

Result<Exit> runStatus(const Arguments& arguments) {
    if (arguments.has("--prometheus") && arguments.wantsJson()) {
        return fail(ErrorCode::InvalidArgument, Message::plain("Choose one of --prometheus and --json."));
    }
    return withArray(arguments, Intent::Change, [&](Session& session) {
        return mapped(session.call(GetSnapshot{}), [&](const Snapshot& snapshot) {
            if (arguments.has("--prometheus")) {
                printLine(statusAsPrometheus(snapshot));
            } else if (arguments.wantsJson()) {
                printJson(statusJson(snapshot));
            } else {
                printStatus(snapshot);
            }
            return exitFor(snapshot.headline.severity);
        });
    });
}

Result<Exit> runAdopt(const Arguments& arguments) {
    std::vector<std::string> paths = arguments.list("PATH");
    std::ranges::transform(paths, paths.begin(), absolutePath);
    std::error_code ignored;
    const bool isFolder = paths.size() == 1 && std::filesystem::is_directory(paths[0], ignored);
    return announce(arguments, isFolder ? findArray(paths[0]) : adoptArray(paths), "Adopted");
}

Result<Exit> runForget(const Arguments& arguments) {
    const Result<KnownArray> array = forgetArray(arguments.text("ARRAY"));
    for (const KnownArray& listed : array ? listArrays() : std::vector<KnownArray>()) {
        if (listed.uuid == array->uuid) {
            tell(fmt::format("`list` still shows {}, for its members {}.", listed.name,
                             listed.folder.empty() ? "that are attached or served" : "in " + listed.folder));
        }
    }
    return announce(arguments, array, "Forgot");
}

} // namespace

CommandSpecs arrayCommands() {
    using enum Parameter::Count;
    return {{"create",
             "Make an array, on new images or on the drives named",
             "fivefoldctl create tank --data 8 --size 1G --images ~/tank\n  fivefoldctl create tank /dev/sd[b-n]",
             {{"NAME", "", "The new array's name", One},
              {"PATH", "", "Drives, images or NBD URIs; the last five are P1..P5", Any},
              {"--data", "K", "The number of data members, 1 to 1024"},
              {"--size", "SIZE", "The volume's size, such as 64M, 1.5G or 4TB"},
              {"--images", "DIR", "The folder for the new images"},
              {"--chunk", "SIZE", "The chunk size; 64K unless given, or less past 256 data members"},
              {"--field", "BITS",
               "8, or 16 for an array that can grow past 254 data members; the least that fits unless given"},
              {"--sandbox", "", "Allow simulated faults on this array"},
              {"--checksums", "", "Keep checksums (format 2); the default, except for a sandbox"},
              {"--no-checksums", "", "Rely on the code alone (format 1); the default for a sandbox"},
              forceParameter(),
              {"--dry-run", "", "Show what would be made, and change nothing"}},
             runCreate},
            {"list", "Show the known arrays", "fivefoldctl list", {}, runList},
            {"status",
             "Show an array's state, and what to do next",
             "fivefoldctl status tank",
             {arrayParameter(), {"--prometheus", "", "Print metrics in Prometheus's text format"}},
             runStatus},
            {"adopt",
             "Put an existing array on the list, or tell it where members are",
             "fivefoldctl adopt /mnt/*/tank.img nbd://shelf/p5",
             {{"PATH", "", "Its members, or their folder", AtLeastOne}},
             runAdopt},
            {"forget",
             "Take an array off the list; its members stay as they are",
             "fivefoldctl forget tank",
             {arrayParameter()},
             runForget},
            {"demo",
             "Make the demo: an 8 + 5 sandbox that holds a picture",
             "fivefoldctl demo",
             {{"--checksums", "", "Make the demo that keeps checksums"},
              {"--no-checksums", "", "Make the demo that relies on the code alone; the default"}},
             runDemo}};
}

} // namespace fivefold::ctl
