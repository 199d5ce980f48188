#include "core/array/members/label_writer.h"

namespace fivefold {
namespace {

void addToLineage(Label& label, EpochMark mark) {
    label.lineage.insert(label.lineage.begin(), mark);
    label.lineage.resize(std::min(label.lineage.size(), kLineageLength));
}

void writeOff(Assembly& assembly, MemberRecord& record) {
    const Label& label = assembly.label;
    record.isAttached = false;
    record.backlog.leaveAt(label.stamp);
    // Marks that are still there were kept because no label has reached the member since it last left.
    if (record.leftIn.empty()) {
        record.leftIn = {label.epoch};
        record.leftIn.insert(record.leftIn.end(), label.lineage.begin(), label.lineage.end());
        record.leftIn.resize(std::min(record.leftIn.size(), kLeftInLength));
    }
    if (const auto found = assembly.presences.find(record.id); found != assembly.presences.end()) {
        found->second.nextStripe = 0;
        record.isFailed |= found->second.fault == Fault::Failed;
    }
}

} // namespace

LabelWriter::LabelWriter(Membership& membership, MemberIo& io, std::function<std::uint64_t()> random)
    : membership_(membership), io_(io), random_(std::move(random)) {
    // An absent member may hold the confirmation of a proposal that was cut short.
    membership_.edit([](Assembly& assembly) {
        Label& label = assembly.label;
        if (label.proposedEpochId != 0) {
            addToLineage(label, {std::exchange(label.proposedEpochId, 0), label.epoch.revision});
        }
    });
}

void LabelWriter::change(const std::function<void(Assembly&)>& edit) {
    isChanged_ = true;
    isSettled_ = false;
    membership_.edit(edit);
}

void LabelWriter::changeMembers(const std::function<void(Assembly&)>& edit) {
    needsEpoch_ = true;
    change(edit);
}

void LabelWriter::attachQuietly(const std::function<void(Assembly&)>& edit) {
    needsEpoch_ = true;
    membership_.edit(edit);
}

Status LabelWriter::record(FifthLoss fifthLoss) {
    while (membership_.isAnyLeaving() || !isRecorded()) {
        if (const RosterPtr roster = membership_.roster(); !roster->isSalvageable) {
            return roster->tooManyLost();
        }
        FIVEFOLD_TRY(writeOffLeavers(fifthLoss));
        // What a killed process wrote can be read, but is not yet durable, and must be before its successor is written.
        if (!std::exchange(hasFlushed_, true)) {
            io_.flushAttached();
            continue;
        }
        const Label label = nextLabel();
        FIVEFOLD_TRY(writeToAttached(label));
        if (!membership_.isAnyLeaving()) {
            noteLanded(label);
        }
    }
    return {};
}

Status LabelWriter::settle() {
    if (!isSettled_) {
        FIVEFOLD_TRY(record());
        isChanged_ = true;
        FIVEFOLD_TRY(record());
        isSettled_ = true;
    }
    return {};
}

Status LabelWriter::writeOffLeavers(FifthLoss fifthLoss) {
    if (!membership_.isAnyLeaving()) {
        return {};
    }
    bool isRefused = false;
    membership_.edit([&](Assembly& assembly) {
        const auto isLeaving = [&](const MemberRecord& record) {
            return record.isAttached && !assembly.isUsable(record);
        };
        const RoleSet lost = assembly.lostRoles();
        const bool losesWholeMember = std::ranges::any_of(assembly.label.members, [&](const MemberRecord& record) {
            return isLeaving(record) && record.backlog.empty();
        });
        isRefused = lost.size() > kCorrectionBudget && losesWholeMember && fifthLoss == FifthLoss::Refuse;
        if (isRefused) {
            return;
        }
        ++assembly.label.stamp;
        for (MemberRecord& record : assembly.label.members) {
            if (isLeaving(record)) {
                writeOff(assembly, record);
            }
        }
        needsEpoch_ = true;
    });
    return isRefused ? Status(membership_.roster()->tooManyLost()) : Status();
}

Label LabelWriter::nextLabel() {
    Label next;
    const std::uint64_t epochId = needsEpoch_ ? random_() | 1 : 0;
    membership_.edit([&](Assembly& assembly) {
        Label& label = assembly.label;
        label.position.sequence = ++assembly.highest.sequence;
        if (needsEpoch_) {
            label.proposedBallot = ++assembly.highest.ballot;
            label.proposedEpochId = epochId;
        } else if (std::exchange(hasRevisionLanded_, false)) {
            ++label.epoch.revision;
        }
        next = label;
    });
    return next;
}

Status LabelWriter::writeToAttached(Label label) {
    const RosterPtr roster = membership_.roster();
    std::vector<AlignedBuffer> encoded;
    Transfers writes;
    for (const Seat& seat : roster->seats) {
        if (!seat.isAttached) {
            continue;
        }
        label.memberId = seat.id;
        const ConstBytes bytes = encoded.emplace_back(encodeLabel(label)).bytes();
        const int slot =
            membership_.inspect([&](const Assembly& assembly) { return assembly.presences.at(seat.id).nextLabelSlot; });
        for (const End end : seat.ends) {
            writes.write(seat, labelOffset(seat.device->info().sizeBytes, end, slot), bytes);
        }
    }
    FIVEFOLD_TRY(io_.require(writes));
    io_.flushAttached();
    membership_.edit([](Assembly& assembly) {
        for (const MemberRecord& record : assembly.label.members) {
            if (record.isAttached && assembly.isUsable(record)) {
                Presence& presence = assembly.presences.at(record.id);
                presence.nextLabelSlot = 1 - presence.nextLabelSlot;
                presence.isLabelDamaged = presence.isLabelBehind = false;
            }
        }
    });
    return {};
}

void LabelWriter::noteLanded(const Label& landed) {
    const bool wasProposal = needsEpoch_;
    membership_.edit([&](Assembly& assembly) {
        assembly.landed = landed;
        Label& label = assembly.label;
        for (MemberRecord& record : label.members) {
            if (record.isAttached) {
                record.floor = landed.position;
                record.leftIn.clear();
            }
        }
        if (wasProposal) {
            addToLineage(label, label.epoch);
            label.epoch.id = std::exchange(label.proposedEpochId, 0);
            label.position.ballot = label.proposedBallot;
        }
    });
    hasRevisionLanded_ = true;
    isChanged_ = wasProposal;
    needsEpoch_ = false;
}

} // namespace fivefold
