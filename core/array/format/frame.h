#pragma once

#include "core/array/format/bytes.h"
#include "core/device/aligned_buffer.h"

namespace fivefold {

/// Labels and journal headers vouch for themselves: 8 bytes of magic, the checksum of all that follows it, the whole
/// length, and then the body.
inline constexpr std::size_t kFrameHeadBytes = 20;

ByteWriter beginFrame(std::string_view magic);
/// Padded to whole blocks.
AlignedBuffer finishFrame(ByteWriter& writer);
/// Sets the checksum right, after a change to the body.
void resealFrame(Bytes frame, std::string_view magic);

/// The padded length that a frame claims, from its first block. Unset without the magic, or past `limit`.
std::optional<std::size_t> claimedFrameBytes(ConstBytes bytes, std::string_view magic, std::size_t limit);
/// Unset unless the frame is whole.
std::optional<ConstBytes> frameBody(ConstBytes bytes, std::string_view magic);

} // namespace fivefold
