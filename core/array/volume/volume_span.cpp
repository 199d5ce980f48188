#include "core/array/volume/volume_span.h"

#include "core/array/types/rounding.h"

namespace fivefold {

std::vector<VolumeSpan> VolumeSpan::split(const Geometry& geometry, Range bytes) {
    FIVEFOLD_ASSERT(bytes.begin <= bytes.end);
    FIVEFOLD_ASSERT(bytes.end <= geometry.volumeBytes());
    std::vector<VolumeSpan> spans;
    for (const Group& group : geometry.groups()) {
        if (const Range part = bytes.within(group.volume); !part.empty()) {
            spans.push_back({group, geometry.chunkBytes, part});
        }
    }
    return spans;
}

Range VolumeSpan::stripes() const {
    return {group_.stripes.begin + (bytes_.begin - group_.volume.begin) / stripeBytes(),
            group_.stripes.begin + divideRoundingUp(bytes_.end - group_.volume.begin, stripeBytes())};
}

Range VolumeSpan::wholeStripes() const {
    const std::uint64_t first =
        group_.stripes.begin + divideRoundingUp(bytes_.begin - group_.volume.begin, stripeBytes());
    return {first, std::max(first, group_.stripes.begin + (bytes_.end - group_.volume.begin) / stripeBytes())};
}

VolumeSpan VolumeSpan::within(Range stripes) const {
    return {group_, chunkBytes_, bytes_.within(bytesOf(stripes))};
}

Range VolumeSpan::bytesOf(Range stripes) const {
    return {offsetOf(stripes.begin), offsetOf(stripes.end)};
}

std::vector<Range> VolumeSpan::blocks() const {
    std::vector<Range> runs;
    const std::uint64_t blocksPerChunk = chunkBytes_ / kBlockSize;
    const Range all = bytes_.empty() ? Range{} : stripes();
    for (std::uint64_t stripe = all.begin; stripe < all.end; ++stripe) {
        const auto add = [&](std::uint64_t first, std::uint64_t end) {
            const Range run{stripe * blocksPerChunk + first, stripe * blocksPerChunk + end};
            if (!runs.empty() && runs.back().end == run.begin) {
                runs.back().end = run.end;
            } else {
                runs.push_back(run);
            }
        };
        // Counted along the volume, the blocks wrap round from the end of one chunk to the start of the next.
        const Range bytes = within({stripe, stripe + 1}).bytes_;
        const std::uint64_t count = divideRoundingUp(bytes.end, kBlockSize) - bytes.begin / kBlockSize;
        const std::uint64_t first = bytes.begin / kBlockSize % blocksPerChunk;
        if (count >= blocksPerChunk) {
            add(0, blocksPerChunk);
        } else if (first + count <= blocksPerChunk) {
            add(first, first + count);
        } else {
            add(0, first + count - blocksPerChunk);
            add(first, blocksPerChunk);
        }
    }
    return runs;
}

} // namespace fivefold
