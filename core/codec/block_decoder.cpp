#include "core/codec/block_decoder.h"

#include "core/codec/block_judge.h"
#include "core/codec/elimination.h"

#include <algorithm>
#include <stdexcept>

namespace fivefold {

struct BlockDecoder::State : BlockJudge {
    using BlockJudge::BlockJudge;
};

BlockDecoder::BlockDecoder(int dataCount) : BlockDecoder(dataCount, 8) {}
BlockDecoder::BlockDecoder(int dataCount, int fieldBits)
    : state_(std::make_unique<State>(blockCode(dataCount, fieldBits))) {}
BlockDecoder::BlockDecoder(BlockDecoder&&) noexcept = default;
BlockDecoder& BlockDecoder::operator=(BlockDecoder&&) noexcept = default;
BlockDecoder::~BlockDecoder() = default;

void BlockDecoder::encode(MemberBuffers members, std::size_t length) const {
    const int dataCount = state_->code().dataCount();
    kernelsFor(state_->code(), length).encode(members.data(), dataCount, members.data() + dataCount, length);
}

void BlockDecoder::updateParity(MemberBuffers parity, int dataMember, const std::uint8_t* before,
                                const std::uint8_t* after, std::size_t length) const {
    if (!state_->code().isData(dataMember) || dataMember < 0 || parity.size() != kParityCount) {
        throw std::out_of_range("Parity is updated for one data member, in five buffers");
    }
    kernelsFor(state_->code(), length).update(dataMember, before, after, parity.data(), length);
}

bool BlockDecoder::isClean(MemberBuffers members, std::size_t length) const {
    return kernelsFor(state_->code(), length).check(members.data(), state_->code().dataCount(), length);
}

bool BlockDecoder::rebuild(MemberBuffers members, std::size_t length, const MemberSet& lost) {
    return state_->rebuild(members, length, lost);
}

BlockResult BlockDecoder::decode(MemberBuffers members, std::size_t length, const MemberSet& lost) {
    if (length > kBlockSize) {
        throw std::length_error("A block is at most 4096 bytes on each member");
    }
    BlockResult result = state_->decode(members, length, lost);
    if (!result.isReadable()) {
        std::ranges::for_each(lost, [&](int member) { std::fill_n(members[member], length, 0); });
    }
    return result;
}

SuspectFit BlockDecoder::assess(MemberBuffers members, std::size_t length, const MemberSet& lost,
                                const MemberSet& suspects) {
    const Code& code = state_->code();
    const MemberSet absent = unite(lost, suspects);
    if (!survivesLoss(code, absent)) {
        return SuspectFit::DoesNotFit;
    }
    const Subspace damage = BlockSyndromes(code, members, length, lost).spanWith(Subspace(code, lost));
    if (!Subspace(code, absent).contains(damage)) {
        return SuspectFit::DoesNotFit;
    }
    const int presentSuspects = static_cast<int>(absent.size() - lost.size());
    if (presentSuspects == 0) {
        return SuspectFit::Unique;
    }
    if (damage.dimension() == std::ssize(lost)) {
        return SuspectFit::Ambiguous; // With no damage to explain, any set fits.
    }
    Elimination rivals(code);
    rivals.add(damage, lost);
    return rivals.setsOfSize(presentSuspects, 2).size() > 1 ? SuspectFit::Ambiguous : SuspectFit::Unique;
}

bool survivesLoss(int dataCount, const MemberSet& lost, int fieldBits) {
    return survivesLoss(blockCode(dataCount, fieldBits), lost);
}

} // namespace fivefold
