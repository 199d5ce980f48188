#pragma once

#include "core/array/blocks/block_checker.h"

namespace fivefold {

/// As Array::read(), for a range that lies within the volume. Thread-safe.
Status readVolume(const Geometry& geometry, BlockChecker& checker, std::uint64_t offset, Bytes into);

/// The volume's bytes that cannot be read, as at most `limit` runs: those that are `listed`, and all of those in the
/// `undecodable` blocks.
std::vector<Range> unreadableVolumeRanges(const Geometry& geometry, const std::vector<LostList::Run>& listed,
                                          const std::vector<Range>& undecodable, std::size_t limit);

} // namespace fivefold
