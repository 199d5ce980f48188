#pragma once

#include "core/codec/role.h"
#include "core/text/message.h"

#include <array>
#include <cstdint>

// What the history keeps. Plain values. Times are Unix milliseconds.
namespace fivefold {

enum class Severity {
    Good,
    Attention, ///< All data is readable, but something should be done.
    Danger     ///< Some data cannot be read.
};

enum class EventKind {
    Created,
    State,  ///< Of the array.
    Member, ///< A member left, came back or was replaced.
    Corrected,
    Uncorrectable,
    Scrub,
    Rebuild,
    Drill,
    Grow,
    Spare,
    Recovery, ///< Of the journal, the labels or the history itself.
    Fault,    ///< Simulated, in a sandbox.
    Volume,
    Smart,
    Alert
};
inline constexpr int kEventKindCount = static_cast<int>(EventKind::Alert) + 1;

struct Event {
    std::int64_t id = 0; ///< Rises with each event.
    std::int64_t timeMs = 0;
    EventKind kind = EventKind::State;
    Severity severity = Severity::Good;
    std::optional<Role> member;
    Message message;
};

/// Every condition that is set must hold.
struct EventFilter {
    std::int64_t sinceMs = 0;
    std::int64_t beforeId = 0; ///< For the next page: the last id of this one.
    std::optional<Role> member;
    std::vector<EventKind> kinds;
    Severity atLeast = Severity::Good;
    std::string text; ///< Part of the message.
    int limit = 500;  ///< At most kMaxEventsPerPage.
};
inline constexpr int kMaxEventsPerPage = 2000;

enum class JobKind { Scrub, Check, Rebuild, Drill, Grow };

enum class JobState {
    Running,
    Paused,      ///< By the admin, who alone resumes it.
    Interrupted, ///< By a shutdown or a kill. A window or a service resumes it.
    Finished,
    Cancelled,
    Failed
};

/// One piece of long work, through all its pauses.
struct Run {
    std::int64_t id = 0;
    JobKind kind = JobKind::Scrub;
    JobState state = JobState::Running;
    std::int64_t startedMs = 0;
    std::int64_t endedMs = 0; ///< Zero until it ends.
    std::uint64_t blocksChecked = 0;
    std::uint64_t blocksRepaired = 0;
    std::uint64_t blocksUncorrectable = 0;
};

/// Bad blocks of one member. Where damage is dense, one range stands for many runs and `blocks` is less than it spans.
struct Correction {
    std::int64_t timeMs = 0;
    Role member;
    std::uint64_t offset = 0; ///< On the member.
    std::uint64_t length = 0;
    std::uint64_t blocks = 0;
    bool wasUnreadable = false; ///< Or else wrong.
    bool isRepaired = false;
};

struct ErrorCount {
    std::int64_t timeMs = 0; ///< The start of its bucket.
    Role member;
    std::uint64_t blocks = 0;
};

/// The blocks that were read in the time from `timeMs` to the next sample.
struct SyndromeSample {
    std::int64_t timeMs = 0;
    std::uint64_t clean = 0;
    std::uint64_t corrected = 0;
    std::uint64_t uncorrectable = 0;
    std::array<std::uint64_t, kParityCount> fired{}; ///< Blocks in which s1..s5 was not zero.
};

enum class SmartVerdict { Unknown, Asleep, Good, Warning, Failing };

/// A count that the drive does not report is unset, which is not zero.
struct SmartReading {
    SmartVerdict verdict = SmartVerdict::Unknown;
    Message reason; ///< For any verdict but Good.
    std::string model;
    std::string serial;
    std::optional<int> temperatureCelsius;
    std::optional<std::uint64_t> reallocatedSectors; ///< Or grown defects.
    std::optional<std::uint64_t> pendingSectors;
    std::optional<std::uint64_t> mediaErrors;
    std::optional<std::uint64_t> powerOnHours;
};

struct SmartRecord {
    std::int64_t timeMs = 0;
    Role member;
    SmartReading reading;
};

/// What the History page charts. Each list is bounded, and oldest first.
struct Trends {
    std::int64_t bucketMs = 0;
    std::vector<ErrorCount> errors;
    std::vector<SyndromeSample> samples; ///< Summed by bucket.
    std::vector<Run> runs;
    std::vector<Correction> corrections;
    std::vector<SmartRecord> smart;
};

/// The lower-case words that the database and the commands use.
const char* nameOf(Severity severity);
const char* nameOf(EventKind kind);
const char* nameOf(JobKind kind);
const char* nameOf(JobState state);
const char* nameOf(SmartVerdict verdict);

/// The calendar, which can jump either way. It is for stamps, and never for delays.
std::int64_t nowMs();
/// The monotonic clock, for delays. It means nothing after a reboot, and may be close to zero.
std::int64_t steadyMs();
/// RFC 3339, in UTC.
std::string formatTime(std::int64_t timeMs);

/// With a header row. A cell that a spreadsheet would run as a formula gets an apostrophe in front.
std::string eventsAsCsv(const std::vector<Event>& events);

} // namespace fivefold
