#pragma once

#include "core/array/members/member_io.h"

#include <atomic>

namespace fivefold {

/// Whether a fifth member may be written off. Left unrecorded, it can still come back having missed nothing.
enum class FifthLoss { Refuse, Accept };

/// Takes the label in memory to the members. One thread at a time: the caller keeps all writers out.
///
/// The first label of a process, and any that changes who is attached, starts an epoch in two steps: a proposal, then
/// its confirmation. No data is written in an epoch until every attached member has the confirmation. So a label that
/// a power cut left on a few members can never outrank one under which data was written.
class LabelWriter {
public:
    LabelWriter(Membership& membership, MemberIo& io, std::function<std::uint64_t()> random);

    /// Edits the label, which the next record() writes.
    void change(const std::function<void(Assembly&)>& edit);
    /// The same, for an edit that attaches members.
    void changeMembers(const std::function<void(Assembly&)>& edit);

    /// Writes off the members that have left, then writes labels until every attached member has the one in memory.
    /// Does nothing if they all do.
    Status record(FifthLoss fifthLoss = FifthLoss::Refuse);
    /// Makes everything that was written durable, and writes off whoever failed to.
    Status flushAndRecord();
    /// Reattaches the members that are back, and left after `lastChange`, so that they missed nothing.
    void readmitCurrentMembers(Stamp lastChange);
    /// Records that the last label reached everyone, so that a copy of a member from before it is known for old.
    Status settle();

    /// Whether data may be written. Thread-safe.
    [[nodiscard]] bool isRecorded() const { return !needsEpoch_ && !isChanged_; }

private:
    Status detachUnusable(FifthLoss fifthLoss);
    Label nextLabel();
    Status writeToAttached(const Label& label);
    void noteLanded(const Label& landed);

    Membership& membership_;
    MemberIo& io_;
    std::function<std::uint64_t()> random_;
    std::atomic<bool> needsEpoch_ = true;
    std::atomic<bool> isChanged_ = false;
    bool hasFlushed_ = false;
    bool hasRevisionLanded_ = false;
    bool isSettled_ = true;
};

} // namespace fivefold
