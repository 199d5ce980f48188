#pragma once

#include "core/service/api/commands.h"
#include "core/service/api/snapshot.h"
#include "ui/language/text.h"
#include "ui/widgets/table.h"

// The window's words and colours for the engine's values.
namespace fivefold::ui {

QString sizeText(std::uint64_t bytes);
QString rateText(double bytesPerSecond);
QString blocksText(std::uint64_t count);
QString rolesText(const std::vector<Role>& roles);
/// The first few runs of the volume's bytes.
QString rangesText(const std::vector<Range>& ranges);
/// The time alone where it is today's, and otherwise with its date.
QString clockText(std::int64_t timeMs);
QString dateText(std::int64_t timeMs);

Tone toneOf(Severity severity);
QString jobText(JobKind kind);
QString jobStateText(JobState state);
QString eventKindText(EventKind kind);

// These sort by their values.
TableCell sizeCell(std::uint64_t bytes, Tone tone = Tone::Plain);
TableCell clockCell(std::int64_t timeMs);

/// The message, with a glyph where it is bad news.
TableCell eventCell(const Event& event);
TableCell smartCell(const std::optional<SmartReading>& smart);
QString temperatureText(const std::optional<SmartReading>& smart);
/// The verdict, its reason and each count that the drive reports.
QString smartText(const SmartReading& smart);

std::vector<Role> rolesOf(const MemberSet& members, int dataCount);

/// The names of the faults that damage data, in the order to offer them, each with a sentence on what it does.
struct FaultChoice {
    FaultKind kind;
    const char* name;
    QString label;
    QString meaning;
};
std::vector<FaultChoice> damagingFaults();

/// What the damaged blocks say of the members at fault. Empty where no block is past automatic repair.
QString suspectsText(const SyndromeView& syndromes);

} // namespace fivefold::ui
