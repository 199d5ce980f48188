#pragma once

#include "core/array/types/geometry.h"

namespace fivefold {

enum class Activity { Read, Write, Scrub, Rebuild };

/// A run of neighbouring blocks with one verdict and the same members at fault.
struct Damage {
    Range blocks;
    Activity foundBy = Activity::Read;
    BlockVerdict verdict = BlockVerdict::Clean; ///< Clean where sectors were unreadable and the rest agreed.
    bool isRepaired = false;                    ///< The right contents were written back.
    std::vector<Role> wrong;
    std::vector<Role> suspects;
    std::vector<Role> unreadable;
    std::vector<Role> lost; ///< Everything that the decoder went without, the unreadable included.
    std::uint8_t firedChecks = 0;
    /// Of the run's first block; see BlockResult.
    std::size_t sampleByte = 0;
    std::array<std::uint16_t, kParityCount> sampleSyndrome{};
    /// With checksums: the data members whose share did not match its checksum. The syndromes, the other witness, saw
    /// the damage where `firedChecks` is not zero.
    std::vector<Role> failedChecksum{};
    /// With checksums, in blocks that could not be decoded: the data members whose shares match, and so still read.
    std::vector<Role> verified{};

    /// Extends this run by the next, if that follows it at once and is alike.
    bool join(const Damage& next);
};

enum class NoticeKind {
    MemberMissing,
    MemberFailed,
    MemberRebuilt,
    JournalRecovered,
    MetadataMended, ///< Damaged copies of a label, of the map or of checksums were written anew.
    MetadataLost,   ///< No copy of a page of the map, of the list of lost blocks, or of checksums can be read.
    BlocksLost,     ///< Blocks were put on the list of lost blocks.
};

/// Blocks that cannot be decoded.
struct UndecodableBlocks {
    Range blocks;
    std::vector<Role> verified{}; ///< As in Damage.
};

/// Something that the array found or did by itself. What a caller ordered is the caller's to log.
struct Notice {
    NoticeKind kind = NoticeKind::MemberMissing;
    std::optional<Role> member;
    Message message;
};

/// Called from any thread, with the array's locks held: be quick, and do not call the array.
class ArrayObserver {
public:
    virtual ~ArrayObserver() = default;
    virtual void onDamage(const Damage& damage) = 0;
    virtual void onNotice(const Notice& notice) = 0;
    /// These blocks were overwritten or trimmed. Whatever is still unreadable in them is on the list of lost blocks.
    virtual void onBlocksReplaced(Range /*blocks*/) {}
};

} // namespace fivefold
