#pragma once

#include "core/text/message.h"

#include <cstdint>

namespace fivefold {

/// What the planner, with its usual rates, expects of an array that is about to be made.
struct ShapeForecast {
    int years = 0;
    double independent = 0; ///< The chance of loss or corruption from drives that fail one by one.
    double overall = 0;     ///< The same with shelves and batches.
    Message summary;
    Message advice; ///< Empty unless several narrower arrays would be wiser.
};

/// Thread-safe. It takes each member for a drive of its own.
ShapeForecast forecastShape(int dataCount, std::uint64_t memberBytes, bool hasChecksums);

} // namespace fivefold
