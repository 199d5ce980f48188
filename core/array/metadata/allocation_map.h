#pragma once

#include "core/array/metadata/map_tree.h"

#include <atomic>

namespace fivefold {

/// Which stripes are written, and when they last changed: the tree of the last checkpoint, under the changes since.
/// Thread-safe; the calls that make a checkpoint need all writers kept out.
class AllocationMap {
public:
    AllocationMap(const Layout& layout, MetadataStore& store, Monitor& monitor, const PageRef& root);

    std::vector<Stamp> stamps(Range stripes);
    /// The first run with stamps of `least` or more; empty if there is none. The next run may follow it at once.
    Range firstRun(Range stripes, Stamp least = kFirstStamp);
    std::uint64_t count(Range stripes, Stamp least = kFirstStamp);
    /// Such a stripe cannot be reused yet: a replay of the journal could still write its old contents.
    [[nodiscard]] bool hasRecentTrim(Range stripes) const;

    [[nodiscard]] PageRef root() const;

    /// These two never wait for a member.
    [[nodiscard]] std::uint64_t writtenStripes() const { return writtenStripes_; }
    [[nodiscard]] Stamp lastChange() const { return lastChange_; }

    void mark(Range stripes, StripeChange change);
    /// Only what the journal holds may go into a checkpoint.
    void noteJournalled(const std::vector<StripeChanges::Run>& changes);
    [[nodiscard]] std::vector<Range> journalledTrims() const;
    [[nodiscard]] std::size_t journalledRuns() const { return journalled_.size(); }

    /// Writes a tree that includes the journalled changes, and returns its root.
    Result<PageRef> fold(Stamp stamp, std::uint64_t sequence);
    /// Switches to that tree. `unjournalled` are the changes that stay on top of it. Returns the stripes that it freed.
    std::vector<Range> adopt(const PageRef& root, const std::vector<StripeChanges::Run>& unjournalled);

    /// Rewrites bad copies of the pages that start within `stripes` and changed at `least` or later.
    Result<std::size_t> mend(Range stripes, Stamp least = kFirstStamp);
    /// What a job should mend as it passes these stripes. It runs ahead by many pages, since each visit costs seeks.
    static Range stripesToMend(Range passed, bool isFirstStep);

private:
    std::uint64_t countLocked(Range stripes, Stamp least);

    MapTree tree_;
    mutable std::mutex mutex_; ///< Held while pages are read, so that no checkpoint overwrites them meanwhile.
    MapNode root_;
    StripeChanges recent_;
    StripeChanges journalled_;
    std::atomic<std::uint64_t> writtenStripes_;
    std::atomic<Stamp> lastChange_;
};

} // namespace fivefold
