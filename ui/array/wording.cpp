#include "ui/array/wording.h"

#include <QDateTime>

namespace fivefold::ui {

QString sizeText(std::uint64_t bytes) {
    return qt(Message::size(bytes));
}

QString rateText(double bytesPerSecond) {
    return QObject::tr("%1/s").arg(sizeText(static_cast<std::uint64_t>(bytesPerSecond)));
}

QString blocksText(std::uint64_t count) {
    return QObject::tr("%L1 block(s)", nullptr, pluralCount(count)).arg(count);
}

QString rolesText(const std::vector<Role>& roles) {
    return qt(Message::compose("{}", roles));
}

QString rangesText(const std::vector<Range>& ranges) {
    constexpr std::size_t kMostNamed = 5;
    QStringList places;
    for (std::size_t index = 0; index < std::min(kMostNamed, ranges.size()); ++index) {
        places << QObject::tr("%1 at byte %L2").arg(sizeText(ranges[index].size())).arg(ranges[index].begin);
    }
    if (ranges.size() > kMostNamed) {
        places << QObject::tr("and more");
    }
    return places.join("; ");
}

QString clockText(std::int64_t timeMs) {
    const QDateTime time = QDateTime::fromMSecsSinceEpoch(timeMs);
    return time.toString(time.date() == QDate::currentDate() ? "HH:mm:ss" : "yyyy-MM-dd HH:mm");
}

QString dateText(std::int64_t timeMs) {
    return QDateTime::fromMSecsSinceEpoch(timeMs).toString("yyyy-MM-dd HH:mm:ss");
}

Tone toneOf(Severity severity) {
    return std::array{Tone::Good, Tone::Warning, Tone::Danger}.at(static_cast<std::size_t>(severity));
}

QString jobText(JobKind kind) {
    const std::array words{QObject::tr("Scrub"), QObject::tr("Check"), QObject::tr("Rebuild"), QObject::tr("Drill"),
                           QObject::tr("Grow")};
    return words.at(static_cast<std::size_t>(kind));
}

QString jobStateText(JobState state) {
    const std::array words{QObject::tr("Running"),  QObject::tr("Paused"),    QObject::tr("Interrupted"),
                           QObject::tr("Finished"), QObject::tr("Cancelled"), QObject::tr("Failed")};
    return words.at(static_cast<std::size_t>(state));
}

QString eventKindText(EventKind kind) {
    const std::array words{QObject::tr("Created"),   QObject::tr("State"),         QObject::tr("Member"),
                           QObject::tr("Corrected"), QObject::tr("Uncorrectable"), QObject::tr("Scrub"),
                           QObject::tr("Rebuild"),   QObject::tr("Drill"),         QObject::tr("Grow"),
                           QObject::tr("Spare"),     QObject::tr("Recovery"),      QObject::tr("Simulated fault"),
                           QObject::tr("Volume"),    QObject::tr("SMART"),         QObject::tr("Alert")};
    static_assert(std::tuple_size_v<decltype(words)> == kEventKindCount);
    return words.at(static_cast<std::size_t>(kind));
}

TableCell sizeCell(std::uint64_t bytes, Tone tone) {
    return {.text = sizeText(bytes), .tone = tone, .value = static_cast<double>(bytes)};
}

TableCell clockCell(std::int64_t timeMs) {
    return {.text = clockText(timeMs), .tone = Tone::Muted, .value = static_cast<double>(timeMs)};
}

TableCell eventCell(const Event& event) {
    if (event.severity == Severity::Good) {
        return {qt(event.message)};
    }
    return {qt(event.message), toneOf(event.severity), glyphFor(toneOf(event.severity))};
}

TableCell smartCell(const std::optional<SmartReading>& smart) {
    if (!smart) {
        return {"–", Tone::Muted};
    }
    const std::array<TableCell, 5> cells{{{QObject::tr("Unknown"), Tone::Muted},
                                          {QObject::tr("Asleep"), Tone::Muted, Glyph::Pause},
                                          {QObject::tr("Good"), Tone::Good, Glyph::Tick},
                                          {QObject::tr("Warning"), Tone::Warning, Glyph::Triangle},
                                          {QObject::tr("Failing"), Tone::Danger, Glyph::Cross}}};
    TableCell cell = cells.at(static_cast<std::size_t>(smart->verdict));
    cell.value = static_cast<int>(smart->verdict);
    return cell;
}

QString temperatureText(const std::optional<SmartReading>& smart) {
    return smart && smart->temperatureCelsius ? QObject::tr("%1 °C").arg(*smart->temperatureCelsius) : QString();
}

QString smartText(const SmartReading& smart) {
    QStringList parts{QObject::tr("SMART: %1").arg(smartCell(smart).text), qt(smart.reason), temperatureText(smart)};
    for (const auto& [count, pattern] : {std::pair{smart.reallocatedSectors, QObject::tr("reallocated sectors: %L1")},
                                         std::pair{smart.pendingSectors, QObject::tr("pending sectors: %L1")},
                                         std::pair{smart.mediaErrors, QObject::tr("media errors: %L1")},
                                         std::pair{smart.powerOnHours, QObject::tr("hours in use: %L1")}}) {
        if (count) {
            parts << pattern.arg(*count);
        }
    }
    parts.removeAll(QString());
    return parts.join(" · ");
}

std::vector<Role> rolesOf(const MemberSet& members, int dataCount) {
    std::vector<Role> roles;
    roles.reserve(members.size());
    for (const int member : members) {
        roles.push_back(Role::at(member, dataCount));
    }
    return roles;
}

std::vector<FaultChoice> damagingFaults() {
    return {
        {FaultKind::BitRot, "bitRot", QObject::tr("Bit rot"), QObject::tr("Flips scattered bits, silently.")},
        {FaultKind::Burst, "burst", QObject::tr("Burst"), QObject::tr("Overwrites one stretch with noise, silently.")},
        {FaultKind::ZeroedRange, "zeroedRange", QObject::tr("Zeroed range"),
         QObject::tr("Wipes one stretch, silently.")},
        {FaultKind::UnreadableSectors, "unreadableSectors", QObject::tr("Unreadable sectors"),
         QObject::tr("Makes reads of one stretch fail until it is written again.")},
        {FaultKind::LostWrites, "lostWrites", QObject::tr("Lost writes"),
         QObject::tr("Makes it claim to have stored a write that it dropped.")},
    };
}

QString suspectsText(const SyndromeView& syndromes) {
    if (syndromes.uncorrectableBlocks == 0) {
        return {};
    }
    const QString count = QObject::tr("%L1 block(s) are past automatic repair, and were left as they are.", nullptr,
                                      pluralCount(syndromes.uncorrectableBlocks))
                              .arg(syndromes.uncorrectableBlocks);
    if (!syndromes.suspects.empty()) {
        return count + ' ' + QObject::tr("The syndromes point to %1.").arg(rolesText(syndromes.suspects));
    }
    if (syndromes.candidates.empty()) {
        return count + ' ' + QObject::tr("The syndromes single out no members.");
    }
    constexpr std::size_t kMostNamed = 4;
    QStringList sets;
    for (std::size_t index = 0; index < std::min(kMostNamed, syndromes.candidates.size()); ++index) {
        sets << rolesText(syndromes.candidates[index]);
    }
    if (syndromes.candidates.size() > kMostNamed) {
        sets << QObject::tr("%n more", nullptr, pluralCount(syndromes.candidates.size() - kMostNamed));
    }
    return count + ' ' + QObject::tr("Candidates that would explain them: %1.").arg(sets.join(QObject::tr("; or ")));
}

} // namespace fivefold::ui
