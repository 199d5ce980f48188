#pragma once

#include "core/array/types/geometry.h"

#include <map>
#include <optional>

namespace fivefold {

/// Values over disjoint ranges. Neighbouring ranges with equal values are one. Not thread-safe.
template <typename Value>
class RangeMap {
public:
    struct Run {
        Range range;
        Value value;
        bool operator==(const Run&) const = default;
    };

    [[nodiscard]] bool empty() const { return runs_.empty(); }
    [[nodiscard]] std::size_t size() const { return runs_.size(); }
    void clear() { runs_.clear(); }

    /// Adds at most two runs.
    void assign(Range range, const Value& value) {
        if (range.empty()) {
            return;
        }
        erase(range);
        if (const auto next = runs_.upper_bound(range.end);
            next != runs_.end() && next->second.range.begin == range.end) {
            absorbIfEqual(next, range, value);
        }
        if (const auto previous = runs_.find(range.begin); previous != runs_.end()) {
            absorbIfEqual(previous, range, value);
        }
        runs_.emplace(range.end, Run{range, value});
    }

    void erase(Range range) {
        if (range.empty()) {
            return;
        }
        for (auto at = runs_.upper_bound(range.begin); at != runs_.end() && at->second.range.begin < range.end;) {
            const Run cut = at->second;
            at = runs_.erase(at);
            if (cut.range.begin < range.begin) {
                runs_.emplace(range.begin, Run{{cut.range.begin, range.begin}, cut.value});
            }
            if (cut.range.end > range.end) {
                runs_.emplace(cut.range.end, Run{{range.end, cut.range.end}, cut.value});
                return;
            }
        }
    }

    /// The first run that meets the range, cut to it.
    [[nodiscard]] std::optional<Run> first(Range range) const {
        const auto at = runs_.upper_bound(range.begin);
        if (at == runs_.end() || at->second.range.within(range).empty()) {
            return std::nullopt;
        }
        return Run{at->second.range.within(range), at->second.value};
    }

    /// Every run that meets the range, cut to it.
    [[nodiscard]] std::vector<Run> runs(Range range = {0, UINT64_MAX}) const {
        std::vector<Run> found;
        for (auto at = runs_.upper_bound(range.begin); at != runs_.end() && at->second.range.begin < range.end; ++at) {
            found.push_back({at->second.range.within(range), at->second.value});
        }
        return found;
    }

    [[nodiscard]] std::optional<Value> at(std::uint64_t position) const {
        const auto run = first({position, position + 1});
        return run ? std::optional(run->value) : std::nullopt;
    }

private:
    using Runs = std::map<std::uint64_t, Run>;

    void absorbIfEqual(typename Runs::iterator neighbour, Range& range, const Value& value) {
        if (neighbour->second.value == value) {
            range = {std::min(range.begin, neighbour->second.range.begin), std::max(range.end, neighbour->first)};
            runs_.erase(neighbour);
        }
    }

    Runs runs_; ///< By the end of the range.
};

} // namespace fivefold
