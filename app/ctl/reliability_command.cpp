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
    text.chop(name == "--afr" && text.endsWith('%') ? 1 : 0);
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
    return inputs;
}

QJsonObject forecastJson(const ReliabilityInputs& inputs, const Forecast& forecast) {
    const auto byYear = [](const std::vector<double>& chances) {
        return jsonOf(chances, [](double chance) { return chance; });
    };
    const auto schemeJson = [&](const SchemeForecast& scheme) {
        constexpr std::array names{"raid5", "raid6", "triple", "fivefold"};
        return QJsonObject{
            {"scheme", names.at(static_cast<std::size_t>(scheme.scheme))},
            {"drives", scheme.driveCount},
            {"usable_bytes", scheme.usableBytes},
            {"efficiency", scheme.efficiency},
            {"mean_years_to_loss", std::isfinite(scheme.meanYearsToLoss) ? scheme.meanYearsToLoss : QJsonValue()},
            {"loss", byYear(scheme.loss)},
            {"array_loss", byYear(scheme.arrayLoss)},
            {"corruption", byYear(scheme.corruption)}};
    };
    return {{"inputs", QJsonObject{{"data_members", inputs.dataCount},
                                   {"drive_bytes", inputs.driveBytes},
                                   {"afr_percent", inputs.failurePercentPerYear},
                                   {"rebuild_bytes_per_second", inputs.rebuildBytesPerSecond},
                                   {"unreadable_per_bit", inputs.unreadablePerBit},
                                   {"silent_per_drive_year", inputs.wrongBlocksPerDriveYear},
                                   {"scrub_every_days", inputs.scrubDays},
                                   {"years", inputs.years}}},
            {"schemes", jsonOf(forecast.schemes, schemeJson)}};
}

void printForecast(const ReliabilityInputs& inputs, const Forecast& forecast) {
    printLine(fmt::format("Data drives: {} of {}. {:g}% fail a year, and a rebuild takes {:.3g} hours.",
                          inputs.dataCount, formatDriveBytes(inputs.driveBytes).english(), inputs.failurePercentPerYear,
                          inputs.rebuildHours()));
    printLine(fmt::format("Chances by the end of year {}:", inputs.years));
    printLine("");
    std::vector<std::vector<std::string>> rows{
        {"Scheme", "Drives", "Usable", "Any data lost", "Whole array lost", "Silent corruption", "Mean time to loss"}};
    for (const SchemeForecast& scheme : forecast.schemes) {
        rows.push_back(
            {nameOf(scheme.scheme).english(), std::to_string(scheme.driveCount), formatUsable(scheme).english(),
             formatChance(scheme.loss.back()).english(), formatChance(scheme.arrayLoss.back()).english(),
             formatChance(scheme.corruption.back()).english(), formatYears(scheme.meanYearsToLoss).english()});
    }
    printTable(rows);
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
        tell("This counts independent drive faults only. --explain gives the assumptions and the sources.");
    }
    return Exit::Done;
}

} // namespace

CommandSpecs reliabilityCommands() {
    const ReliabilityInputs usual;
    const auto help = [](std::string_view what, double value, std::string_view unit = {}) {
        return fmt::format("{}; {:g}{} unless given", what, value, unit);
    };
    return {{"reliability",
             "Forecast loss and silent corruption, beside RAID 5, RAID 6 and triple parity",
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
              {"--explain", "", "Also print the model's assumptions and sources"}},
             runReliability}};
}

} // namespace fivefold::ctl
