#include "core/service/api/sets.h"

#include <algorithm>

namespace fivefold {

void addRange(std::vector<Range>& ranges, Range added) {
    const auto first = std::ranges::lower_bound(ranges, added.begin, {}, &Range::end);
    const auto past = std::ranges::upper_bound(ranges, added.end, {}, &Range::begin);
    if (first < past) {
        added = {std::min(added.begin, first->begin), std::max(added.end, std::prev(past)->end)};
    }
    ranges.insert(ranges.erase(first, past), added);
}

std::uint64_t removeRange(std::vector<Range>& ranges, Range removed) {
    const auto first = std::ranges::upper_bound(ranges, removed.begin, {}, &Range::end);
    const auto past = std::ranges::lower_bound(ranges, removed.end, {}, &Range::begin);
    if (removed.empty() || first >= past) {
        return 0;
    }
    std::uint64_t taken = totalSizeOf({first, past});
    const Range before{first->begin, removed.begin};
    const Range after{removed.end, std::prev(past)->end};
    auto at = ranges.erase(first, past);
    for (const Range part : {after, before}) {
        if (!part.empty()) {
            at = ranges.insert(at, part);
            taken -= part.size();
        }
    }
    return taken;
}

std::uint64_t totalSizeOf(std::span<const Range> ranges) {
    std::uint64_t total = 0;
    for (const Range& range : ranges) {
        total += range.size();
    }
    return total;
}

void addRoles(std::vector<Role>& roles, const std::vector<Role>& added) {
    roles.insert(roles.end(), added.begin(), added.end());
    std::ranges::sort(roles);
    roles.erase(std::ranges::unique(roles).begin(), roles.end());
}

} // namespace fivefold
