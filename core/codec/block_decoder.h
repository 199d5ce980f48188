#pragma once

#include "core/codec/role.h"

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace fivefold {

/// The unit of decision: all of a block is explained, or none of it is changed.
inline constexpr std::size_t kBlockSize = 4096;

/// One buffer for each member, in index order: D1..Dk, P1..P5.
using MemberBuffers = std::span<std::uint8_t* const>;

enum class BlockVerdict {
    Clean,        ///< The members that are present agree.
    Located,      ///< The span of the syndromes named the wrong members.
    Scattered,    ///< Every symbol decoded within the bound.
    Suspects,     ///< Members are named, but only the admin may order their repair.
    Uncorrectable ///< Also when the lost members' columns are dependent.
};

struct BlockResult {
    BlockVerdict verdict = BlockVerdict::Clean;
    MemberSet wrong;    ///< For Located and Scattered.
    MemberSet suspects; ///< For Suspects.
    /// Bit j is set where s(j+1) is non-zero in some byte, apart from what the lost members account for.
    std::uint8_t firedChecks = 0;
    /// Where the first damaged symbol begins, and its syndrome (lost members counted as zeros), to explain the block
    /// by.
    std::size_t sampleByte = 0;
    std::array<std::uint8_t, kParityCount> sampleSyndrome{};
    std::array<std::uint8_t, kParityCount> sampleSyndromeHigh{}; ///< In GF(2^16), the high bytes.

    [[nodiscard]] bool isReadable() const {
        return verdict != BlockVerdict::Suspects && verdict != BlockVerdict::Uncorrectable;
    }
};

enum class SuspectFit {
    DoesNotFit, ///< Taking the suspects as lost leaves the block inconsistent, or leaves too few members.
    Ambiguous,  ///< They fit, but so does another set of their size.
    Unique
};

/// Encodes and decodes whole buffers. It holds scratch space, so each thread needs its own.
///
/// With `fieldBits` 8 a symbol is a byte, and there are up to 254 data members. With 16 it is two bytes, little-endian,
/// and there are up to 65,534. Anything else throws std::out_of_range. Lengths count bytes, and one that would split a
/// symbol throws std::length_error.
class BlockDecoder {
public:
    explicit BlockDecoder(int dataCount);
    BlockDecoder(int dataCount, int fieldBits);
    BlockDecoder(BlockDecoder&&) noexcept;
    BlockDecoder& operator=(BlockDecoder&&) noexcept;
    ~BlockDecoder();

    /// Fills the five parity buffers. Any length and alignment.
    void encode(MemberBuffers members, std::size_t length) const;

    /// Brings the five parity buffers up to date with a change to one data member. Any length and alignment.
    void updateParity(MemberBuffers parity, int dataMember, const std::uint8_t* before, const std::uint8_t* after,
                      std::size_t length) const;

    /// Whether every syndrome is zero. Any length; stores nothing.
    [[nodiscard]] bool isClean(MemberBuffers members, std::size_t length) const;

    /// Fills the lost members' buffers from the others, at any length. False where those disagree, or are too few;
    /// the lost members' buffers then hold anything, and no other has changed.
    [[nodiscard]] bool rebuild(MemberBuffers members, std::size_t length, const MemberSet& lost);

    /// Decodes one block of at most kBlockSize bytes in place. The lost members' buffers may hold anything.
    /// A readable result has filled them and corrected the wrong ones; any other has zeroed them, and changed
    /// no present member.
    BlockResult decode(MemberBuffers members, std::size_t length, const MemberSet& lost);

    /// Whether the admin's suspects explain the block. To repair it, decode with them among the lost.
    /// Changes no present member.
    SuspectFit assess(MemberBuffers members, std::size_t length, const MemberSet& lost, const MemberSet& suspects);

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// Narrows, over blocks that are past automatic repair, the sets of members that could explain them all.
class CandidateSearch {
public:
    explicit CandidateSearch(int dataCount);
    CandidateSearch(int dataCount, int fieldBits);
    CandidateSearch(CandidateSearch&&) noexcept;
    CandidateSearch& operator=(CandidateSearch&&) noexcept;
    ~CandidateSearch();

    /// Changes no present member.
    void addBlock(MemberBuffers members, std::size_t length, const MemberSet& lost);

    /// The smallest sets that explain every block so far. Empty where there are none, or more than `limit`.
    [[nodiscard]] std::vector<MemberSet> candidates(std::size_t limit) const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// Whether these members can be rebuilt: any four can, and five whose columns are independent.
bool survivesLoss(int dataCount, const MemberSet& lost, int fieldBits = 8);

} // namespace fivefold
