#pragma once

#include "core/sim/classroom/lab_report.h"
#include "core/sim/codes/bounds.h"

namespace fivefold {

inline constexpr int kMostSymbolBits = 8;
inline constexpr int kLongestCode = 255;

/// The numbers of a code that may or may not exist. Neither the data nor the distance may pass the length.
struct CodeSize {
    int symbolBits = 1;
    int length = 7;
    int dataCount = 4;
    int distance = 3;

    bool operator==(const CodeSize&) const = default;
};

/// The outcome is Recovered where such a code exists, Miscorrected where none can, and Detected where the bounds
/// leave it open.
struct BoundsReport : LabReport {
    std::vector<DataLimits> limits; ///< For each distance from 1.
};

BoundsReport examine(const CodeSize& size);

} // namespace fivefold
