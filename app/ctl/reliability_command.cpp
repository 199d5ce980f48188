#include "app/ctl/array_session.h"
#include "app/ctl/commands.h"
#include "app/ctl/output.h"
#include "core/service/api/units.h"
#include "core/service/catalogue/catalogue.h"
#include "core/sim/reliability/forecast.h"

#include <fmt/format.h>

#include <cmath>

namespace fivefold::ctl {
namespace {

Status readDecimal(const Arguments& arguments, const std::string& name, double& value) {
    if (!arguments.has(name)) {
        return {};
    }
    QString text = QString::fromStdString(plainText(arguments.text(name)));
    const bool isPercent = name == "--afr" || name.starts_with("--shelf") || name.starts_with("--batch");
    text.chop(isPercent && text.endsWith('%') ? 1 : 0);
    bool isNumber = false;
    value = text.toDouble(&isNumber);
    if (!isNumber) {
        return fail(ErrorCode::InvalidArgument,
                    fmt::format("{} takes a number such as 1.5 or 1e-14, not \"{}\".", name, arguments.text(name)));
    }
    return {};
}

/// Takes an option's value only if it was given.
template <typename Number>
Status readWhole(const Arguments& arguments, const std::string& name, const Result<std::uint64_t>& parsed,
                 Number& value) {
    FIVEFOLD_TRY(parsed);
    value = arguments.has(name) ? static_cast<Number>(*parsed) : value;
    return {};
}

Result<ReliabilityInputs> reliabilityInputsOf(const Arguments& arguments) {
    ReliabilityInputs inputs;
    if (arguments.has("ARRAY")) {
        const Result<KnownArray> array = namedArray(arguments);
        FIVEFOLD_TRY(array);
        inputs.dataCount = array->geometry.dataCount();
        inputs.driveBytes = static_cast<double>(array->geometry.usableLength());
    }
    const auto count = [&](const char* name, const InputRange& range, int& value) {
        return readWhole(arguments, name, arguments.number(name, static_cast<std::uint64_t>(range.most)), value);
    };
    FIVEFOLD_TRY(count("--data", kDataCountRange, inputs.dataCount));
    FIVEFOLD_TRY(count("--years", kYearsRange, inputs.years));
    FIVEFOLD_TRY(readWhole(arguments, "--drive-size", arguments.size("--drive-size"), inputs.driveBytes));
    FIVEFOLD_TRY(readWhole(arguments, "--rebuild", arguments.rate("--rebuild"), inputs.rebuildBytesPerSecond));
    FIVEFOLD_TRY(readDecimal(arguments, "--afr", inputs.failurePercentPerYear));
    FIVEFOLD_TRY(readDecimal(arguments, "--unreadable", inputs.unreadablePerBit));
    FIVEFOLD_TRY(readDecimal(arguments, "--silent", inputs.wrongBlocksPerDriveYear));
    FIVEFOLD_TRY(readDecimal(arguments, "--scrub-every", inputs.scrubDays));
    FIVEFOLD_TRY(readDecimal(arguments, "--shelf-rate", inputs.shelfPercentPerYear));
    FIVEFOLD_TRY(count("--shelf-drives", kShelfDrivesRange, inputs.shelfDrives));
    FIVEFOLD_TRY(readDecimal(arguments, "--batch-rate", inputs.batchPercentPerYear));
    FIVEFOLD_TRY(readDecimal(arguments, "--batch-kills", inputs.batchKillPercent));
    return inputs;
}

QJsonObject forecastJson(const ReliabilityInputs& inputs, const Forecast& forecast) {
    const auto byYear = [](const std::vector<double>& chances) {
        return jsonOf(chances, [](double chance) { return chance; });
    };
    const auto chancesJson = [&](const Chances& chances) {
        return QJsonObject{{"loss_or_corruption", byYear(chances.lossOrCorruption)},
                           {"loss", byYear(chances.loss)},
                           {"array_loss", byYear(chances.arrayLoss)},
                           {"corruption", byYear(chances.corruption)}};
    };
    const auto schemeJson = [&](const SchemeForecast& scheme) {
        QJsonObject json = chancesJson(scheme.independent);
        json["scheme"] = jsonOf(std::string(scheme.scheme.key));
        json["drives"] = scheme.driveCount;
        json["usable_bytes"] = scheme.usableBytes;
        json["efficiency"] = scheme.efficiency;
        json["mean_years_to_loss"] = std::isfinite(scheme.meanYearsToLoss) ? scheme.meanYearsToLoss : QJsonValue();
        json["overall"] = chancesJson(scheme.overall);
        return json;
    };
    return {{"inputs", QJsonObject{{"data_members", inputs.dataCount},
                                   {"drive_bytes", inputs.driveBytes},
                                   {"afr_percent", inputs.failurePercentPerYear},
                                   {"rebuild_bytes_per_second", inputs.rebuildBytesPerSecond},
                                   {"unreadable_per_bit", inputs.unreadablePerBit},
                                   {"silent_per_drive_year", inputs.wrongBlocksPerDriveYear},
                                   {"scrub_every_days", inputs.scrubDays},
                                   {"years", inputs.years},
                                   {"shelf_percent", inputs.shelfPercentPerYear},
                                   {"shelf_drives", inputs.shelfDrives},
                                   {"batch_percent", inputs.batchPercentPerYear},
                                   {"batch_kill_percent", inputs.batchKillPercent}}},
            {"schemes", jsonOf(forecast.schemes, schemeJson)}};
}

void printForecast(const ReliabilityInputs& inputs, const Forecast& forecast) {
    printLine(fmt::format("Data drives: {} of {}. {:g}% fail a year, and a rebuild takes {:.3g} hours.",
                          inputs.dataCount, formatDriveBytes(inputs.driveBytes).english(), inputs.failurePercentPerYear,
                          inputs.rebuildHours()));
    printLine(fmt::format(
        "{:g}% of shelves of {} are destroyed a year. {:g}% of arrays a year meet a bad batch that kills {:g}%.",
        inputs.shelfPercentPerYear, inputs.shelfDrives, inputs.batchPercentPerYear, inputs.batchKillPercent));
    const auto rowOf = [](const SchemeForecast& scheme, const Chances& chances) {
        std::vector<std::string> row{scheme.scheme.name.english()};
        for (const auto* each : {&chances.lossOrCorruption, &chances.loss, &chances.arrayLoss, &chances.corruption}) {
            row.push_back(formatChance(each->back()).english());
        }
        return row;
    };
    std::vector<std::vector<std::string>> overall{
        {"Scheme", "Loss or corruption", "Any data lost", "Whole array lost", "Corruption"}};
    std::vector<std::vector<std::string>> independent = overall;
    overall[0].insert(overall[0].end(), {"Drives", "Usable"});
    independent[0].emplace_back("Mean time to loss");
    for (const SchemeForecast& scheme : forecast.schemes) {
        std::vector<std::string>& row = overall.emplace_back(rowOf(scheme, scheme.overall));
        row.insert(row.end(), {std::to_string(scheme.driveCount), formatUsable(scheme).english()});
        independent.emplace_back(rowOf(scheme, scheme.independent))
            .push_back(formatYears(scheme.meanYearsToLoss).english());
    }
    printLine("");
    printLine(fmt::format("Chances by the end of year {}, with failures that come together:", inputs.years));
    printTable(overall);
    printLine("");
    printLine("From independent faults alone:");
    printTable(independent);
}

void printModelNotes(std::string_view heading, const std::vector<Message>& notes) {
    printLine("");
    printLine(heading);
    for (const Message& note : notes) {
        printLine(fmt::format("- {}", note.english()));
    }
}

Result<Exit> runReliability(const Arguments& arguments) {
    const Result<ReliabilityInputs> inputs = reliabilityInputsOf(arguments);
    FIVEFOLD_TRY(inputs);
    const auto result = forecast(*inputs);
    if (!result) {
        return fail(ErrorCode::InvalidArgument, result.error().message.english());
    }
    if (arguments.wantsJson()) {
        printJson(forecastJson(*inputs, *result));
        return Exit::Done;
    }
    printForecast(*inputs, *result);
    if (arguments.has("--explain")) {
        printModelNotes("What the model assumes:", reliabilityAssumptions());
        printModelNotes("Where the defaults come from:", reliabilitySources());
    } else {
        tell(
            "The default rates for shelves and batches are examples. --explain gives the assumptions and the sources.");
    }
    return Exit::Done;
}

} // namespace

CommandSpecs reliabilityCommands() {
    const ReliabilityInputs usual;
    const auto help = [](std::string_view what, double value, std::string_view unit = {}) {
        return fmt::format("{}; {:g}{} unless given", what, value, unit);
    };
    return {
        {"reliability",
         "Forecast loss and corruption, beside RAID 5, RAID 6, RAID-Z3 and Reed-Solomon",
         "fivefoldctl reliability --data 12 --drive-size 20TB --afr 2",
         {{"ARRAY", "", "An array whose member count and size to start from"},
          {"--data", "K", help("The number of data drives", usual.dataCount)},
          {"--drive-size", "SIZE", help("The size of each", usual.driveBytes / 1e12, "TB")},
          {"--afr", "PERCENT", help("Failures a year for each hundred drives", usual.failurePercentPerYear)},
          {"--rebuild", "RATE", help("The rebuild speed", usual.rebuildBytesPerSecond / 1e6, "MB/s")},
          {"--unreadable", "NUMBER", help("Unreadable sectors for each bit read", usual.unreadablePerBit)},
          {"--silent", "NUMBER", help("Silently wrong blocks a drive-year", usual.wrongBlocksPerDriveYear)},
          {"--scrub-every", "DAYS", help("The time between scrubs", usual.scrubDays)},
          {"--years", "N", help("How far to look ahead", usual.years)},
          {"--shelf-rate", "PERCENT",
           help("Accidents a year that destroy a shelf's drives, for each hundred shelves", usual.shelfPercentPerYear)},
          {"--shelf-drives", "N", help("How many of the array's drives share a shelf", usual.shelfDrives)},
          {"--batch-rate", "PERCENT", help("Bad batches a year for each hundred arrays", usual.batchPercentPerYear)},
          {"--batch-kills", "PERCENT", help("The chance that a bad batch kills each drive", usual.batchKillPercent)},
          {"--explain", "", "Also print the model's assumptions and sources"}},
         runReliability}};
}

} // namespace fivefold::ctl
