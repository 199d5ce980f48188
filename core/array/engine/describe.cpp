#include "core/array/engine/describe.h"

#include <algorithm>

namespace fivefold {
namespace {

MemberState stateOfRecord(const Assembly& assembly, const MemberRecord& record) {
    const MemberDevice* memberDevice = assembly.deviceOf(record);
    if (record.isOffline) {
        return MemberState::Offline;
    }
    if (memberDevice == nullptr || !memberDevice->device) {
        return MemberState::Missing;
    }
    if (record.isFailed || memberDevice->fault == Fault::Failed) {
        return MemberState::Failed;
    }
    if (!record.isAttached || memberDevice->isOldCopy) {
        return MemberState::Stale;
    }
    return record.backlog.empty() ? MemberState::Online : MemberState::Rebuilding;
}

Message detailOfRecord(const Assembly& assembly, const MemberRecord& record, MemberState state) {
    const MemberDevice* memberDevice = assembly.deviceOf(record);
    const Message cause = memberDevice != nullptr ? memberDevice->faultCause : Message();
    switch (state) {
    case MemberState::Online:
        return {};
    case MemberState::Offline:
        return Message::tr("It was taken offline. Bring it online, and only what it missed is copied.");
    case MemberState::Failed:
        return Message::tr("{} Replace it, or bring it online for another chance.",
                           cause.empty() ? Message::tr("It failed a write or a flush, or kept returning wrong data.")
                                         : cause);
    case MemberState::Rebuilding:
        return Message::tr("It is not yet filled. A rebuild that is stopped goes on from where it was.");
    case MemberState::Stale:
        return memberDevice->isOldCopy
                   ? Message::tr(
                         "This is an older copy of the member, and what it missed is not known. A rebuild rewrites it "
                         "in full. If it is the newer members that are wrong, trust this one to go back to its state.")
                   : Message::tr("It missed writes while it was away. A rebuild copies only those.");
    case MemberState::Missing:
        break;
    }
    const auto setAside = std::ranges::find(assembly.setAside, record.role(), &SetAsideDevice::role);
    return setAside != assembly.setAside.end() && setAside->reason != SetAsideReason::Former
               ? setAside->detail
               : Message::join({cause, Message::tr("Attach its drive again, or replace it.")});
}

std::string pathOfRecord(const Assembly& assembly, const MemberRecord& record) {
    const MemberDevice* memberDevice = assembly.deviceOf(record);
    return memberDevice != nullptr ? memberDevice->path : std::string();
}

void addComplaint(MemberStatus& member, const Message& complaint) {
    member.isUnreliable = !complaint.empty();
    if (member.isUnreliable && member.state == MemberState::Online) {
        member.detail =
            Message::tr("{} Check its cable and its power, or replace it. Bringing it online clears this.", complaint);
    } else if (member.isUnreliable && member.state == MemberState::Failed) {
        member.detail = Message::tr("{} Replace it, or bring it online for another chance.", complaint);
    } else if (member.isUnreliable) {
        member.detail.append(complaint);
    }
}

struct Latencies {
    Latencies(const Assembly& assembly, const LatencyLog& log) {
        std::vector<Uuid> ids;
        for (const MemberRecord& record : assembly.label.members) {
            if (assembly.isUsable(record)) {
                ids.push_back(record.id);
            }
        }
        reads = log.compare(ids, IoKind::Read);
        writes = log.compare(ids, IoKind::Write);
    }

    std::map<Uuid, LatencyLog::Latency> reads;
    std::map<Uuid, LatencyLog::Latency> writes;
};

/// Returns a sentence if the member is far slower than its peers.
Message addLatency(MemberStatus& member, const Uuid& id, const Latencies& latencies) {
    const auto milliseconds = [](std::chrono::nanoseconds time) {
        return std::chrono::ceil<std::chrono::milliseconds>(time).count();
    };
    Message complaint;
    if (const auto found = latencies.writes.find(id); found != latencies.writes.end()) {
        const auto& [own, peers, isFarBehind] = found->second;
        member.writeLatency = std::chrono::duration<double>(own).count();
        complaint = isFarBehind ? Message::tr("It is slow: a write takes it {} ms, and the other drives {} ms.",
                                              milliseconds(own), milliseconds(peers))
                                : complaint;
    }
    if (const auto found = latencies.reads.find(id); found != latencies.reads.end()) {
        const auto& [own, peers, isFarBehind] = found->second;
        member.readLatency = std::chrono::duration<double>(own).count();
        complaint = isFarBehind ? Message::tr("It is slow: a read takes it {} ms, and the other drives {} ms.",
                                              milliseconds(own), milliseconds(peers))
                                : complaint;
    }
    member.isSlow = !complaint.empty();
    return complaint;
}

/// While a role has two records, it shows the old member as long as that is online, and the new one otherwise.
void describeRecords(const Assembly& assembly, const MemberHealth& health, const LatencyLog& log, ArrayStatus& status) {
    const Latencies latencies(assembly, log);
    const int dataCount = status.geometry.dataCount();
    status.members.resize(status.geometry.memberCount());
    for (const MemberRecord& record : assembly.label.members) {
        const MemberDevice* memberDevice = assembly.deviceOf(record);
        if (record.isSpare()) {
            status.spares.push_back(
                {record.id, memberDevice != nullptr && memberDevice->device ? memberDevice->path : ""});
            continue;
        }
        MemberStatus& member = status.members[record.role().index(dataCount)];
        const MemberState state = stateOfRecord(assembly, record);
        if (member.state == MemberState::Online) {
            member.replacementPath = assembly.isUsable(record) ? memberDevice->path : "";
        } else if (state != MemberState::Missing || member.state == MemberState::Missing) {
            member = {
                record.role(), state, pathOfRecord(assembly, record), {}, detailOfRecord(assembly, record, state)};
            addComplaint(member,
                         Message::join({health.complaintAbout(record.id), addLatency(member, record.id, latencies)}));
        }
        if (assembly.isUsable(record) && health.isOutOfSpace(record.id) &&
            std::ranges::count(status.outOfSpace, record.role()) == 0) {
            status.outOfSpace.push_back(record.role());
        }
    }
}

/// A member that has missed writes is no help where it missed them.
RoleSet rolesThatCouldReturn(const Assembly& assembly, const RoleSet& lost, Stamp lastChange) {
    RoleSet roles;
    for (const MemberRecord& record : assembly.label.members) {
        if (!record.isSpare() && lost.has(record.role()) &&
            (record.backlog.empty() || lastChange < record.backlog.missedFrom)) {
            roles.add(record.role());
        }
    }
    return roles;
}

Message adviceFor(const Assembly& assembly, const RoleSet& lost, Stamp lastChange) {
    const Message summary = Message::tr("{} members are lost: {}.", lost.size(), lost.names());
    if (assembly.survives(lost) && assembly.label.geometry.hasChecksums) {
        return Message::tr("{} The rest still determine all data, so it can be read and rebuilt, but nothing can be "
                           "written. Bring one back, or replace them.",
                           summary);
    }
    if (assembly.survives(lost)) {
        return Message::tr("{} The rest still determine all data, so it can be read and rebuilt, but nothing is "
                           "checked and nothing can be written. Bring one back, or replace them.",
                           summary);
    }
    const RoleSet returning = rolesThatCouldReturn(assembly, lost, lastChange);
    RoleSet enoughAlone;
    for (const Role role : returning.roles()) {
        if (assembly.survives(lost - RoleSet({role}))) {
            enoughAlone.add(role);
        }
    }
    if (!enoughAlone.empty()) {
        return Message::tr("{} Nothing has been overwritten. The data can be read again with {} back.", summary,
                           enoughAlone.size() > 1 ? Message::tr("any one of {}", enoughAlone.names())
                                                  : enoughAlone.names());
    }
    const int needed = lost.size() - kCorrectionBudget;
    if (returning.size() >= needed) {
        return Message::tr("{} Nothing has been overwritten. Any {} of {} bring the array back.", summary, needed,
                           returning.names());
    }
    if (!returning.empty() && assembly.survives(lost - returning)) {
        return Message::tr("{} Nothing has been overwritten. The data can be read again with {} back.", summary,
                           returning.names());
    }
    return Message::tr(
        "{} Too many of them have missed writes ({}). Attach them, and bring online any that is offline or failed.",
        summary, (lost - returning).names());
}

} // namespace

ArrayStatus describeAssembly(const Assembly& assembly, const MemberHealth& health, const LatencyLog& latencies,
                             Stamp lastChange) {
    const Label& label = assembly.label;
    const RoleSet lost = assembly.lostRoles();
    ArrayStatus status{.name = label.name,
                       .uuid = label.arrayUuid,
                       .isSandbox = label.isSandbox,
                       .createdAt = label.createdAt,
                       .geometry = label.geometry,
                       .state = lost.empty() ? ArrayState::Healthy : ArrayState::Degraded,
                       .lostCount = lost.size(),
                       .scrub = label.scrub,
                       .setAside = assembly.setAside,
                       .checksumGaps = label.checksumGaps};
    if (lost.size() > kCorrectionBudget) {
        status.state = assembly.survives(lost) ? ArrayState::Degraded : ArrayState::Failed;
        status.advice = adviceFor(assembly, lost, lastChange);
        if (status.state == ArrayState::Failed && assembly.survives(assembly.absentRoles())) {
            status.advice.append(
                label.geometry.hasChecksums
                    ? Message::tr("If no more will come back, a rebuild revives the array. What has changed since the "
                                  "stale members left is then lost, and what lies near it can only be salvaged.")
                    : Message::tr(
                          "Whatever has not changed since the stale members left still reads. If no more will come "
                          "back, a rebuild revives the array and lists the rest as lost."));
        }
    }
    const auto isOldCopy = [](const auto& entry) { return entry.second.isOldCopy; };
    if (status.state == ArrayState::Failed && std::ranges::any_of(assembly.devices, isOldCopy)) {
        status.advice.append(Message::tr("Some of those that are attached are older copies. Attach the newer ones, or "
                                         "trust an older one to go back to its state."));
    }
    const auto isBarred = [](const SetAsideDevice& device) { return device.obstacle != Obstacle::None; };
    if (const auto barred = std::ranges::find_if(assembly.setAside, isBarred);
        barred != assembly.setAside.end() && !status.advice.empty()) {
        status.advice.append(barred->detail);
    }
    describeRecords(assembly, health, latencies, status);
    return status;
}

} // namespace fivefold
