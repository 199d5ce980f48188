#include "core/array/members/monitor.h"

namespace fivefold {

void Monitor::countTransfer(Role role, std::uint64_t bytesRead, std::uint64_t bytesWritten) {
    const std::scoped_lock held(mutex_);
    members_[slotOf(role)].bytesRead += bytesRead;
    members_[slotOf(role)].bytesWritten += bytesWritten;
}

void Monitor::countBlocks(std::uint64_t checked, const std::vector<Damage>& damage) {
    std::unique_lock held(mutex_);
    blocks_.clean += checked;
    for (const Damage& run : damage) {
        const std::uint64_t count = run.blocks.size();
        blocks_.clean -= count;
        (BlockResult{.verdict = run.verdict}.isReadable() ? blocks_.corrected : blocks_.uncorrectable) += count;
        for (const Role role : run.wrong) {
            members_[slotOf(role)].wrongBlocks += count;
        }
        for (const Role role : run.unreadable) {
            members_[slotOf(role)].unreadableBlocks += count;
        }
    }
    held.unlock();
    if (observer_ != nullptr) {
        for (const Damage& run : damage) {
            observer_->onDamage(run);
        }
    }
}

void Monitor::countBadShare(Role role, bool isUnreadable) {
    const std::scoped_lock held(mutex_);
    ++(isUnreadable ? members_[slotOf(role)].unreadableBlocks : members_[slotOf(role)].wrongBlocks);
}

void Monitor::countDropout(Role role) {
    const std::scoped_lock held(mutex_);
    ++members_[slotOf(role)].dropouts;
}

bool Monitor::canSpare(Role role, const RoleSet& lostAlready, CorrectionRule rule) const {
    const RoleSet lost = lostAlready | RoleSet({role});
    const std::scoped_lock held(mutex_);
    int wrongCount = 0;
    for (int slot = 0; slot < kMaxMemberCount; ++slot) {
        wrongCount += members_[slot].wrongBlocks > 0 && !lost.has(roleInSlot(slot)) ? 1 : 0;
    }
    return rule.covers(lost.size(), std::max(wrongCount, 1));
}

void Monitor::noteReplaced(Range blocks) const {
    FIVEFOLD_ASSERT(!blocks.empty());
    if (observer_ != nullptr) {
        observer_->onBlocksReplaced(blocks);
    }
}

void Monitor::restartCounters(Role role) {
    const std::scoped_lock held(mutex_);
    members_[slotOf(role)] = {};
}

void Monitor::notice(NoticeKind kind, std::optional<Role> member, Message message) const {
    if (observer_ != nullptr) {
        observer_->onNotice({kind, member, std::move(message)});
    }
}

MemberCounters Monitor::countersOf(Role role) const {
    const std::scoped_lock held(mutex_);
    return members_[slotOf(role)];
}

BlockCounters Monitor::blockCounters() const {
    const std::scoped_lock held(mutex_);
    return blocks_;
}

} // namespace fivefold
