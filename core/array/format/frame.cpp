#include "core/array/format/frame.h"

namespace fivefold {
namespace {

constexpr std::size_t kFrameChecksumAt = 8;
constexpr std::size_t kFrameLengthAt = 16;

struct FrameHead {
    std::uint64_t checksum = 0;
    std::uint32_t length = 0;
};

std::optional<FrameHead> readFrameHead(ConstBytes bytes, std::string_view magic) {
    ByteReader reader(bytes);
    FrameHead head;
    reader.magic(magic);
    reader.field(head.checksum);
    reader.field(head.length);
    return reader.isGood() && head.length >= kFrameHeadBytes ? std::optional(head) : std::nullopt;
}

} // namespace

ByteWriter beginFrame(std::string_view magic) {
    ByteWriter writer;
    writer.magic(magic);
    writer.field(std::uint64_t{0});
    writer.field(std::uint32_t{0});
    return writer;
}

AlignedBuffer finishFrame(ByteWriter& writer) {
    writer.patch(kFrameLengthAt, static_cast<std::uint32_t>(writer.bytes().size()));
    writer.patch(kFrameChecksumAt, checksumOf(writer.bytes().subspan(kFrameLengthAt)));
    return AlignedBuffer::padded(writer.bytes());
}

void resealFrame(Bytes frame, std::string_view magic) {
    ByteWriter checksum;
    checksum.field(checksumOf(frame.first(readFrameHead(frame, magic).value().length).subspan(kFrameLengthAt)));
    std::ranges::copy(checksum.bytes(), frame.begin() + kFrameChecksumAt);
}

std::optional<std::size_t> claimedFrameBytes(ConstBytes bytes, std::string_view magic, std::size_t limit) {
    const auto head = readFrameHead(bytes, magic);
    if (!head || head->length > limit) {
        return std::nullopt;
    }
    return roundUp(head->length, AlignedBuffer::kAlignment);
}

std::optional<ConstBytes> frameBody(ConstBytes bytes, std::string_view magic) {
    const auto head = readFrameHead(bytes, magic);
    if (!head || head->length > bytes.size() ||
        checksumOf(bytes.first(head->length).subspan(kFrameLengthAt)) != head->checksum) {
        return std::nullopt;
    }
    return bytes.first(head->length).subspan(kFrameHeadBytes);
}

} // namespace fivefold
