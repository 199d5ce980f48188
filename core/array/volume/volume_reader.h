#pragma once

#include "core/array/blocks/block_checker.h"
#include "core/array/volume/volume_span.h"

namespace fivefold {

/// As Array::read(), from the members and the batch. `into` is one buffer for the whole span, or several of one size
/// that it is spread over, with no share split between two. Thread-safe.
Status readVolume(BlockChecker& checker, const VolumeSpan& span, std::span<const Bytes> into);
/// As Array::salvage().
Status salvageVolume(BlockChecker& checker, const VolumeSpan& span, Bytes into, std::vector<Range>& unchecked);

/// The volume's bytes that cannot be read, as at most `limit` runs: those that are `listed`, and those unverified in
/// the `undecodable` blocks.
std::vector<Range> unreadableVolumeRanges(const Geometry& geometry, const std::vector<LostList::Run>& listed,
                                          const std::vector<UndecodableBlocks>& undecodable, std::size_t limit);

} // namespace fivefold
