#pragma once

#include "core/codec/block_decoder.h"
#include "core/codec/linear.h"

namespace fivefold {

/// One for each data member. It takes k + 5 buffers.
std::vector<std::uint64_t> checksumsOfData(MemberBuffers members, std::size_t length);

/// Decodes one block in place, as BlockDecoder::decode does, but takes each data share that fails its checksum as lost.
/// It tries every choice of parity until the data matches. Where none does, it changes nothing.
BlockResult decodeByChecksums(const Code& code, BlockDecoder& decoder, MemberBuffers members, std::size_t length,
                              const MemberSet& lost, std::span<const std::uint64_t> checksums);

} // namespace fivefold
