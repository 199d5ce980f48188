#include "core/array/blocks/block_checker.h"

#include <ranges>

// The part of BlockChecker that judges what was read.
namespace fivefold {

/// Skipping a share does not lower the number of members that may be wrong. Without checksums, the result stands only
/// if no other codeword could be that close to the shares that were read.
bool BlockChecker::isCertainWithoutSkipped(const BlockState& state) const {
    if (parts_.geometry.hasChecksums) {
        return state.result.isReadable() && !state.checksums.lacksAny();
    }
    const int mostWrong = kSyndromeRule.mostWrong((state.lost - state.skipped).size());
    return state.result.isReadable() &&
           state.lost.size() + std::ssize(state.result.wrong) + mostWrong <= kCorrectionBudget;
}

void BlockChecker::decode(Slice& slice, Range blocks) {
    FIVEFOLD_ASSERT(!blocks.empty());
    FIVEFOLD_ASSERT(slice.blocks.covers(blocks));
    const RoleSet& lost = slice.state(blocks.begin).lost;
    const auto isAlike = [&](const BlockState& state) {
        FIVEFOLD_ASSERT(state.unread.empty());
        return state.source == BlockSource::Members && state.lost == lost && state.skipped.empty();
    };
    const bool areCodewords =
        std::ranges::all_of(std::span(slice.states).subspan(slice.slotOf(blocks.begin), blocks.size()), isAlike) &&
        slice.decoder.rebuild(slice.members(blocks.begin), blocks.size() * kBlockSize,
                              lost.indices(parts_.geometry.dataCount()));
    if (areCodewords && !parts_.geometry.hasChecksums) {
        return;
    }
    for (std::uint64_t block = blocks.begin; block < blocks.end; ++block) {
        const BlockState& state = slice.state(block);
        if (state.source == BlockSource::Members) {
            decodeBlock(slice, block, areCodewords);
        }
        FIVEFOLD_ASSERT((state.unreadable - state.lost).empty());
        // With a late member too, the caller decides, for the whole slice at once.
        if (!state.skipped.empty() && state.late.empty() && !isCertainWithoutSkipped(state)) {
            refetch(slice, block);
        }
    }
}

void BlockChecker::decodeBlock(Slice& slice, std::uint64_t block, bool isCodeword) {
    BlockState& state = slice.state(block);
    const int dataCount = parts_.geometry.dataCount();
    if (!parts_.geometry.hasChecksums) {
        state.result = slice.decoder.decode(slice.members(block), kBlockSize, state.lost.indices(dataCount));
        return;
    }
    const std::span expected = slice.checksums(block);
    const auto matches = [&](int index) { return treeChecksumOf(slice.share(index, block)) == expected[index]; };
    if (!isCodeword || !std::ranges::all_of(std::views::iota(0, dataCount), matches)) {
        ChecksumDecoder::Outcome outcome = slice.checksumDecoder.decode(slice.members(block), state.lost, expected);
        state.result = std::move(outcome.result);
        state.checksums = outcome.checksums;
    }
    if (!state.result.isReadable()) {
        decodeWithStaleShares(slice, block);
    }
    noteGaps(slice, block);
}

/// A stale member has missed some write to the stripe, but perhaps none to this block. The checksums can tell.
void BlockChecker::decodeWithStaleShares(Slice& slice, std::uint64_t block) {
    BlockState& state = slice.state(block);
    const int dataCount = parts_.geometry.dataCount();
    const std::span expected = slice.checksums(block);
    const RoleSet untried = state.lost - state.unreadable - state.late - state.checksums.verified;
    RoleSet lost = state.lost - state.checksums.verified;
    const AlignedBuffer share(kBlockSize);
    for (const ActiveMember& member : slice.active->members) {
        // Without all the checksums, nothing could show that stale parity is old.
        const bool isData = member.index < dataCount;
        if (!untried.has(member.role) || !lost.has(member.role) || (!isData && state.checksums.lacksAny())) {
            continue;
        }
        Transfers reads;
        reads.read(member, parts_.layout.offsetOf(block), share.bytes());
        parts_.io.attempt(reads);
        if (reads.request(0).result && (!isData || treeChecksumOf(share.bytes()) == expected[member.index])) {
            std::ranges::copy(share.bytes(), slice.share(member.index, block).begin());
            lost.remove(member.role);
        }
    }
    if (lost == state.lost - state.checksums.verified) {
        return;
    }
    const auto [result, found] = slice.checksumDecoder.decode(slice.members(block), lost, expected);
    state.checksums.verified = found.verified;
    state.checksums.uncovered = found.uncovered;
    if (result.isReadable()) {
        state.result.wrong =
            ((RoleSet(result.wrong, dataCount) | state.checksums.failed) - state.lost).indices(dataCount);
        state.result.verdict = state.result.wrong.empty() ? BlockVerdict::Clean : BlockVerdict::Located;
        state.result.suspects.clear();
    }
}

void BlockChecker::noteGaps(const Slice& slice, std::uint64_t block) {
    const ChecksumFindings& found = slice.state(block).checksums;
    // With too many members away, it is no news that their checksums are too.
    if ((found.lacksAny() && !parts_.membership.active()->survives) || !parts_.gaps.note(block, found)) {
        return;
    }
    parts_.monitor.notice(
        NoticeKind::MetadataLost, std::nullopt,
        found.contradicted.empty()
            ? Message::tr("Some checksums are beyond recovery, first at block {}. The syndromes alone judge that data "
                          "until a scrub gives it new ones.",
                          block)
            : Message::tr(
                  "A page of checksums is not the one that was last written, first at block {}. The data under it "
                  "may be old too, so it can only be salvaged or overwritten.",
                  block));
}

void BlockChecker::refetch(Slice& slice, std::uint64_t block) {
    slice.state(block) = {};
    fetch(slice, {block, block + 1});
    FIVEFOLD_ASSERT(slice.state(block).skipped.empty());
    decode(slice, {block, block + 1});
}

} // namespace fivefold
