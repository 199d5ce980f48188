#pragma once

#include "core/array/engine.h"
#include "core/array/volume/volume_span.h"

/// What writes and trims share.
namespace fivefold {

/// What a change needs of the batch.
struct Room {
    std::size_t blocks = 0;
    std::size_t marks = 0;
    bool reusesStripes = false;
};

/// Runs `change` with the stripes locked and room in the batch, committing first where that is needed.
Status changeStripes(Engine& engine, Range stripes, Room room, const std::function<Status()>& change);
/// Takes the write gate, and empties the batch.
Status commitOrSync(Engine& engine, bool needsCheckpoint);
void markChanged(Engine& engine, Range stripes, StripeChange change);

/// Overwrites the span's part of at most a slice's stripes with zeros, where they are written.
Status zeroStripes(Engine& engine, const VolumeSpan& span, Range stripes);

} // namespace fivefold
