#pragma once

#include "core/codec/block_decoder.h"
#include "core/codec/linear.h"
#include "core/sim/scheme.h"

namespace fivefold {

/// Decodes one block of RAID 5 or RAID 6 in place, as BlockDecoder::decode does for our code. It takes k + 5
/// buffers, and ignores the parities that the scheme does not have. A RAID 6 that is not degraded locates one wrong
/// member, and repairs it only if every byte of the block accuses the same one.
BlockResult decodeRaid(Scheme scheme, const Code& code, MemberBuffers members, std::size_t length,
                       const MemberSet& lost);

} // namespace fivefold
