#pragma once

#include "core/array/members/latency_log.h"
#include "core/array/members/member_health.h"
#include "core/array/types/observer.h"
#include "core/array/types/role_set.h"
#include "core/array/types/status.h"

#include <atomic>
#include <mutex>

namespace fivefold {

/// Counts what the array sees, and passes it on to the observer. It outlives reassembly. Thread-safe.
class Monitor {
public:
    explicit Monitor(const Environment& environment)
        : observer_(environment.observer), health_(environment.clock, environment.ioTimeout) {}

    MemberHealth& health() { return health_; }
    LatencyLog& latencies() { return latencies_; }
    /// Whether the array could still correct a wrong member, and all that have been wrong, without this member.
    [[nodiscard]] bool canSpare(Role role, const RoleSet& lostAlready, CorrectionRule rule) const;

    void countTransfer(Role role, std::uint64_t bytesRead, std::uint64_t bytesWritten);
    void countBlocks(std::uint64_t checked, const std::vector<Damage>& damage);
    /// For a share of a page of checksums.
    void countBadShare(Role role, bool isUnreadable);
    void countDropout(Role role);
    /// Acknowledged writes that were not yet flushed have been dropped.
    void countWriteLoss() { ++writeLossCount_; }
    void noteReplaced(Range blocks) const;
    void restartCounters(Role role);
    void notice(NoticeKind kind, std::optional<Role> member, Message message) const;

    [[nodiscard]] MemberCounters countersOf(Role role) const;
    [[nodiscard]] BlockCounters blockCounters() const;
    [[nodiscard]] std::uint64_t writeLossCount() const { return writeLossCount_; }

private:
    ArrayObserver* observer_;
    MemberHealth health_;
    LatencyLog latencies_;
    std::atomic<std::uint64_t> writeLossCount_ = 0;
    mutable std::mutex mutex_;
    std::array<MemberCounters, kMaxMemberCount> members_{};
    BlockCounters blocks_;
};

} // namespace fivefold
