#include <fivefold/block_decoder.h>
#include <fivefold/word.h>

#include <algorithm>
#include <iostream>
#include <stdexcept>

namespace {

using namespace fivefold;
using Word = std::vector<std::uint16_t>;

bool isRefused(auto call) try {
    call();
    return false;
} catch (const std::out_of_range&) {
    return true;
}

bool blocksAndWordsShareOneCode() {
    std::array<std::uint8_t, 7> bytes{72, 105};
    std::array<std::uint8_t*, 7> members{};
    std::ranges::transform(bytes, members.begin(), [](std::uint8_t& byte) { return &byte; });
    BlockDecoder decoder(2);
    decoder.encode(members, 1);
    bytes[0] = bytes[1] = 0;
    return decoder.decode(members, 1, {0}).wrong == MemberSet{1} &&
           std::ranges::equal(bytes, encodeWord(Word{72, 105}));
}

bool wideBlocksAreLittleEndianWords() {
    std::array<std::array<std::uint8_t, 2>, 7> symbols{{{0x34, 0x12}, {0xCD, 0xAB}}};
    std::array<std::uint8_t*, 7> members{};
    std::ranges::transform(symbols, members.begin(), [](auto& symbol) { return symbol.data(); });
    BlockDecoder(2, 16).encode(members, 2);
    return std::ranges::equal(symbols, encodeWord(Word{0x1234, 0xABCD}, 16), {},
                              [](const auto& symbol) { return symbol[0] | symbol[1] << 8; });
}

} // namespace

int main() {
    const Word codeword{3, 14, 7, 0, 9, 12, 15, 5, 14, 10, 11};
    const auto decoded = decodeWord(Word{999, 14, 1, 0, 9, 12, 15, 5, 14, 10, 999}, {10, 0, 10}, 4);
    const std::array promises{
        encodeWord(std::span(codeword).first(6), 4) == codeword,
        decoded && decoded->codeword == codeword && decoded->wrong == MemberSet{2},
        !decodeWord(codeword, {0, 1, 2, 3, 4, 5}, 4),
        !decodeWord(Word{0, 0, 0, 0, 9, 12, 15, 5, 14, 10, 1}, {0, 1, 2}, 4),
        blocksAndWordsShareOneCode(),
        wideBlocksAreLittleEndianWords(),
        isRefused([] { encodeWord(Word{16}, 4); }),
        isRefused([] { encodeWord(Word{}); }),
        isRefused([] { encodeWord(Word(255)); }),
        isRefused([] { encodeWord(Word{1}, 17); }),
        isRefused([] { decodeWord(Word(5)); }),
        isRefused([] { decodeWord(Word(6), {6}); }),
    };
    const auto broken = std::ranges::find(promises, false);
    if (broken != promises.end()) {
        std::cerr << "Promise " << broken - promises.begin() + 1 << " is broken.\n";
        return 1;
    }
}
