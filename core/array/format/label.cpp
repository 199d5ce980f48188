#include "core/array/format/label.h"

#include "core/array/types/options.h"

#include <fmt/format.h>

#include <bit>

namespace fivefold {
namespace {

/// The fields that every version of the format starts with.
struct LabelPreamble {
    std::uint32_t version = 0;
    std::uint32_t requiredFeatures = 0;
    Uuid arrayUuid;
};

/// After the preamble and the read-only features.
constexpr std::size_t kMemberIdAt = kFrameHeadBytes + 24 + 4;

template <typename Archive, typename Preamble>
void describePreamble(Archive& archive, Preamble& preamble) {
    archive.field(preamble.version);
    archive.field(preamble.requiredFeatures);
    archive.field(preamble.arrayUuid);
}

template <typename Archive, typename... Fields>
void describeFields(Archive& archive, Fields&... fields) {
    (archive.field(fields), ...);
}

template <typename Archive, typename Marks>
void describeEpochs(Archive& archive, Marks& marks, std::size_t limit) {
    archive.list(marks, limit, [&](auto& mark) { describeFields(archive, mark.id, mark.revision); });
}

void describeRole(ByteWriter& writer, const MemberRecord& record, const Geometry& geometry) {
    writer.field(record.isSpare() ? MemberRecord::kSpare
                                  : static_cast<std::uint16_t>(storedSlotOf(record.role(), geometry)));
}

void describeRole(ByteReader& reader, MemberRecord& record, const Geometry& geometry) {
    reader.field(record.roleSlot);
    if (!record.isSpare()) {
        const Role role = roleInStoredSlot(record.roleSlot, geometry);
        record.roleSlot = static_cast<std::uint16_t>(std::min(slotOf(role), kMaxMemberCount));
    }
}

template <typename Archive, typename Record>
void describeRecord(Archive& archive, Record& record, const Geometry& geometry) {
    archive.field(record.id);
    describeRole(archive, record, geometry);
    describeFields(archive, record.isAttached, record.isOffline, record.isFailed, record.isWrongInThisScrub,
                   record.wrongScrubsInARow, record.floor.ballot, record.floor.sequence);
    auto& backlog = record.backlog;
    describeFields(archive, backlog.missedFrom, backlog.boundary, backlog.missedFromBelow, backlog.nextStripe);
    describeEpochs(archive, record.leftIn, kLeftInLength);
}

template <typename Archive, typename AnyLabel>
void describeLabel(Archive& archive, AnyLabel& label) {
    const auto plain = [&](auto& value) { archive.field(value); };
    describeFields(archive, label.readOnlyFeatures, label.memberId, label.isSandbox, label.createdAt);
    archive.list(label.name, kMaxNameBytes, plain);
    describeFields(archive, label.geometry.chunkBytes, label.geometry.journalBlocks, label.geometry.stripeCount);
    archive.list(label.geometry.groupSizes, kMaxDataCount, plain);

    describeFields(archive, label.position.ballot, label.position.sequence, label.epoch.id, label.epoch.revision,
                   label.proposedBallot, label.proposedEpochId);
    describeEpochs(archive, label.lineage, kLineageLength);
    archive.list(label.disowned, kMaxDisowned, plain);

    describeFields(archive, label.stamp, label.journalId, label.isJournalInUse);
    describePageRef(archive, label.mapRoot);
    auto& lost = label.lostList;
    describeFields(archive, lost.checksum, lost.bytes, lost.slot, lost.blocks.begin, lost.blocks.end);
    auto& scrub = label.scrub;
    describeFields(archive, scrub.isUnfinished, scrub.nextStripe, scrub.uncorrectableSoFar, scrub.lastFinishedAt,
                   scrub.lastUncorrectable);
    archive.list(label.members, 2 * kMaxMemberCount + kMaxSpares,
                 [&](auto& record) { describeRecord(archive, record, label.geometry); });
    if (!label.geometry.hasChecksums) {
        return;
    }
    archive.list(label.geometry.expansions, kMaxExpansions, [&](auto& expansion) {
        describeFields(archive, expansion.gap.begin, expansion.gap.end, expansion.groupCount);
    });
    archive.list(label.checksumRoot.checksums, kMaxDataCount, plain);
    describeFields(archive, label.checksumRoot.stamp, label.checksumRoot.place, label.checksumGaps.unknown,
                   label.checksumGaps.contradicted);
}

bool hasSoundMembers(const Label& label) {
    // As numbers, since a wide array has a thousand labels of a thousand ids to sort.
    std::vector<std::array<std::uint64_t, 2>> ids;
    std::array<int, kMaxMemberCount> recordsOfRole{};
    RoleSet roles;
    for (const MemberRecord& record : label.members) {
        ids.push_back(std::bit_cast<std::array<std::uint64_t, 2>>(record.id.bytes));
        if (record.backlog.nextStripe > label.geometry.stripeCount ||
            record.backlog.boundary > label.geometry.stripeCount) {
            return false;
        }
        if (record.isSpare()) {
            if (record.isAttached || record.isOffline || record.isFailed || !record.backlog.empty()) {
                return false;
            }
        } else if (!record.role().existsWith(label.geometry.dataCount()) || ++recordsOfRole[record.roleSlot] > 2) {
            return false;
        } else {
            roles.add(record.role());
        }
    }
    std::ranges::sort(ids);
    return std::ranges::adjacent_find(ids) == ids.end() && roles.size() == label.geometry.memberCount();
}

bool isSoundLabel(const Label& label) {
    if (!label.geometry.validate() || !validateArrayName(label.name)) {
        return false;
    }
    if (const ChecksumRef& root = label.checksumRoot;
        label.geometry.hasChecksums && (std::ssize(root.checksums) != label.geometry.dataCount() ||
                                        (!root.isStored() && root.place != ChecksumRef::kNoPage))) {
        return false;
    }
    const LostListRef& lost = label.lostList;
    return hasSoundMembers(label) && label.stamp >= kFirstStamp && label.stamp < kRecentStamp &&
           label.mapRoot.slot <= PageRef::kUnknown && label.mapRoot.stamp <= label.stamp &&
           label.scrub.nextStripe <= label.geometry.stripeCount && lost.slot <= 1 && lost.bytes % kBlockSize == 0 &&
           lost.bytes <= Layout(label.geometry).lostListBytes() && lost.blocks.begin <= lost.blocks.end &&
           lost.blocks.end <= label.geometry.dataLength() / kBlockSize;
}

} // namespace

void Backlog::leaveAt(Stamp stamp) {
    if (empty()) {
        missedFrom = stamp;
    } else if (nextStripe >= boundary) {
        boundary = nextStripe;
        missedFromBelow = stamp;
    }
    nextStripe = 0;
}

const MemberRecord* Label::find(const Uuid& id) const {
    const auto found = std::ranges::find(members, id, &MemberRecord::id);
    return found == members.end() ? nullptr : &*found;
}

std::optional<Role> Label::ownRole() const {
    const MemberRecord* own = find(memberId);
    return own != nullptr && !own->isSpare() ? std::optional(own->role()) : std::nullopt;
}

Status validateArrayName(std::string_view name) {
    if (name.empty() || name.size() > kMaxNameBytes) {
        return fail(ErrorCode::InvalidArgument, Message::tr("An array's name takes 1 to {} bytes.", kMaxNameBytes));
    }
    if (std::ranges::any_of(name, [](unsigned char letter) { return letter < 0x20 || letter == 0x7F; })) {
        return fail(ErrorCode::InvalidArgument, Message::tr("An array's name cannot hold control characters."));
    }
    return {};
}

AlignedBuffer encodeLabel(const Label& label) {
    FIVEFOLD_ASSERT(label.lineage.size() <= kLineageLength);
    FIVEFOLD_ASSERT(label.disowned.size() <= kMaxDisowned);
    ByteWriter writer = beginFrame(kLabelMagic);
    const LabelPreamble preamble{.version = label.geometry.hasChecksums ? kChecksumFormatVersion : kPlainFormatVersion,
                                 .requiredFeatures = label.geometry.isWide() ? kWideFieldFeature : 0,
                                 .arrayUuid = label.arrayUuid};
    describePreamble(writer, preamble);
    describeLabel(writer, label);
    return finishFrame(writer);
}

AlignedBuffer firstBlockOfLabelFor(const Uuid& memberId, Bytes encoded) {
    std::ranges::copy(memberId.bytes, encoded.begin() + kMemberIdAt);
    resealFrame(encoded, kLabelMagic);
    return AlignedBuffer::padded(encoded.first(kBlockSize));
}

std::optional<LabelOwner> peekLabelOwner(ConstBytes start) {
    if (!claimedFrameBytes(start, kLabelMagic, kLabelSlotBytes)) {
        return std::nullopt;
    }
    ByteReader reader(start.subspan(kFrameHeadBytes));
    LabelPreamble preamble;
    describePreamble(reader, preamble);
    LabelOwner owner{.arrayUuid = preamble.arrayUuid};
    ByteReader(start.subspan(kMemberIdAt)).field(owner.memberId);
    return owner;
}

Result<Label> decodeLabel(ConstBytes bytes) {
    if (ByteReader start(bytes); start.magic(kLabelMagic), !start.isGood()) {
        return fail(ErrorCode::NoLabel, Message::tr("is absent"));
    }
    const auto body = frameBody(bytes, kLabelMagic);
    if (!body) {
        return fail(ErrorCode::DamagedLabel, Message::tr("is damaged: its checksum does not match"));
    }
    ByteReader reader(*body);
    LabelPreamble preamble;
    describePreamble(reader, preamble);
    const bool isWide = preamble.version == kChecksumFormatVersion && preamble.requiredFeatures == kWideFieldFeature;
    if (reader.isGood() && (preamble.version > kChecksumFormatVersion || (preamble.requiredFeatures != 0 && !isWide))) {
        return fail(
            ErrorCode::NewerFormat,
            Message::tr("needs a newer Fivefold: it has format {} with features {}, and this one reads up to format {}",
                        preamble.version, fmt::format("{:#x}", preamble.requiredFeatures), kChecksumFormatVersion));
    }
    Label label{.arrayUuid = preamble.arrayUuid,
                .geometry = {.hasChecksums = preamble.version == kChecksumFormatVersion, .fieldBits = isWide ? 16 : 8}};
    describeLabel(reader, label);
    if (!reader.isGood() || preamble.version < kPlainFormatVersion || !isSoundLabel(label)) {
        return fail(ErrorCode::DamagedLabel, Message::tr("is damaged: its contents are impossible"));
    }
    return label;
}

std::optional<Uuid> arrayOfLabel(ConstBytes bytes) {
    ByteReader reader(frameBody(bytes, kLabelMagic).value_or(ConstBytes()));
    LabelPreamble preamble;
    describePreamble(reader, preamble);
    return reader.isGood() ? std::optional(preamble.arrayUuid) : std::nullopt;
}

} // namespace fivefold
