#pragma once

#include "core/array/engine.h"

/// The volume's operations, as Array describes them. The caller holds the host's lock, and has checked the range.
namespace fivefold {

Status readVolume(Engine& engine, std::uint64_t offset, Bytes into);
Status writeVolume(Engine& engine, std::uint64_t offset, ConstBytes bytes);
Status trimVolume(Engine& engine, Range bytes);

std::vector<Range> lostVolumeRanges(Engine& engine, std::size_t limit, const std::vector<Range>& uncorrectable);

} // namespace fivefold
