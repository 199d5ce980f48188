#pragma once

#include "core/service/api/snapshot.h"

namespace fivefold {

/// The rates, the syndrome counts and the map of an open array. It stays the same size however much is damaged.
/// Not thread-safe.
class LiveView {
public:
    static std::uint64_t stripesPerColumn(const Geometry& geometry);

    void note(const Damage& damage, const Geometry& geometry);
    /// Ends the second that began with the last call, and returns it.
    SyndromeSample sample(const ArrayStatus& status);
    /// Takes the bytes that the volume's users have moved since the array was opened. Call it once a second.
    void sampleVolume(std::uint64_t bytesRead, std::uint64_t bytesWritten);
    void setWrittenColumns(std::vector<bool> written) { written_ = std::move(written); }
    void clearMap() { damaged_.clear(); }

    /// Needs the snapshot's array and job.
    void fill(Snapshot& snapshot) const;

private:
    struct Rate {
        MemberCounters counters;
        double read = 0;
        double written = 0;
    };
    [[nodiscard]] StripeMap mapOf(const Snapshot& snapshot) const;

    SyndromeView syndromes_;
    std::int64_t lastDamageId_ = 0;
    SyndromeSample totals_{.timeMs = nowMs()}; ///< At the last sample.
    std::int64_t sampledMs_ = steadyMs();
    std::map<Role, Rate> rates_;
    Throughput throughput_;
    MemberCounters volumeTotals_; ///< At the last sample.
    std::int64_t volumeSampledMs_ = steadyMs();
    std::vector<bool> written_;
    std::map<std::pair<Role, std::uint64_t>, MapCell> damaged_; ///< By member and column.
};

} // namespace fivefold
