#pragma once

#include "core/array/format/checksum_page.h"

#include <bitset>
#include <map>

namespace fivefold {

/// The checksums of some blocks, in memory: a row for each block, with one for each data member. Not thread-safe.
class ChecksumTable {
public:
    explicit ChecksumTable(int dataCount) : dataCount_(dataCount) {}

    /// `rows` has those of each block in turn.
    void put(Range blocks, std::span<const Checksum> rows);
    /// Takes over all of the other's, and leaves it empty.
    void absorb(ChecksumTable& newer);
    void clear();

    /// Calls visit(block, row) for each block in the range that it holds, in order.
    template <typename Visit>
    void forEach(Range blocks, const Visit& visit) const {
        for (auto at = runs_.lower_bound(blocks.begin / kRunLength);
             at != runs_.end() && at->first * kRunLength < blocks.end; ++at) {
            for (std::size_t row = 0; row < kRunLength; ++row) {
                if (const std::uint64_t block = at->first * kRunLength + row;
                    at->second.isHeld[row] && blocks.contains(block)) {
                    visit(block, std::span(at->second.rows).subspan(row * dataCount_, dataCount_));
                }
            }
        }
    }
    /// For a range that starts and ends where leaves of the tree do.
    [[nodiscard]] bool holdsAnyOf(Range blocks) const;
    [[nodiscard]] bool holdsAllOf(Range blocks) const;

    [[nodiscard]] std::size_t bytes() const { return runs_.size() * kRunLength * dataCount_ * sizeof(Checksum); }
    /// How many leaves of the tree its blocks lie under.
    [[nodiscard]] std::size_t leafCount() const { return leafCount_; }

private:
    static constexpr std::size_t kRunLength = 16;
    struct Run {
        std::bitset<kRunLength> isHeld;
        std::vector<Checksum> rows;
    };

    std::size_t dataCount_;
    std::map<std::uint64_t, Run> runs_; ///< By their first block, divided by their length.
    std::size_t leafCount_ = 0;
};

} // namespace fivefold
