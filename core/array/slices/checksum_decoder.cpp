#include "core/array/slices/checksum_decoder.h"

#include <algorithm>
#include <bit>
#include <cstring>

namespace fivefold {
namespace {

/// Every set of parity members, the smaller ones first.
const std::vector<RoleSet>& paritySubsets() {
    static const std::vector<RoleSet> subsets = [] {
        std::vector<RoleSet> all(1U << kParityCount);
        for (std::size_t bits = 0; bits < all.size(); ++bits) {
            for (int number = 1; number <= kParityCount; ++number) {
                if ((bits >> (number - 1) & 1) != 0) {
                    all[bits].add(Role::parity(number));
                }
            }
        }
        std::ranges::stable_sort(all, {}, &RoleSet::size);
        return all;
    }();
    return subsets;
}

} // namespace

ChecksumFindings gapsIn(std::span<const Checksum> expected) {
    ChecksumFindings findings;
    for (int index = 0; index < std::ssize(expected); ++index) {
        if (!isKnown(expected[index])) {
            (expected[index] == kUnknownChecksum ? findings.unknown : findings.contradicted).add(Role::data(index + 1));
        }
    }
    return findings;
}

RoleSet ChecksumDecoder::mismatches(MemberBuffers members, const RoleSet& among, std::span<const Checksum> expected) {
    RoleSet found;
    for (int index = 0; index < std::ssize(expected); ++index) {
        const Role role = Role::data(index + 1);
        if (among.has(role) && isKnown(expected[index]) &&
            treeChecksumOf({members[index], kBlockSize}) != expected[index]) {
            found.add(role);
        }
    }
    return found;
}

ChecksumDecoder::Outcome ChecksumDecoder::decode(MemberBuffers members, const RoleSet& lost,
                                                 std::span<const Checksum> expected) {
    FIVEFOLD_ASSERT(std::ssize(expected) == dataCount_);
    const RoleSet allData = RoleSet::allData(dataCount_);
    Outcome outcome{decodeCopy(members, lost), gapsIn(expected)};
    BlockResult& result = outcome.result;
    ChecksumFindings& found = outcome.checksums;
    found.failed = mismatches(members, allData - lost, expected);
    // The syndromes go first: they also mend many members that are each wrong in other bytes.
    if (doesCopyMatch(result, expected)) {
        keepCopy(members);
        found.uncovered = uncoveredAmong(found.unknown, lost);
        return outcome;
    }

    const RoleSet erased = recoverShares(members, lost | found.failed, expected);
    RoleSet wrong = found.failed;
    result.suspects.clear();
    result.verdict = BlockVerdict::Uncorrectable;
    if (found.lacksAny()) {
        const BlockResult rest = decodeCopy(members, erased);
        if (doesCopyMatch(rest, expected)) {
            keepCopy(members);
            found.uncovered = uncoveredAmong(found.unknown, erased);
            wrong |= RoleSet(rest.wrong, dataCount_);
            result.verdict = BlockVerdict::Clean;
        } else if (rest.verdict == BlockVerdict::Suspects) {
            result.verdict = rest.verdict;
            result.suspects = rest.suspects;
        }
    } else if ((erased & allData).empty()) {
        wrong |= renewParity(members) - lost;
        result.verdict = BlockVerdict::Clean;
    }

    if (result.isReadable()) {
        result.wrong = wrong.indices(dataCount_);
        result.verdict = wrong.empty() ? BlockVerdict::Clean : BlockVerdict::Located;
        return outcome;
    }
    result.wrong.clear();
    found.verified = allData - erased - found.unknown - found.contradicted;
    for (const int index : (erased & lost).indices(dataCount_)) {
        std::memset(members[index], 0, kBlockSize);
    }
    return outcome;
}

bool ChecksumDecoder::matchesWithout(MemberBuffers members, const RoleSet& lost, std::span<const Checksum> expected) {
    return doesCopyMatch(decodeCopy(members, lost), expected);
}

BlockBuffer& ChecksumDecoder::copy() {
    return copy_ ? *copy_ : copy_.emplace(dataCount_ + kParityCount, 1);
}

BlockResult ChecksumDecoder::decodeCopy(MemberBuffers members, const RoleSet& lost) {
    for (int index = 0; index < std::ssize(members); ++index) {
        std::memcpy(copy().share(index, 0).data(), members[index], kBlockSize);
    }
    return decoder_.decode(copy().members(0), kBlockSize, lost.indices(dataCount_));
}

bool ChecksumDecoder::doesCopyMatch(const BlockResult& result, std::span<const Checksum> expected) {
    return result.isReadable() && mismatches(copy().members(0), RoleSet::allData(dataCount_), expected).empty();
}

void ChecksumDecoder::keepCopy(MemberBuffers members) const {
    FIVEFOLD_ASSERT(copy_.has_value());
    for (int index = 0; index < std::ssize(members); ++index) {
        std::memcpy(members[index], copy_->share(index, 0).data(), kBlockSize);
    }
}

/// Fills every erased data share that can be made to match its checksum. Returns what is still erased.
RoleSet ChecksumDecoder::recoverShares(MemberBuffers members, RoleSet erased, std::span<const Checksum> expected) {
    for (const int index : (erased - RoleSet::allParity()).indices(dataCount_)) {
        if (expected[index] == kChecksumOfZeros) {
            std::memset(members[index], 0, kBlockSize);
            erased.remove(Role::data(index + 1));
        }
    }
    // Parity has no checksum, so any of it may be wrong too.
    for (auto doubted = paritySubsets().begin();
         doubted != paritySubsets().end() && !(erased - RoleSet::allParity()).empty();) {
        const bool isWorthTrying = (erased & *doubted).empty() && erased.size() + doubted->size() <= kParityCount;
        const RoleSet solved = isWorthTrying ? solveWithout(members, erased | *doubted, expected) : RoleSet();
        erased = erased - solved;
        doubted = solved.empty() ? std::next(doubted) : paritySubsets().begin();
    }
    return erased;
}

/// Keeps, and returns, the data shares that come out right.
RoleSet ChecksumDecoder::solveWithout(MemberBuffers members, const RoleSet& erased,
                                      std::span<const Checksum> expected) {
    const MemberSet indices = erased.indices(dataCount_);
    std::vector<std::uint8_t*> trial(members.begin(), members.end());
    for (const int index : indices) {
        trial[index] = copy().share(index, 0).data();
    }
    RoleSet solved;
    if (!decoder_.rebuild(trial, kBlockSize, indices)) {
        return solved;
    }
    for (const int index : indices) {
        if (index < dataCount_ && treeChecksumOf({trial[index], kBlockSize}) == expected[index]) {
            std::memcpy(members[index], trial[index], kBlockSize);
            solved.add(Role::data(index + 1));
        }
    }
    return solved;
}

/// For a block whose data is all right. Returns the parity members that this changed.
RoleSet ChecksumDecoder::renewParity(MemberBuffers members) {
    for (int index = dataCount_; index < std::ssize(members); ++index) {
        std::memcpy(copy().share(index, 0).data(), members[index], kBlockSize);
    }
    decoder_.encode(members, kBlockSize);
    RoleSet changed;
    for (int index = dataCount_; index < std::ssize(members); ++index) {
        if (std::memcmp(copy().share(index, 0).data(), members[index], kBlockSize) != 0) {
            changed.add(Role::at(index, dataCount_));
        }
    }
    return changed;
}

/// With four erased, one check is left, and it misses any member whose column depends on theirs. An error in such a
/// member also spoils the erased shares.
RoleSet ChecksumDecoder::uncoveredAmong(const RoleSet& unknown, const RoleSet& erased) const {
    if (unknown.empty() || erased.size() != kCorrectionBudget) {
        return erased.size() > kCorrectionBudget ? unknown : RoleSet();
    }
    RoleSet missed;
    for (const Role role : ((unknown | RoleSet::allParity()) - erased).roles()) {
        if (!survivesLoss(dataCount_, (erased | RoleSet({role})).indices(dataCount_), fieldBits_)) {
            missed.add(role);
        }
    }
    return missed.empty() ? missed : unknown & (missed | erased);
}

} // namespace fivefold
