#include "core/history/records.h"

#include <fmt/chrono.h>

#include <chrono>

namespace fivefold {
namespace {

template <typename Enum, std::size_t Count>
const char* wordFor(Enum value, const std::array<const char*, Count>& words) {
    const auto index = static_cast<std::size_t>(value);
    return index < Count ? words[index] : "unknown";
}

std::string csvCell(std::string_view text) {
    std::string cell = !text.empty() && std::string_view("=+-@\t\r").contains(text.front()) ? "'" : "";
    for (const char character : text) {
        cell.append(character == '"' ? 2 : 1, character);
    }
    return cell.find_first_of(",;\"\r\n") == std::string::npos ? cell : '"' + cell + '"';
}

} // namespace

const char* nameOf(Severity severity) {
    return wordFor(severity, std::array{"good", "attention", "danger"});
}

const char* nameOf(EventKind kind) {
    return wordFor(kind, std::array{"created", "state", "member", "corrected", "uncorrectable", "scrub", "rebuild",
                                    "drill", "grow", "spare", "recovery", "fault", "volume", "smart", "alert"});
}

const char* nameOf(JobKind kind) {
    return wordFor(kind, std::array{"scrub", "check", "rebuild", "drill", "grow"});
}

const char* nameOf(JobState state) {
    return wordFor(state, std::array{"running", "paused", "interrupted", "finished", "cancelled", "failed"});
}

const char* nameOf(SmartVerdict verdict) {
    return wordFor(verdict, std::array{"unknown", "asleep", "good", "warning", "failing"});
}

std::int64_t nowMs() {
    return std::chrono::duration_cast<std::chrono::milliseconds>(std::chrono::system_clock::now().time_since_epoch())
        .count();
}

std::int64_t steadyMs() {
    return std::chrono::duration_cast<std::chrono::milliseconds>(std::chrono::steady_clock::now().time_since_epoch())
        .count();
}

std::string formatTime(std::int64_t timeMs) {
    return fmt::format("{:%Y-%m-%dT%H:%M:%S}Z", fmt::gmtime(static_cast<std::time_t>(timeMs / 1000)));
}

std::string eventsAsCsv(const std::vector<Event>& events) {
    std::string csv = "time,kind,member,message,severity\r\n";
    for (const Event& event : events) {
        csv += fmt::format("{},{},{},{},{}\r\n", formatTime(event.timeMs), nameOf(event.kind),
                           event.member ? event.member->name() : "", csvCell(event.message.english()),
                           nameOf(event.severity));
    }
    return csv;
}

} // namespace fivefold
