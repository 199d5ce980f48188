#include "core/array/jobs/job_totals.h"

namespace fivefold {
namespace {

constexpr std::size_t kLongestUsefulCandidateList = 32;

} // namespace

Status JobTotals::checkBlocks(const Geometry& geometry, BlockChecker& checker, Range blocks, Activity activity,
                              const BlockChecker::SliceWork& check) {
    Findings findings;
    Status status = checker.checkSlices({blocks}, activity, findings, [&](Slice& slice) -> Status {
        FIVEFOLD_TRY(check(slice));
        narrowCandidates(geometry, slice);
        return {};
    });
    add(std::move(findings));
    return status;
}

void JobTotals::narrowCandidates(const Geometry& geometry, Slice& slice) {
    const int dataCount = geometry.dataCount();
    for (std::uint64_t block = slice.blocks.begin; block < slice.blocks.end; ++block) {
        // Where checksums have named the wrong members, there is nothing left to guess.
        if (const BlockState& state = slice.state(block);
            !state.result.isReadable() && (state.checksums.failed.empty() || state.checksums.lacksAny())) {
            const std::scoped_lock held(searchMutex_);
            if (!search_) {
                search_.emplace(dataCount_ = dataCount, geometry.fieldBits);
            }
            search_->addBlock(slice.members(block), kBlockSize, state.lost.indices(dataCount));
        }
    }
}

void JobTotals::add(Findings findings) {
    FIVEFOLD_ASSERT(findings.repaired <= findings.damaged);
    FIVEFOLD_ASSERT(findings.damaged <= findings.checked);
    report_.blocksChecked += findings.checked;
    report_.blocksUnchecked += findings.unchecked;
    report_.blocksWithoutChecksums += findings.gaps.unknown;
    blocksContradicted_ += findings.gaps.contradicted;
    report_.blocksDamaged += findings.damaged;
    report_.blocksRepaired += findings.repaired;
    report_.blocksUncorrectable += findings.uncorrectable;
    for (const auto& [role, count] : findings.repairsThatDidNotHold) {
        repairsThatDidNotHold_[role] += count;
    }
    for (Damage& damage : findings.damage) {
        for (const Role role : damage.wrong) {
            report_.wrong[role] += damage.blocks.size();
        }
        for (const Role role : damage.unreadable) {
            report_.unreadable[role] += damage.blocks.size();
        }
        report_.blocksFoundByChecksums += damage.failedChecksum.empty() ? 0 : damage.blocks.size();
        report_.blocksFoundBySyndromes += damage.firedChecks == 0 ? 0 : damage.blocks.size();
        suspects_ |= RoleSet(damage.suspects);
        const bool isJoined = !report_.damage.empty() && report_.damage.back().join(damage);
        if (!isJoined && report_.damage.size() < JobReport::kMaxDamageRuns) {
            report_.damage.push_back(std::move(damage));
        }
    }
}

JobReport JobTotals::finish(bool isFinished) const {
    JobReport report = report_;
    report.isFinished = isFinished;
    report.suspects = suspects_.roles();
    if (search_) {
        for (const MemberSet& candidate : search_->candidates(kLongestUsefulCandidateList)) {
            report.candidates.push_back(RoleSet(candidate, dataCount_).roles());
        }
    }
    return report;
}

} // namespace fivefold
