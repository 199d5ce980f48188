#include "core/array/metadata/allocation_map.h"

#include "core/array/types/rounding.h"

namespace fivefold {

AllocationMap::AllocationMap(const Layout& layout, MetadataStore& store, Monitor& monitor, const PageRef& root)
    : tree_(layout, store, monitor), root_{layout.rootPlace(), root}, writtenStripes_(root.writtenStripes),
      lastChange_(root.stamp) {}

std::vector<Stamp> AllocationMap::stamps(Range stripes) {
    const std::scoped_lock held(mutex_);
    std::vector<Stamp> stamps(stripes.size(), kUnwritten);
    tree_.readStamps(root_, stripes.begin, stamps);
    for (const auto& [changed, change] : recent_.runs(stripes)) {
        std::ranges::fill(std::span(stamps).subspan(changed.begin - stripes.begin, changed.size()),
                          change == StripeChange::Written ? kRecentStamp : kUnwritten);
    }
    return stamps;
}

Range AllocationMap::firstRun(Range stripes, Stamp least) {
    const std::scoped_lock held(mutex_);
    while (!stripes.empty()) {
        const auto recent = recent_.first(stripes);
        const Range run = tree_.firstRun(root_, {stripes.begin, recent ? recent->range.begin : stripes.end}, least);
        if (!run.empty() || !recent) {
            return run;
        }
        if (recent->value == StripeChange::Written) {
            return recent->range;
        }
        stripes.begin = recent->range.end;
    }
    return {};
}

std::uint64_t AllocationMap::count(Range stripes, Stamp least) {
    const std::scoped_lock held(mutex_);
    return countLocked(stripes, least);
}

std::uint64_t AllocationMap::countLocked(Range stripes, Stamp least) {
    std::uint64_t sum = 0;
    for (const auto& [changed, change] : recent_.runs(stripes)) {
        sum += tree_.count(root_, {stripes.begin, changed.begin}, least);
        sum += change == StripeChange::Written ? changed.size() : 0;
        stripes.begin = changed.end;
    }
    return sum + tree_.count(root_, stripes, least);
}

PageRef AllocationMap::root() const {
    const std::scoped_lock held(mutex_);
    return root_.ref;
}

bool AllocationMap::hasRecentTrim(Range stripes) const {
    const std::scoped_lock held(mutex_);
    return std::ranges::any_of(recent_.runs(stripes),
                               [](const auto& run) { return run.value == StripeChange::Trimmed; });
}

void AllocationMap::mark(Range stripes, StripeChange change) {
    FIVEFOLD_ASSERT(!stripes.empty());
    const std::scoped_lock held(mutex_);
    const std::uint64_t before = std::min<std::uint64_t>(countLocked(stripes, kFirstStamp), writtenStripes_);
    writtenStripes_ = writtenStripes_ - before + (change == StripeChange::Written ? stripes.size() : 0);
    lastChange_ = kRecentStamp;
    recent_.assign(stripes, change);
}

void AllocationMap::noteJournalled(const std::vector<StripeChanges::Run>& changes) {
    for (const auto& [stripes, change] : changes) {
        journalled_.assign(stripes, change);
    }
}

std::vector<Range> AllocationMap::journalledTrims() const {
    std::vector<Range> trims;
    for (const auto& [stripes, change] : journalled_.runs()) {
        if (change == StripeChange::Trimmed) {
            trims.push_back(stripes);
        }
    }
    return trims;
}

Result<PageRef> AllocationMap::fold(Stamp stamp, std::uint64_t sequence) {
    // No lock: only this thread changes the root, and readers never look at the slots that it writes.
    return tree_.fold(root_, journalled_, stamp, sequence);
}

std::vector<Range> AllocationMap::adopt(const PageRef& root, const std::vector<StripeChanges::Run>& unjournalled) {
    const std::scoped_lock held(mutex_);
    std::vector<Range> freed = journalledTrims();
    root_.ref = root;
    journalled_.clear();
    recent_.clear();
    for (const auto& [stripes, change] : unjournalled) {
        recent_.assign(stripes, change);
    }
    writtenStripes_ = countLocked({0, UINT64_MAX}, kFirstStamp);
    lastChange_ = recent_.empty() ? root.stamp : kRecentStamp;
    return freed;
}

Range AllocationMap::stripesToMend(Range passed, bool isFirstStep) {
    constexpr std::uint64_t kStripesPerVisit = 32 * kStripesPerLeaf;
    return {isFirstStep ? passed.begin : roundUp(passed.begin, kStripesPerVisit),
            roundUp(passed.end, kStripesPerVisit)};
}

Result<std::size_t> AllocationMap::mend(Range stripes, Stamp least) {
    const std::scoped_lock held(mutex_);
    return tree_.mend(root_, stripes, least);
}

} // namespace fivefold
