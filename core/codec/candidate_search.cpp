#include "core/codec/block_syndromes.h"
#include "core/codec/elimination.h"

namespace fivefold {

struct CandidateSearch::State {
    explicit State(const Code& given) : code(given), elimination(code) {}

    Code code;
    Elimination elimination;
};

CandidateSearch::CandidateSearch(int dataCount) : CandidateSearch(dataCount, 8) {}
CandidateSearch::CandidateSearch(int dataCount, int fieldBits)
    : state_(std::make_unique<State>(blockCode(dataCount, fieldBits))) {}
CandidateSearch::CandidateSearch(CandidateSearch&&) noexcept = default;
CandidateSearch& CandidateSearch::operator=(CandidateSearch&&) noexcept = default;
CandidateSearch::~CandidateSearch() = default;

void CandidateSearch::addBlock(MemberBuffers members, std::size_t length, const MemberSet& lost) {
    const BlockSyndromes syndromes(state_->code, members, length, lost);
    state_->elimination.add(syndromes.spanWith(Subspace(state_->code, lost)), lost);
}

std::vector<MemberSet> CandidateSearch::candidates(std::size_t limit) const {
    return state_->elimination.smallestSets(limit);
}

} // namespace fivefold
