#pragma once

#include "core/array/members/membership.h"
#include "core/array/members/write_guard.h"
#include "core/device/io_runner.h"

namespace fivefold {

/// Requests that run together. The members and the bytes must outlive it.
/// A transfer that continues the one before it, on the member and in memory, is joined to it.
class Transfers {
public:
    void read(const ActiveMember& member, std::uint64_t offset, Bytes into);
    void write(const ActiveMember& member, std::uint64_t offset, ConstBytes bytes);
    /// On an image, blocks of zeros become holes. A drive is quicker with one plain write.
    void writeSparsely(const ActiveMember& member, std::uint64_t offset, ConstBytes bytes);
    void discard(const ActiveMember& member, Extent extent);
    void allocate(const ActiveMember& member, Extent extent);
    void flush(const ActiveMember& member);
    void setOptions(IoRunner::Options options) { options_ = std::move(options); }

    [[nodiscard]] std::size_t size() const { return requests_.size(); }
    [[nodiscard]] const ActiveMember& member(std::size_t at) const { return *members_[at]; }
    [[nodiscard]] const IoRequest& request(std::size_t at) const { return requests_[at]; }

private:
    friend class MemberIo;
    void add(const ActiveMember& member, IoKind kind, std::uint64_t offset, Bytes bytes);

    std::vector<const ActiveMember*> members_;
    std::vector<IoRequest> requests_;
    IoRunner::Options options_;
};

/// Runs transfers, and turns what goes wrong into faults of members. Thread-safe.
class MemberIo {
public:
    MemberIo(IoRunner& runner, Membership& membership, Monitor& monitor, bool isGuarded)
        : runner_(runner), membership_(membership), monitor_(monitor), guard_(runner, membership, monitor.health()),
          isGuarded_(isGuarded) {}

    /// Gets the member, and the member offset of a block.
    using BlockHandler = std::function<void(const ActiveMember&, std::uint64_t)>;

    /// For reads and repairs, whose failure changes nothing: a member is lost only if it is gone.
    void attempt(Transfers& transfers);
    /// As attempt(), and a failed read is tried again block by block, so that a bad sector costs one block.
    /// Calls `onUnreadable` for each block that stays unread. With `onSkipped`, a member whose failures are slow gets
    /// no more tries, and that is called for the rest of the failed read.
    void readAroundBadSectors(Transfers& reads, const BlockHandler& onUnreadable, const BlockHandler& onSkipped = {});
    /// For writes that a member must not miss: one that does has failed. The only error is NoSpace, which fails nobody.
    Status require(Transfers& transfers);
    void flushAttached();
    /// For a read that any one member can answer.
    [[nodiscard]] std::vector<const ActiveMember*> slowOnesLast(const ActiveSet& active) const;

    /// Learns what became of the reads that nobody waited for. A member that has hung over one is lost.
    void collectLateAnswers();
    /// Where such a read failed, if one did. The members want reading there again, so that bad sectors get repaired.
    std::optional<Extent> takeFailedLateRead();

private:
    void noteOutcome(const ActiveMember& member, const IoRequest& request);
    void noteDelays(const Transfers& transfers);
    void noteDelay(const ActiveMember& member, Clock::Duration delay);
    [[nodiscard]] Clock::Duration leastDelay() const { return monitor_.health().patience() / 30; }

    IoRunner& runner_;
    Membership& membership_;
    Monitor& monitor_;
    WriteGuard guard_;
    bool isGuarded_;
    std::mutex mutex_;
    std::vector<Extent> failedLateReads_;
};

} // namespace fivefold
