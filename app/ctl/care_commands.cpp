#include "app/ctl/array_session.h"
#include "app/ctl/commands.h"
#include "app/ctl/reports.h"
#include "core/service/advice/alert_delivery.h"
#include "core/service/api/alert_targets.h"
#include "core/service/api/units.h"
#include "core/service/care/care_settings.h"
#include "core/service/smart/smart.h"
#include "core/service/system/paths.h"
#include "core/service/system/programs.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iostream>

namespace fivefold::ctl {
namespace {

Result<std::vector<std::string>> alertCommandOf(const Arguments& arguments) {
    const std::string program = arguments.text("--alert-command");
    if (program.empty()) {
        return arguments.has("--alert-argument")
                   ? fail(ErrorCode::InvalidArgument, Message::plain("--alert-argument needs --alert-command."))
                   : Result<std::vector<std::string>>();
    }
    const Result<std::string> found = findProgram(program.contains('/') ? absolutePath(program) : program);
    if (!found) {
        return fail(ErrorCode::NotFound,
                    found.error().message.english() + " No shell is used: give each argument with --alert-argument.");
    }
    std::vector<std::string> command = arguments.list("--alert-argument");
    command.insert(command.begin(), *found);
    return command;
}

/// Unset where it is to stay as it is.
Result<std::optional<std::string>> webhookOf(const Arguments& arguments) {
    if (!arguments.has("--alert-webhook")) {
        return std::nullopt;
    }
    std::string url = arguments.text("--alert-webhook");
    if (url == "-" && (!std::getline(std::cin, url) || plainText(url).empty())) {
        return fail(ErrorCode::InvalidArgument, Message::plain("Standard input has no URL on its first line."));
    }
    return url;
}

Result<CareSettings> changedCare(const CareSettings& care, const Arguments& arguments) {
    const Result<std::uint64_t> days = arguments.number("--scrub-every", 3650, care.scrubEveryDays);
    FIVEFOLD_TRY(days);
    const Result<std::uint64_t> delay = arguments.number("--spare-delay", 30L * 86'400, care.spareDelaySeconds);
    FIVEFOLD_TRY(delay);
    const Result<std::uint64_t> limit = arguments.rate("--scrub-limit");
    FIVEFOLD_TRY(limit);
    const Result<std::vector<std::string>> command = alertCommandOf(arguments);
    FIVEFOLD_TRY(command);
    const Result<SmartTypes> types = changedSmartTypes(care.smartTypes, arguments.list("--smart-type"));
    FIVEFOLD_TRY(types);
    const Result<std::optional<std::string>> webhook = webhookOf(arguments);
    FIVEFOLD_TRY(webhook);
    const std::string email = fmt::format("{}", fmt::join(arguments.list("--alert-email"), ","));
    return mergedCare({static_cast<int>(*days), arguments.has("--scrub-limit") ? *limit : care.scrubLimitBytesPerSecond,
                       static_cast<int>(*delay), arguments.has("--alert-command") ? *command : care.alertCommand,
                       arguments.has("--group") ? arguments.text("--group") : care.group, *types,
                       arguments.has("--alert-email") ? std::optional(email) : std::nullopt, *webhook},
                      care);
}

void printCare(const Arguments& arguments, const CareSettings& care) {
    QJsonObject typesJson;
    std::string types;
    for (const auto& [role, type] : care.smartTypes.value_or(std::map<Role, std::string>())) {
        typesJson[QString::fromStdString(role.name())] = jsonOf(type);
        types += fmt::format("{}={} ", role.name(), type);
    }
    const std::string email = care.alertEmail.value_or("");
    const std::string webhook = withoutSecret(care.alertWebhook.value_or(""));
    if (arguments.wantsJson()) {
        printJson({{"scrub_every_days", care.scrubEveryDays},
                   {"scrub_limit", jsonOf(care.scrubLimitBytesPerSecond)},
                   {"spare_delay_seconds", care.spareDelaySeconds},
                   {"alert_command", jsonOf(care.alertCommand)},
                   {"alert_email", textOrNull(email)},
                   {"alert_webhook", textOrNull(webhook)},
                   {"group", textOrNull(care.group)},
                   {"smart_types", typesJson}});
        return;
    }
    std::string command;
    for (const std::string& word : care.alertCommand) {
        command += shellWord(word) + " ";
    }
    printTable({{"Scrub every", care.scrubEveryDays == 0 ? "never" : countOf(care.scrubEveryDays, "day")},
                {"Scrub limit",
                 care.scrubLimitBytesPerSecond == 0 ? "none" : formatSize(care.scrubLimitBytesPerSecond) + "/s"},
                {"Spare delay", countOf(care.spareDelaySeconds, "second")},
                {"Alert command", command.empty() ? "none" : command},
                {"Alert email", email.empty() ? "none" : email},
                {"Alert webhook", webhook.empty() ? "none" : webhook},
                {"Group", care.group.empty() ? "none" : care.group},
                {"SMART types", types.empty() ? "automatic" : types}});
}

Result<Exit> runCare(const Arguments& arguments) {
    return withArray(arguments, Intent::Look, [&](Session& session) -> Result<Exit> {
        const Result<Snapshot> snapshot = session.call(GetSnapshot{});
        FIVEFOLD_TRY(snapshot);
        const Result<CareSettings> care = changedCare(snapshot->care, arguments);
        FIVEFOLD_TRY(care);
        const bool changesTargets =
            care->alertEmail != snapshot->care.alertEmail || care->alertWebhook != snapshot->care.alertWebhook;
        if (changesTargets && snapshot->ownerProcess != 0 && !snapshot->care.alertEmail) {
            return fail(ErrorCode::InvalidArgument,
                        Message::plain("The array's owner is of an earlier version, which sends no mail and posts to "
                                       "no webhook. Restart it, and set that again."));
        }
        if (*care != snapshot->care) {
            FIVEFOLD_TRY(session.call(SetCare{*care}));
        }
        if (care->smartTypes != snapshot->care.smartTypes) {
            const Result<Snapshot> after = session.call(GetSnapshot{});
            FIVEFOLD_TRY(after);
            if (!after->care.smartTypes) {
                return fail(ErrorCode::InvalidArgument,
                            Message::plain("The array's owner is of an earlier version, and ignored "
                                           "--smart-type. Restart it, and set that again."));
            }
        }
        if (care->group != snapshot->care.group && snapshot->owner == OwnerKind::Service) {
            tell("The new group takes effect when the service is restarted.");
        }
        if (arguments.has("--alert-email") && !care->alertEmail->empty() && !findProgram("sendmail")) {
            tell("This machine has no sendmail, so no mail can go out yet. Install msmtp-mta or postfix, for example.");
        }
        printCare(arguments, *care);
        return Exit::Done;
    });
}

Result<Exit> runAlerts(const Arguments& arguments) {
    return withArray(arguments, Intent::Look, [&](Session& session) -> Result<Exit> {
        for (const std::string& key : arguments.list("--ack")) {
            FIVEFOLD_TRY(session.call(AcknowledgeAlert{key == "all" ? "" : key}));
        }
        const Result<Snapshot> snapshot = session.call(GetSnapshot{});
        FIVEFOLD_TRY(snapshot);
        FIVEFOLD_TRY(arguments.has("--test") ? sendTestAlert(*snapshot) : Status());
        std::vector<std::vector<std::string>> rows{{"Key", "Since", "Acknowledged", "Message"}};
        for (const Alert& alert : snapshot->alerts) {
            rows.push_back(
                {alert.key, formatTime(alert.timeMs), alert.isAcknowledged ? "yes" : "no", alert.message.english()});
        }
        if (arguments.wantsJson()) {
            printJson({{"alerts", jsonOf(snapshot->alerts, alertJson)}});
        } else if (snapshot->alerts.empty()) {
            printLine("No alert stands.");
        } else {
            printTable(rows);
        }
        return Exit::Done;
    });
}

} // namespace

CommandSpecs careCommands() {
    using enum Parameter::Count;
    return {
        {"care",
         "Show or set how a service or a window looks after an array",
         "fivefoldctl care tank --scrub-every 14 --alert-command /usr/local/bin/page-me",
         {arrayParameter(),
          {"--scrub-every", "DAYS", "Days between scheduled scrubs; 0 for never"},
          {"--scrub-limit", "RATE", "The speed of scheduled scrubs; 0 for no limit"},
          {"--spare-delay", "SECONDS", "How long a member may be lost before a spare takes over"},
          {"--alert-command", "PROGRAM", "Gets each alert as JSON on standard input; '' for none"},
          {"--alert-argument", "WORD", "An argument for that program; may be repeated", Any},
          {"--alert-email", "ADDRESS", "Mail each alert there, through sendmail; may be repeated; '' for none", Any},
          {"--alert-webhook", "URL", "Post each alert there as JSON; - reads the URL from standard input; '' for none"},
          {"--group", "GROUP", "Whose members may use the service; '' for none"},
          {"--smart-type", "MEMBER=TYPE", "What smartctl needs with -d for that member; may be repeated", Any}},
         runCare},
        {"alerts",
         "Show and acknowledge an array's alerts",
         "fivefoldctl alerts tank --ack smart:D3",
         {arrayParameter(),
          {"--ack", "KEY", "Acknowledge this alert, or all; it returns only with news", Any},
          {"--test", "", "Send a test alert by every way that is set up"}},
         runAlerts}};
}

} // namespace fivefold::ctl
