#include "core/array/format/beat.h"

namespace fivefold {
namespace {

constexpr std::string_view kBeatMagic = "5FHEARTB";

template <typename Archive, typename AnyBeat>
void describeBeat(Archive& archive, AnyBeat& beat, std::uint8_t& state) {
    constexpr std::size_t kLongestText = 255;
    const auto plain = [&](auto& value) { archive.field(value); };
    archive.field(beat.token);
    archive.field(beat.generation);
    archive.field(beat.count);
    archive.field(state);
    archive.field(beat.process.id);
    archive.list(beat.process.host, kLongestText, plain);
    archive.list(beat.process.boot, kLongestText, plain);
}

} // namespace

AlignedBuffer encodeBeat(const Beat& beat) {
    ByteWriter writer = beginFrame(kBeatMagic);
    auto state = static_cast<std::uint8_t>(beat.state);
    describeBeat(writer, beat, state);
    return finishFrame(writer);
}

std::optional<Beat> decodeBeat(ConstBytes block) {
    ByteReader reader(frameBody(block, kBeatMagic).value_or(ConstBytes()));
    Beat beat;
    std::uint8_t state = 0;
    describeBeat(reader, beat, state);
    // A state that this version does not know keeps it out.
    beat.state = state == 1 || state == 3 ? static_cast<BeatState>(state) : BeatState::Holding;
    std::erase_if(beat.process.host, [](unsigned char letter) { return letter < 0x20 || letter == 0x7F; });
    return reader.isGood() ? std::optional(std::move(beat)) : std::nullopt;
}

} // namespace fivefold
