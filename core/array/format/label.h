#pragma once

#include "core/array/format/checksum_page.h"
#include "core/array/format/lost_list.h"
#include "core/array/format/map_page.h"
#include "core/array/types/status.h"

namespace fivefold {

inline constexpr std::string_view kLabelMagic = "FIVEFOLD";
inline constexpr std::uint32_t kPlainFormatVersion = 1;
inline constexpr std::uint32_t kChecksumFormatVersion = 2;
/// The required feature of an array whose code is over GF(2^16), and which may have more than 254 data members.
inline constexpr std::uint32_t kWideFieldFeature = 1;
/// The rest of a slot holds the reserve of space, or a partition table.
inline constexpr std::size_t kMaxLabelBytes = kLabelSlotBytes - kTableBytes;
inline constexpr std::size_t kMaxSpares = 32;
/// How many roles of a wide array may have two records at once. With that, its label always fits.
inline constexpr std::size_t kMaxWideReplacements = 64;
inline constexpr std::size_t kLineageLength = 64;
inline constexpr std::size_t kLeftInLength = 3;
inline constexpr std::size_t kMaxDisowned = 16;

/// Orders the labels of one history.
struct LabelPosition {
    std::uint64_t ballot = 0;   ///< Rises with each confirmed epoch. Zero until creation has finished.
    std::uint64_t sequence = 0; ///< Rises with each label.

    auto operator<=>(const LabelPosition&) const = default;
};

/// An epoch is a stretch of writing by one process to one set of members. Its random id tells histories apart.
struct EpochMark {
    std::uint64_t id = 0;
    std::uint64_t revision = 0; ///< Rises with each label but a proposal.
};

/// Which stripes a member has yet to be given.
struct Backlog {
    Stamp missedFrom = kMissedNothing;
    /// A member that left in the middle of a rebuild had caught up below this stripe, until `missedFromBelow`.
    std::uint64_t boundary = 0;
    Stamp missedFromBelow = kMissedNothing;
    std::uint64_t nextStripe = 0; ///< The present rebuild has done everything below.

    [[nodiscard]] bool empty() const { return missedFrom == kMissedNothing; }
    [[nodiscard]] bool holds(std::uint64_t stripe, Stamp stamp) const {
        return stripe < nextStripe || stamp < (stripe < boundary ? missedFromBelow : missedFrom);
    }
    void leaveAt(Stamp stamp);
};

/// A role has one record, or two while it is being replaced: the old member, then the new.
struct MemberRecord {
    static constexpr std::uint16_t kSpare = 0xFFFF;

    Uuid id;
    std::uint16_t roleSlot = kSpare; ///< By slotOf(), whatever the array's field.
    bool isAttached = false;         ///< It is given every write and every label.
    bool isOffline = false;
    bool isFailed = false;
    bool isWrongInThisScrub = false;
    std::uint8_t wrongScrubsInARow = 0;
    LabelPosition floor; ///< It is known to have been given this label. With an older one, it is an old copy.
    Backlog backlog;
    std::vector<EpochMark> leftIn; ///< The epochs that its label may show, kept for longer than the lineage.

    [[nodiscard]] bool isSpare() const { return roleSlot == kSpare; }
    [[nodiscard]] Role role() const { return roleInSlot(roleSlot); }
};

/// Everything that the members know of the array. All hold the same label, apart from `memberId`.
struct Label {
    std::uint32_t readOnlyFeatures = 0; ///< A version that does not know one of these may still read.
    Uuid arrayUuid;
    Uuid memberId;
    std::string name;
    bool isSandbox = false;
    std::int64_t createdAt = 0;
    Geometry geometry;

    LabelPosition position;
    EpochMark epoch;
    std::uint64_t proposedBallot = 0;
    std::uint64_t proposedEpochId = 0;
    std::vector<EpochMark> lineage;      ///< Earlier epochs, newest first.
    std::vector<std::uint64_t> disowned; ///< Epochs of the histories that the admin chose against.

    Stamp stamp = kFirstStamp;
    std::uint64_t journalId = 0;
    bool isJournalInUse = false; ///< Set before the first transaction, and cleared by a sync.
    PageRef mapRoot;
    LostListRef lostList;
    ScrubState scrub;
    std::vector<MemberRecord> members;
    ChecksumRef checksumRoot;
    ChecksumGaps checksumGaps;

    [[nodiscard]] const MemberRecord* find(const Uuid& id) const;
    /// The role that the label's own device had when it was written.
    [[nodiscard]] std::optional<Role> ownRole() const;
};

Status validateArrayName(std::string_view name);

AlignedBuffer encodeLabel(const Label& label);
/// Makes an encoded label another member's, and returns a copy of its first block. The rest is the same for all.
AlignedBuffer firstBlockOfLabelFor(const Uuid& memberId, Bytes encoded);
/// Whose label begins with these bytes. It checks nothing but the magic.
struct LabelOwner {
    Uuid arrayUuid;
    Uuid memberId;
};
std::optional<LabelOwner> peekLabelOwner(ConstBytes start);
/// Fails with NoLabel, DamagedLabel or NewerFormat. The message completes "The label of PATH …".
Result<Label> decodeLabel(ConstBytes bytes);
/// The array of a whole label of any version.
std::optional<Uuid> arrayOfLabel(ConstBytes bytes);

} // namespace fivefold
