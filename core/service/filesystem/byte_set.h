#pragma once

#include "core/array/types/range_map.h"

namespace fivefold {

/// Some of the bytes of a device.
class ByteSet {
public:
    void add(Range range) { runs_.assign(range, true); }
    void remove(Range range) { runs_.erase(range); }

    [[nodiscard]] bool empty() const { return runs_.empty(); }
    [[nodiscard]] std::vector<Range> within(Range range = {0, UINT64_MAX}) const {
        std::vector<Range> ranges;
        for (const auto& run : runs_.runs(range)) {
            ranges.push_back(run.range);
        }
        return ranges;
    }
    [[nodiscard]] std::uint64_t count(Range range = {0, UINT64_MAX}) const {
        std::uint64_t bytes = 0;
        for (const auto& run : runs_.runs(range)) {
            bytes += run.range.size();
        }
        return bytes;
    }

    /// Adds what `other` has of `range`, moved so that the range starts at `to`.
    void addMoved(const ByteSet& other, Range range, std::uint64_t to) {
        for (const Range run : other.within(range)) {
            add({run.begin - range.begin + to, run.end - range.begin + to});
        }
    }

private:
    RangeMap<bool> runs_;
};

} // namespace fivefold
