#pragma once

#include "core/array/format/checksum_page.h"
#include "core/array/slices/block_buffer.h"
#include "core/array/types/role_set.h"

namespace fivefold {

/// What the checksums say of a block's data members.
struct ChecksumFindings {
    RoleSet failed;       ///< Read, and did not match.
    RoleSet verified;     ///< In a block that is not readable as a whole: these shares match, and so are right.
    RoleSet unknown;      ///< Without a checksum.
    RoleSet contradicted; ///< See kContradictedChecksum.
    RoleSet uncovered;    ///< Among `unknown`: no remaining check of the code would show an error in them.

    [[nodiscard]] bool lacksAny() const { return !unknown.empty() || !contradicted.empty(); }
};

/// Decodes one block with both witnesses: its syndromes, and the checksums of its data shares. For one thread at a
/// time.
class ChecksumDecoder {
public:
    struct Outcome {
        BlockResult result;
        ChecksumFindings checksums;
    };

    ChecksumDecoder(const Geometry& geometry, BlockDecoder& decoder)
        : dataCount_(geometry.dataCount()), fieldBits_(geometry.fieldBits), decoder_(decoder) {}

    /// As BlockDecoder::decode(), but a readable result also matches every checksum that is known. Any other has
    /// filled or corrected the shares that it calls verified, and zeroed the rest of the lost ones.
    Outcome decode(MemberBuffers members, const RoleSet& lost, std::span<const Checksum> expected);

    /// Whether the block, decoded without these members, matches every checksum that is known. Changes nothing.
    bool matchesWithout(MemberBuffers members, const RoleSet& lost, std::span<const Checksum> expected);

    /// Those whose share differs from a checksum that is known.
    static RoleSet mismatches(MemberBuffers members, const RoleSet& among, std::span<const Checksum> expected);

private:
    BlockResult decodeCopy(MemberBuffers members, const RoleSet& lost);
    [[nodiscard]] bool doesCopyMatch(const BlockResult& result, std::span<const Checksum> expected);
    void keepCopy(MemberBuffers members) const;
    RoleSet recoverShares(MemberBuffers members, RoleSet erased, std::span<const Checksum> expected);
    RoleSet solveWithout(MemberBuffers members, const RoleSet& erased, std::span<const Checksum> expected);
    RoleSet renewParity(MemberBuffers members);
    [[nodiscard]] RoleSet uncoveredAmong(const RoleSet& unknown, const RoleSet& erased) const;
    BlockBuffer& copy();

    int dataCount_;
    int fieldBits_;
    BlockDecoder& decoder_;
    std::optional<BlockBuffer> copy_; ///< Made when damage is first met.
};

/// Notes which of these checksums are not known.
ChecksumFindings gapsIn(std::span<const Checksum> expected);

} // namespace fivefold
