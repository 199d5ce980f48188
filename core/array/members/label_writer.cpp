#include "core/array/members/label_writer.h"

#include "core/array/format/partition_table.h"

#include <algorithm>

namespace fivefold {
namespace {

void addToLineage(Label& label, EpochMark mark) {
    label.lineage.insert(label.lineage.begin(), mark);
    label.lineage.resize(std::min(label.lineage.size(), kLineageLength));
}

void detach(Assembly& assembly, MemberRecord& record) {
    FIVEFOLD_ASSERT(record.isAttached);
    FIVEFOLD_ASSERT(!record.isSpare());
    const Label& label = assembly.label;
    record.isAttached = false;
    record.backlog.leaveAt(label.stamp);
    // Marks that are still there were kept because no label has reached the member since it last left.
    if (record.leftIn.empty()) {
        record.leftIn = {label.epoch};
        record.leftIn.insert(record.leftIn.end(), label.lineage.begin(), label.lineage.end());
        record.leftIn.resize(std::min(record.leftIn.size(), kLeftInLength));
    }
    if (const auto found = assembly.devices.find(record.id); found != assembly.devices.end()) {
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

void LabelWriter::readmitCurrentMembers(Stamp lastChange) {
    const auto isCurrent = [&](const Assembly& assembly, const MemberRecord& record) {
        // One that is to be rebuilt in full has a predecessor to retire, which only a rebuild does.
        return !record.isAttached && assembly.isUsable(record) && record.backlog.missedFrom > kFirstStamp &&
               lastChange < record.backlog.missedFrom;
    };
    const bool isAnyCurrent = membership_.inspect([&](const Assembly& assembly) {
        return std::ranges::any_of(assembly.label.members,
                                   [&](const auto& record) { return isCurrent(assembly, record); });
    });
    if (!isAnyCurrent) {
        return;
    }
    // This needs no label until something else is written.
    needsEpoch_ = true;
    membership_.edit([&](Assembly& assembly) {
        for (MemberRecord& record : assembly.label.members) {
            if (isCurrent(assembly, record)) {
                record.isAttached = true;
                record.backlog = {};
            }
        }
    });
}

Status LabelWriter::flushAndRecord() {
    io_.flushAttached();
    return record();
}

Status LabelWriter::record(FifthLoss fifthLoss) {
    while (membership_.needsDetach() || !isRecorded()) {
        if (const ActiveSetPtr active = membership_.active(); !active->isSalvageable) {
            return active->tooManyLost();
        }
        FIVEFOLD_TRY(detachUnusable(fifthLoss));
        // What a killed process wrote can be read, but is not yet durable, and must be before its successor is written.
        if (!std::exchange(hasFlushed_, true)) {
            io_.flushAttached();
            continue;
        }
        const Label label = nextLabel();
        FIVEFOLD_TRY(writeToAttached(label));
        if (!membership_.needsDetach()) {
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

Status LabelWriter::detachUnusable(FifthLoss fifthLoss) {
    if (!membership_.needsDetach()) {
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
                detach(assembly, record);
            }
        }
        needsEpoch_ = true;
    });
    return isRefused ? Status(membership_.active()->tooManyLost()) : Status();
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

Status LabelWriter::writeToAttached(const Label& label) {
    FIVEFOLD_ASSERT(hasFlushed_);
    FIVEFOLD_ASSERT((label.proposedEpochId != 0) == needsEpoch_);
    const ActiveSetPtr active = membership_.active();
    // Never with a first label, so that a power cut leaves no table that seems to be someone else's.
    const bool mayWriteTables = !needsEpoch_;
    const AlignedBuffer common = encodeLabel(label);
    FIVEFOLD_ASSERT(common.size() <= kMaxLabelBytes);
    std::vector<AlignedBuffer> encoded;
    Transfers writes;
    for (const ActiveMember& member : active->members) {
        if (!member.isAttached) {
            continue;
        }
        const ConstBytes first = encoded.emplace_back(firstBlockOfLabelFor(member.id, common.bytes())).bytes();
        FIVEFOLD_ASSERT(label.find(member.id) != nullptr);
        const auto [slot, lacksTable] = membership_.inspect([&](const Assembly& assembly) {
            const MemberDevice& memberDevice = assembly.devices.at(member.id);
            return std::pair(memberDevice.nextLabelSlot, memberDevice.lacksPartitionTable);
        });
        const DeviceInfo& info = member.device->info();
        for (const End end : member.ends) {
            const std::uint64_t offset = labelOffset(label.geometry, info.sizeBytes, end, slot);
            writes.write(member, offset, first);
            if (common.size() > kBlockSize) {
                writes.write(member, offset + kBlockSize, common.bytes().subspan(kBlockSize));
            }
            if (lacksTable && mayWriteTables) {
                writes.write(member, partitionTableOffset(end, info),
                             encoded.emplace_back(encodePartitionTable(end, info, member.id)).bytes());
            }
        }
    }
    FIVEFOLD_TRY(io_.require(writes));
    io_.flushAttached();
    membership_.edit([&](Assembly& assembly) {
        for (const MemberRecord& record : assembly.label.members) {
            if (record.isAttached && assembly.isUsable(record)) {
                MemberDevice& memberDevice = assembly.devices.at(record.id);
                memberDevice.nextLabelSlot = 1 - memberDevice.nextLabelSlot;
                memberDevice.isLabelDamaged = memberDevice.isLabelBehind = false;
                memberDevice.lacksPartitionTable &= !mayWriteTables;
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
            FIVEFOLD_ASSERT(!record.isAttached || !record.isSpare());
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
