#pragma once

#include "core/sim/reliability/planned_scheme.h"

#include <cstdint>
#include <expected>
#include <vector>

namespace fivefold {

inline constexpr double kHoursPerYear = 8766;

/// The defaults' sources are in reliabilitySources().
struct ReliabilityInputs {
    int dataCount = 8;
    double driveBytes = 16e12;
    double failurePercentPerYear = 1.57;
    double rebuildBytesPerSecond = 100e6;
    double unreadablePerBit = 1e-15; ///< Sectors that cannot be read, for each bit that is.
    double wrongBlocksPerDriveYear = 0.08;
    double scrubDays = 30;
    int years = 10;
    double shelfPercentPerYear = 0.01; ///< For each shelf, of an accident that destroys the drives on it.
    int shelfDrives = 4;               ///< How many of this array's drives share a shelf.
    double batchPercentPerYear = 0.1;  ///< For the array, of a fault that its drives have in common.
    double batchKillPercent = 20;      ///< The chance that such a fault kills each drive.

    [[nodiscard]] double rebuildHours() const { return driveBytes / rebuildBytesPerSecond / 3600; }
};

/// The values that an input may take, ends included.
struct InputRange {
    double least;
    double most;
};

inline constexpr InputRange kDataCountRange{1, 1024};
inline constexpr InputRange kDriveBytesRange{1e3, 1e16};
inline constexpr InputRange kFailureRange{0, 1000};
inline constexpr InputRange kRebuildRange{1e5, 1e11};
inline constexpr InputRange kUnreadableRange{0, 1e-6};
inline constexpr InputRange kWrongBlocksRange{0, 1000};
inline constexpr InputRange kScrubRange{0.01, 3650};
inline constexpr InputRange kYearsRange{1, 100};
inline constexpr InputRange kShelfDrivesRange{1, 1029};
inline constexpr InputRange kBatchKillRange{0, 100};

struct InputError {
    Message message;
};

/// Each by the end of each period of Forecast::years.
struct Chances {
    std::vector<double> lossOrCorruption;
    std::vector<double> loss;       ///< Of losing anything, if only one sector.
    std::vector<double> arrayLoss;  ///< Of more drives failing than the scheme tolerates.
    std::vector<double> corruption; ///< That a silently changed block cannot be put right.
};

struct SchemeForecast {
    PlannedScheme scheme;
    int driveCount = 0;
    double usableBytes = 0;
    double efficiency = 0;      ///< Usable bytes over raw bytes.
    double meanYearsToLoss = 0; ///< From independent faults.
    Chances independent;        ///< From drives that fail one by one.
    Chances overall;            ///< From those, and from shelves and batches too.
};

struct Forecast {
    std::vector<double> years;
    std::vector<SchemeForecast> schemes; ///< In the order of plannedSchemes().

    /// The key must be one of theirs.
    [[nodiscard]] const SchemeForecast& of(std::string_view key) const {
        return *std::ranges::find(schemes, key, [](const SchemeForecast& each) { return each.scheme.key; });
    }
};

/// Thread-safe. An input outside its range is refused by name.
std::expected<Forecast, InputError> forecast(const ReliabilityInputs& inputs, int periodsPerYear = 1);

/// What the model takes for granted, a sentence or two each.
std::vector<Message> reliabilityAssumptions();

/// Where each default comes from.
std::vector<Message> reliabilitySources();

/// "12%", "1 in 3,400", "1 in 2.1 billion" or "1 in 3.0 × 10¹⁸".
Message formatChance(double chance);

/// "128 TB", in the decimal units that drives are sold in.
Message formatDriveBytes(double bytes);

/// "128 TB (62%)".
Message formatUsable(const SchemeForecast& scheme);

/// "3.2 years", "41,000 years", "2.1 billion years" or "never".
Message formatYears(double years);

} // namespace fivefold
