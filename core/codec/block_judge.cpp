#include "core/codec/block_judge.h"

#include "core/codec/decoder.h"

#include <algorithm>

namespace fivefold {
namespace {

std::uint8_t nonZeroChecks(const CheckVector& vector) {
    unsigned bits = 0;
    for (int row = 0; row < kParityCount; ++row) {
        bits |= vector[row] != 0 ? 1U << row : 0U;
    }
    return static_cast<std::uint8_t>(bits);
}

} // namespace

const RebuildPlan& BlockJudge::planForLost(const MemberSet& lost) {
    if (!lostPlan_ || lostPlan_->members() != lost) {
        lostPlan_.emplace(code_, lost);
        wasLastLocated_ = false;
    }
    return *lostPlan_;
}

/// The present members whose columns lie in the span of the damage.
MemberSet BlockJudge::membersBehind(const Subspace& damage, const MemberSet& lost) const {
    // Any four columns are independent, so three dimensions that the last block's members fill hold no other.
    const auto fits = [&](int member) { return !hasMember(lost, member) && damage.contains(code_.column(member)); };
    if (damage.dimension() < kCorrectionBudget && std::ssize(lost) + std::ssize(lastWrong_) == damage.dimension() &&
        std::ranges::all_of(lastWrong_, fits)) {
        return lastWrong_;
    }
    return membersWithin(code_, damage, lost);
}

/// A drive that is wrong in one block is usually wrong all over the next, so this tries the same members in one
/// pass. It answers only where judgeDamage() would say the same, and otherwise changes no present member.
std::optional<BlockResult> BlockJudge::repairAsBefore(MemberBuffers members, std::size_t length) const {
    constexpr std::size_t kStride = kBlockSize + 256;
    constexpr std::size_t kBytesTried = 16;
    alignas(64) std::array<std::uint8_t, kCorrectionBudget * kStride> storage;
    const MemberSet& absent = repairPlan_->members();
    std::array<std::uint8_t*, kCorrectionBudget> rebuilt{};
    for (std::size_t at = 0; at < absent.size(); ++at) {
        rebuilt[at] = hasMember(lastWrong_, absent[at]) ? &storage[at * kStride] : members[absent[at]];
    }
    if (!repairPlan_->rebuild(members, rebuilt.data(), length)) {
        return std::nullopt;
    }

    // The damage lies within these members' columns. It names them only if it also fills their span.
    BlockResult result{.verdict = BlockVerdict::Located};
    Subspace errors(code_.field());
    for (std::size_t byte = 0; errors.dimension() < std::ssize(lastWrong_); byte += symbolBytes(code_)) {
        if (byte == std::min(length, kBytesTried)) {
            return std::nullopt;
        }
        CheckVector error{};
        for (std::size_t at = 0; at < absent.size(); ++at) {
            error[at] = symbolAt(code_, rebuilt[at] + byte) ^ symbolAt(code_, members[absent[at]] + byte);
        }
        if (errors.add(error) && errors.dimension() == 1) {
            CheckVector syndrome{};
            for (std::size_t at = 0; at < absent.size(); ++at) {
                const Symbol value =
                    hasMember(lastWrong_, absent[at]) ? error[at] : symbolAt(code_, rebuilt[at] + byte);
                addMultiple(code_.field(), syndrome, value, code_.column(absent[at]));
            }
            setSample(result, byte, syndrome);
        }
    }
    for (std::size_t at = 0; at < absent.size(); ++at) {
        if (hasMember(lastWrong_, absent[at])) {
            std::copy_n(rebuilt[at], length, members[absent[at]]);
            result.firedChecks |= nonZeroChecks(code_.column(absent[at]));
        }
    }
    result.wrong = lastWrong_;
    return result;
}

/// Decodes symbol by symbol, and changes nothing unless every one decodes.
bool BlockJudge::repairScattered(const BlockSyndromes& syndromes, MemberBuffers members, BlockResult& result) const {
    const MemberSet& lost = lostPlan_->members();
    std::vector<std::pair<std::size_t, ErrorPattern>> repairs;
    for (std::size_t byte = result.sampleByte; byte < syndromes.length();
         byte = syndromes.firstFailing(lostPlan_->checks(), byte + symbolBytes(code_))) {
        std::optional<ErrorPattern> errors = decodeSyndrome(code_, syndromes.at(byte), lost);
        if (!errors) {
            return false;
        }
        repairs.emplace_back(byte, std::move(*errors));
    }
    lostPlan_->apply(syndromes, members, lost);
    for (const auto& [byte, errors] : repairs) {
        for (const auto [member, value] : errors) {
            std::uint8_t* symbol = members[member] + byte;
            setSymbolAt(code_, symbol, hasMember(lost, member) ? value : symbolAt(code_, symbol) ^ value);
        }
        result.wrong = unite(result.wrong, wrongMembersOf(errors, lost));
        ErrorPattern wrongOnly = errors;
        std::erase_if(wrongOnly, [&](const SymbolError& error) { return hasMember(lost, error.member); });
        result.firedChecks |= nonZeroChecks(code_.syndromeOf(wrongOnly));
    }
    return true;
}

void BlockJudge::judgeDamage(const BlockSyndromes& syndromes, MemberBuffers members, BlockResult& result) {
    const MemberSet& lost = lostPlan_->members();
    const Subspace damage = syndromes.spanWith(lostPlan_->space(), result.sampleByte);
    MemberSet named = damage.dimension() < kParityCount ? membersBehind(damage, lost) : MemberSet{};
    const bool isExact = std::ssize(lost) + std::ssize(named) == damage.dimension();

    if (isExact && damage.dimension() < kCorrectionBudget) {
        if (const MemberSet absent = unite(lost, named); !repairPlan_ || repairPlan_->members() != absent) {
            repairPlan_.emplace(code_, absent);
        }
        repairPlan_->apply(syndromes, members, lost);
        for (const int member : named) {
            result.firedChecks |= nonZeroChecks(code_.column(member));
        }
        result.verdict = BlockVerdict::Located;
        result.wrong = lastWrong_ = std::move(named);
        wasLastLocated_ = true;
        return;
    }
    if (repairScattered(syndromes, members, result)) {
        result.verdict = BlockVerdict::Scattered;
        return;
    }
    for (const CheckVector& vector : damage.basis().rows) {
        result.firedChecks |= nonZeroChecks(lostPlan_->space().remainder(vector));
    }
    result.verdict = isExact ? BlockVerdict::Suspects : BlockVerdict::Uncorrectable;
    result.suspects = isExact ? std::move(named) : MemberSet{};
}

bool BlockJudge::rebuild(MemberBuffers members, std::size_t length, const MemberSet& lost) {
    if (lost.empty()) {
        return kernelsFor(code_, length).check(members.data(), code_.dataCount(), length);
    }
    const RebuildPlan& plan = planForLost(lost);
    if (!plan.isPossible()) {
        return false;
    }
    std::array<std::uint8_t*, kParityCount> out{};
    std::ranges::transform(lost, out.begin(), [&](int member) { return members[member]; });
    return plan.rebuild(members, out.data(), length);
}

BlockResult BlockJudge::decode(MemberBuffers members, std::size_t length, const MemberSet& lost) {
    const RebuildPlan& plan = planForLost(lost);
    if (!plan.isPossible()) {
        return {.verdict = BlockVerdict::Uncorrectable};
    }
    if (wasLastLocated_) {
        if (std::optional<BlockResult> result = repairAsBefore(members, length)) {
            return std::move(*result);
        }
        wasLastLocated_ = false;
    }
    if (rebuild(members, length, lost)) {
        return {};
    }
    const BlockSyndromes syndromes(code_, members, length, lost);
    const std::size_t firstDamaged = syndromes.firstFailing(plan.checks());
    BlockResult result;
    setSample(result, firstDamaged, syndromes.at(firstDamaged));
    judgeDamage(syndromes, members, result);
    return result;
}

} // namespace fivefold
