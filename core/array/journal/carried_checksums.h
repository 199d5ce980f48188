#pragma once

#include "core/array/checksums/share_checksums.h"
#include "core/array/journal/write_batch.h"

namespace fivefold {

/// Fills in what the header says of the checksums that the batch's transaction carries.
void listCarriedChecksums(const WriteBatch& batch, JournalHeader& header);

/// The blocks that hold them, with parity, so that they survive whatever the data survives.
BlockBuffer packCarriedChecksums(const Geometry& geometry, const JournalHeader& header, const WriteBatch& batch,
                                 const ShareChecksums& checksums);

} // namespace fivefold
