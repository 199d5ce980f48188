#include "core/service/record/ledger.h"

#include "core/history/history.h"
#include "core/service/api/condition.h"
#include "core/service/api/sets.h"
#include "core/service/record/drive_identity.h"
#include "core/service/wire/fields.h"

namespace fivefold::wire {

FIVEFOLD_FIELDS(FormerDrive, drive, smart);
FIVEFOLD_FIELDS(MemberLedger, state, isWrong, wrongBlocks, unreadableBlocks, repairedBlocks, unrepaired, injectedMs,
                smart, dropouts, drive, former);
FIVEFOLD_FIELDS(PartlyReadable, verified, blocks);
FIVEFOLD_FIELDS(Pass, unconfirmed, replacedBlocks);
FIVEFOLD_FIELDS(JobRecord, view, startedMs, nextStripe, hasBegun, saveFile);
FIVEFOLD_FIELDS(Ledger, state, members, uncorrectableAtScrub, uncorrectable, suspects, candidates, jobs, alerts,
                lastScheduledMs, unreadable, passes, partlyReadable);

} // namespace fivefold::wire

namespace fivefold {
namespace {

constexpr const char* kLedgerKey = "ledger.1";
constexpr std::size_t kMostUnrepairedRanges = 100;
constexpr std::size_t kMostUncorrectableRanges = Snapshot::kMaxLostRanges;
/// Past this, further blocks count as wholly lost, which errs on the safe side.
constexpr std::size_t kMostVerifiedSets = 256;

void forgetVerified(std::vector<PartlyReadable>& sets, Range blocks) {
    for (PartlyReadable& set : sets) {
        removeRange(set.blocks, blocks);
    }
    std::erase_if(sets, [](const PartlyReadable& set) { return set.blocks.empty(); });
}

void noteVerified(std::vector<PartlyReadable>& sets, const Damage& damage) {
    const auto set = std::ranges::find(sets, damage.verified, &PartlyReadable::verified);
    if (set != sets.end() && set->blocks.size() < kMostUncorrectableRanges) {
        addRange(set->blocks, damage.blocks);
    } else if (set == sets.end() && !damage.verified.empty() && sets.size() < kMostVerifiedSets) {
        sets.push_back({damage.verified, {damage.blocks}});
    }
}

} // namespace

bool isAbsent(const MemberStatus& member) {
    return member.state == MemberState::Missing || member.path.empty();
}

Ledger Ledger::load(History& history) {
    return wire::fromBytes<Ledger>(history.state(kLedgerKey)).value_or(Ledger());
}

void Ledger::save(History& history) const {
    history.setState(kLedgerKey, wire::toBytes(*this));
}

void Ledger::note(const Damage& damage) {
    const std::uint64_t blocks = damage.blocks.size();
    const auto countNew = [&](MemberLedger& member) {
        const std::uint64_t known = removeRange(member.unrepaired, damage.blocks);
        if (damage.isRepaired) {
            member.repairedBlocks += blocks;
        } else if (member.unrepaired.size() < kMostUnrepairedRanges) {
            addRange(member.unrepaired, damage.blocks);
        }
        return blocks - known;
    };
    for (const Role role : damage.wrong) {
        members[role].isWrong = true;
        members[role].wrongBlocks += countNew(members[role]);
    }
    for (const Role role : damage.unreadable) {
        members[role].unreadableBlocks += countNew(members[role]);
    }
    if (!isPastRepair(damage)) {
        noteReadable(damage.blocks);
        return;
    }
    for (auto& [kind, pass] : passes) {
        removeRange(pass.unconfirmed, damage.blocks);
    }
    forgetVerified(partlyReadable, damage.blocks);
    if (uncorrectable.size() < kMostUncorrectableRanges) {
        addRange(uncorrectable, damage.blocks);
        noteVerified(partlyReadable, damage);
        addRoles(suspects, damage.suspects);
    }
}

bool Ledger::noteReadable(Range blocks) {
    const std::uint64_t cleared = removeRange(uncorrectable, blocks);
    if (cleared == 0) {
        return false;
    }
    forgetVerified(partlyReadable, blocks);
    for (auto& [kind, pass] : passes) {
        pass.replacedBlocks += cleared - std::min(cleared, removeRange(pass.unconfirmed, blocks));
    }
    if (uncorrectableAtScrub) {
        *uncorrectableAtScrub -= std::min(cleared, *uncorrectableAtScrub);
    }
    if (uncorrectable.empty()) {
        suspects.clear();
        candidates.clear();
    }
    return true;
}

void Ledger::noteFullPass(const JobRecord& job, const Geometry& geometry) {
    const JobReport& report = job.view.report;
    for (auto& [role, member] : members) {
        member.isWrong = report.blocksRepaired < report.blocksDamaged && report.wrong.contains(role);
        const bool isAllMended = report.blocksRepaired >= report.blocksDamaged && report.blocksUncorrectable == 0;
        // A time in the future comes from a clock that has been put back since.
        const bool isFromBefore = member.injectedMs <= job.startedMs || member.injectedMs > nowMs();
        if (isAllMended && member.state == MemberState::Online && isFromBefore) {
            member.injectedMs = 0;
        }
    }
    const Pass pass = passes.contains(job.view.kind) ? passes.at(job.view.kind) : Pass{.unconfirmed = uncorrectable};
    // What a run that was killed had confirmed may not have been saved.
    const std::uint64_t firstBlock =
        report.blocksUncorrectable == 0 ? 0 : report.firstStripe * geometry.blocksPerChunk();
    for (const Range& range : pass.unconfirmed) {
        const Range cleared{std::max(range.begin, firstBlock), range.end};
        removeRange(uncorrectable, cleared);
        forgetVerified(partlyReadable, cleared);
    }
    uncorrectableAtScrub = report.blocksUncorrectable - std::min(report.blocksUncorrectable, pass.replacedBlocks);
    if (*uncorrectableAtScrub > 0) {
        suspects = report.suspects;
        candidates = report.candidates;
    } else if (uncorrectable.empty()) {
        suspects.clear();
        candidates.clear();
    }
}

void Ledger::forget(Role role) {
    members[role] = {.state = members[role].state, .drive = members[role].drive, .former = members[role].former};
}

void Ledger::forgetDamage() {
    for (const auto& [role, member] : members) {
        forget(role);
    }
    uncorrectableAtScrub = 0;
    uncorrectable.clear();
    partlyReadable.clear();
    suspects.clear();
    candidates.clear();
    unreadable.clear();
}

std::vector<UndecodableBlocks> Ledger::undecodable() const {
    std::vector<UndecodableBlocks> partly;
    for (const PartlyReadable& set : partlyReadable) {
        for (const Range blocks : set.blocks) {
            partly.push_back({blocks, set.verified});
        }
    }
    std::ranges::sort(partly, {}, [](const UndecodableBlocks& run) { return run.blocks.begin; });
    std::vector<UndecodableBlocks> all;
    auto next = partly.begin();
    for (Range rest : uncorrectable) {
        for (; next != partly.end() && next->blocks.begin < rest.end; ++next) {
            if (const Range common = rest.within(next->blocks); !common.empty()) {
                all.push_back({{rest.begin, common.begin}});
                all.push_back({common, std::move(next->verified)});
                rest.begin = common.end;
            }
        }
        all.push_back({rest});
    }
    std::erase_if(all, [](const UndecodableBlocks& run) { return run.blocks.empty(); });
    return all;
}

void Ledger::fill(Snapshot& snapshot) const {
    const std::uint64_t met = totalSizeOf(uncorrectable);
    snapshot.syndromes.uncorrectableBlocks =
        std::max(met, uncorrectableAtScrub.value_or(snapshot.array.scrub.lastUncorrectable));
    snapshot.areLostRangesCut = snapshot.lostRanges.size() >= Snapshot::kMaxLostRanges ||
                                uncorrectable.size() >= kMostUncorrectableRanges ||
                                snapshot.syndromes.uncorrectableBlocks > met + snapshot.array.lostBlocks;
    snapshot.syndromes.suspects = suspects;
    snapshot.syndromes.candidates = candidates;
    snapshot.alerts = alerts;
    for (std::size_t index = 0; index < snapshot.members.size(); ++index) {
        const MemberStatus& status = snapshot.array.members[index];
        MemberView& view = snapshot.members[index];
        view.isSuspect = std::ranges::count(suspects, status.role) > 0;
        if (const auto member = members.find(status.role); member != members.end()) {
            view.isWrong = member->second.isWrong && status.state == MemberState::Online;
            view.wrongBlocks = member->second.wrongBlocks;
            view.unreadableBlocks = member->second.unreadableBlocks;
            view.repairedBlocks = member->second.repairedBlocks;
            view.hasInjectedFault = member->second.injectedMs != 0;
            view.smart = member->second.smart;
            view.dropouts = member->second.dropouts;
            view.drive = asLabelled(member->second.drive, view.smart);
            if (LastSeen drive = view.drive; isAbsent(status) && !drive.path.empty()) {
                drive.leftMs = drive.leftMs != 0 ? drive.leftMs : nowMs();
                view.lastSeen = std::move(drive);
            }
        }
    }
}

} // namespace fivefold
