#include "core/service/smart/smart.h"

#include "core/service/smart/report_text.h"
#include "core/service/system/programs.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QRegularExpression>

namespace fivefold {
namespace {

// Bits of the exit status, from smartctl(8). The others are no news: bit 2 often comes with good data, bit 5 is about
// the past, and a bad cable is enough to set bit 6.
constexpr int kBadCommandLine = 1 << 0;
constexpr int kDeviceNotOpened = 1 << 1;
constexpr int kDiskFailing = 1 << 3;
constexpr int kPrefailPastThreshold = 1 << 4;
constexpr int kSelfTestFailed = 1 << 7;

/// Vendors give one number several meanings: 198 counts reads on some SSDs. smartctl's drive database names each use.
struct AtaAttribute {
    int id;
    const char* names; ///< A pattern for those that mean what the number usually does.
};
constexpr AtaAttribute kReallocated{5, "realloc|retired|retried_blk|bad_bl"};
constexpr AtaAttribute kReportedUncorrectable{187, "unc|_ue_|read_fail"};
constexpr AtaAttribute kPending{197, "pending_sector|unc_read|read_fail"};
constexpr AtaAttribute kOfflineUncorrectable{198, "uncor|uerr"};

std::optional<std::uint64_t> smartCount(const QJsonValue& value) {
    // Some tools that pass JSON on put its numbers in quotes.
    bool isNumber = false;
    const qint64 count = value.toVariant().toLongLong(&isNumber);
    return isNumber && count >= 0 ? std::optional<std::uint64_t>(count) : std::nullopt;
}

/// Vendors pack other figures into a raw value. smartctl's text for it starts with the count.
std::optional<std::uint64_t> ataCount(const QJsonValue& report, AtaAttribute wanted) {
    const QRegularExpression names(wanted.names, QRegularExpression::CaseInsensitiveOption);
    for (const QJsonValue attribute : report["ata_smart_attributes"]["table"].toArray()) {
        const QString name = attribute["name"].toString();
        if (attribute["id"].toVariant().toInt() == wanted.id && (name.isEmpty() || name.contains(names))) {
            const std::string text = attribute["raw"]["string"].toString().toStdString();
            const bool startsWithCount = !text.empty() && std::isdigit(static_cast<unsigned char>(text[0])) != 0;
            return startsWithCount ? std::strtoull(text.c_str(), nullptr, text.starts_with("0x") ? 16 : 10)
                                   : smartCount(attribute["raw"]["value"]);
        }
    }
    return std::nullopt;
}

std::optional<std::uint64_t> mediaErrorsOf(const QJsonValue& report) {
    std::optional<std::uint64_t> errors = smartCount(report["nvme_smart_health_information_log"]["media_errors"]);
    for (const QJsonValue counters : report["scsi_error_counter_log"].toObject()) {
        errors = errors.value_or(0) + smartCount(counters["total_uncorrected_errors"]).value_or(0);
    }
    return errors ? errors
                  : std::max(ataCount(report, kReportedUncorrectable), ataCount(report, kOfflineUncorrectable));
}

SmartReading figuresOf(const QJsonValue& report) {
    // Drives and bridges with no sensor report 0, 255, or zero kelvin.
    const int temperature = report["temperature"]["current"].toVariant().toInt();
    const bool hasTemperature = temperature != 0 && temperature > -60 && temperature < 200;
    const QString model = report["model_name"].toString(report["scsi_model_name"].toString());
    return {.model = model.trimmed().toStdString(),
            .serial = report["serial_number"].toString().trimmed().toStdString(),
            .temperatureCelsius = hasTemperature ? std::optional(temperature) : std::nullopt,
            .reallocatedSectors =
                std::max(ataCount(report, kReallocated), smartCount(report["scsi_grown_defect_list"])),
            .pendingSectors = std::max(ataCount(report, kPending), smartCount(report["scsi_pending_defects"]["count"])),
            .mediaErrors = mediaErrorsOf(report),
            .powerOnHours = smartCount(report["power_on_time"]["hours"])};
}

std::vector<Message> worriesOf(const QJsonValue& report, const SmartReading& reading, int exitStatus) {
    std::vector<Message> worries;
    if (const auto count = reading.reallocatedSectors.value_or(0); count > 0) {
        worries.push_back(Message::trn("{n} reallocated sector", "{n} reallocated sectors", count));
    }
    if (const auto count = reading.pendingSectors.value_or(0); count > 0) {
        worries.push_back(Message::trn("{n} pending sector", "{n} pending sectors", count));
    }
    if (const auto count = reading.mediaErrors.value_or(0); count > 0) {
        worries.push_back(Message::trn("{n} media error", "{n} media errors", count));
    }
    if (report["nvme_smart_health_information_log"]["percentage_used"].toVariant().toInt() >= 100) {
        worries.push_back(Message::tr("its rated endurance used up"));
    }
    const std::size_t others = worries.size();
    for (const QJsonValue attribute : report["ata_smart_attributes"]["table"].toArray()) {
        if (attribute["when_failed"] == "now") {
            worries.push_back(Message::tr("{} past its threshold", attribute["name"].toString().toStdString()));
        }
    }
    if (worries.size() == others && (exitStatus & kPrefailPastThreshold) != 0) {
        worries.push_back(Message::tr("an attribute past its threshold"));
    }
    if ((exitStatus & kSelfTestFailed) != 0) {
        worries.push_back(Message::tr("a failed self-test"));
    }
    return worries;
}

std::string messagesOf(const QJsonValue& report) {
    QStringList messages;
    for (const QJsonValue message : report["smartctl"]["messages"].toArray()) {
        messages << message["string"].toString();
    }
    return messages.join("; ").toStdString();
}

Message whyNoVerdict(const std::string& messages, int exitStatus) {
    if (messages.contains("Permission denied") || messages.contains("Operation not permitted")) {
        return Message::tr("Access was denied: reading SMART needs root, or a service.");
    }
    if (messages.contains("Unknown USB bridge") || messages.contains("Unable to detect device type") ||
        messages.contains("-d ")) {
        return Message::tr("smartctl said: {}. Give the type for its -d under \"Schedule and alerts\" in the "
                           "window, or with `smart --type` or `care --smart-type`.",
                           messages);
    }
    if (!messages.empty()) {
        return Message::tr("smartctl said: {}", messages);
    }
    if ((exitStatus & kBadCommandLine) != 0) {
        return Message::tr("smartctl did not understand its command line.");
    }
    return (exitStatus & kDeviceNotOpened) != 0 ? Message::tr("smartctl could not open or identify the drive.")
                                                : Message::tr("The drive gave no overall verdict.");
}

SmartReading judge(const QJsonValue& report) {
    SmartReading reading = figuresOf(report);
    const auto conclude = [&](SmartVerdict verdict, Message reason) {
        reading.verdict = verdict;
        reading.reason = std::move(reason);
        return reading;
    };
    const QJsonValue passed = report["smart_status"]["passed"];
    const std::string messages = messagesOf(report);
    // With a sleeping drive, the exit status is whatever number the caller chose.
    const bool isAsleep = messages.contains("Device is in ") && messages.contains(" mode, exit(");
    const int exitStatus = isAsleep ? 0 : std::max(report["smartctl"]["exit_status"].toVariant().toInt(), 0);
    const Message worries = Message::join(worriesOf(report, reading, exitStatus), ", ");
    if (passed == false || (exitStatus & kDiskFailing) != 0 ||
        report["nvme_smart_health_information_log"]["critical_warning"].toVariant().toInt() != 0) {
        return conclude(SmartVerdict::Failing,
                        worries.empty() ? Message::tr("The drive says that it is failing.")
                                        : Message::tr("The drive says that it is failing, with {}.", worries));
    }
    if (!worries.empty()) {
        return conclude(SmartVerdict::Warning, Message::tr("The drive reports {}.", worries));
    }
    if (passed == true) {
        return conclude(SmartVerdict::Good, "");
    }
    if (isAsleep) {
        return conclude(SmartVerdict::Asleep, Message::tr("The drive is asleep, and was not woken."));
    }
    return conclude(SmartVerdict::Unknown, whyNoVerdict(messages, exitStatus));
}

} // namespace

Status checkSmartType(const std::string& type) {
    const QString text = QString::fromStdString(type);
    if (!text.contains(QRegularExpression(R"(\A[a-z0-9][a-zA-Z0-9_,+/-]{0,63}\z)"))) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("\"{}\" is not a type for smartctl's -d. Give one such as sat or megaraid,3.", type));
    }
    if (text.contains("jmb39x") || text.contains("jms56x")) {
        return fail(
            ErrorCode::InvalidArgument,
            Message::tr("With the type {}, smartctl writes to a sector of the drive, which could damage it.", type));
    }
    return {};
}

Result<SmartReading> parseSmart(std::string_view report, const std::string& encoding) {
    if (report.size() > kMaxSmartReportBytes) {
        return fail(ErrorCode::InvalidArgument, Message::tr("It is too large to be the output of smartctl."));
    }
    const Result<ReportText> decoded = decodeReport(report, encoding);
    FIVEFOLD_TRY(decoded);
    const QByteArray text = QByteArray::fromStdString(decoded->utf8);
    QJsonParseError error{};
    const QJsonDocument document = QJsonDocument::fromJson(text, &error);
    if (error.error != QJsonParseError::NoError) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("It is not the output of `smartctl --json`: {} on line {}.",
                                error.errorString().toStdString(), text.left(error.offset).count('\n') + 1));
    }
    if (!document["smartctl"].isObject() && !document["smart_status"].isObject()) {
        return fail(ErrorCode::InvalidArgument, Message::tr("It is JSON, but not the output of `smartctl --json`."));
    }
    return judge(document.object());
}

SmartReading readSmart(const std::string& device, const std::string& type) {
    std::vector<std::string> words{"smartctl", "--json",       "--nocheck=standby,3", "--info",
                                   "--health", "--attributes", "--log=error",         device};
    if (!type.empty()) {
        // The settings are in a file that anyone may have edited.
        if (const Status valid = checkSmartType(type); !valid) {
            return {.reason = valid.error().message};
        }
        words.insert(words.end() - 1, {"-d", type});
    }
    const Result<ProgramResult> run = runProgram(words);
    if (!run) {
        const bool isMissing = run.error().code == ErrorCode::NotFound;
        return {.reason = isMissing ? Message::tr("smartctl is not installed; it is in the package smartmontools.")
                                    : run.error().message};
    }
    if (run->exitCode < 0) {
        return {.reason = Message::tr("smartctl was ended by a signal.")};
    }
    return parseSmart(run->output)
        .value_or(SmartReading{.reason = Message::tr("smartctl gave no JSON; it needs version 7 or later.")});
}

std::uint64_t concernOf(const SmartReading& reading) {
    constexpr std::uint64_t kFailing = std::uint64_t{1} << 50;
    const std::uint64_t count =
        reading.reallocatedSectors.value_or(0) + reading.pendingSectors.value_or(0) + reading.mediaErrors.value_or(0);
    return std::min(count, kFailing - 1) + (reading.verdict == SmartVerdict::Failing ? kFailing : 0);
}

} // namespace fivefold
