#include "core/array/cache/write_cache.h"

#include "core/array/types/rounding.h"

#include <cstring>

namespace fivefold {
namespace {

constexpr std::size_t kWriteCacheBytes = 32 << 20;
constexpr std::chrono::seconds kLongestGathering(1);
constexpr std::size_t kMostRunsGoingOut = 4;

bool isInWholeBlocks(Range bytes) {
    return bytes.begin % kBlockSize == 0 && bytes.end % kBlockSize == 0;
}

} // namespace

WriteCache::WriteCache(Parts parts)
    : parts_(std::move(parts)), hasDrives_(parts_.membership.active()->hasDrives()),
      stripes_(parts_.geometry, kWriteCacheBytes, parts_.slices.stripesPerSlice()) {}

/// A write that may well fail is not acknowledged before it has been tried. One for part of a 4 KiB share fails if that
/// share turns out to be lost.
bool WriteCache::mayGather(Range bytes) const {
    const auto isShortOfSpace = [&](const ActiveMember& member) {
        return parts_.monitor.health().isShortOfSpace(member.id);
    };
    return stripes_.capacity() > 0 && isInWholeBlocks(bytes) && parts_.lostBlocks.checkRoomToAdd() &&
           std::ranges::none_of(parts_.membership.active()->members, isShortOfSpace);
}

Status WriteCache::write(const VolumeWriter::Piece& piece) {
    FIVEFOLD_TRY(parts_.access.checkTakesWrites());
    if (!mayGather(piece.span.bytes())) {
        return writeThrough(piece);
    }
    Held held(mutex_);
    stripes_.expect(piece.span.bytes());
    held.unlock();
    // Images have the page cache to put whole stripes in order, and would only pay for one more copy.
    const Range direct = hasDrives_ ? Range{} : piece.span.wholeStripes();
    Status status;
    for (Range left = piece.span.stripes(); status && !left.empty();) {
        const bool isDirect = direct.contains(left.begin);
        const Range part = isDirect ? direct : Range{left.begin, left.begin + 1};
        status = isDirect ? writeThrough(piece.within(part)) : gather(piece.within(part));
        left.begin = part.end;
    }
    held.lock();
    stripes_.stopExpecting(piece.span.bytes());
    return status;
}

Status WriteCache::writeThrough(const VolumeWriter::Piece& piece) {
    return supersede(piece.span.bytes(), [&] { return parts_.writer.write(piece); });
}

Status WriteCache::gather(const VolumeWriter::Piece& piece) {
    Held held(mutex_);
    while (!stall_) {
        const Run present = stripes_.within(piece.span.bytes());
        if (present.empty() ? stripes_.size() < stripes_.capacity() : !present.front()->isBusy) {
            stripes_.put(piece, parts_.clock.elapsed());
            const bool isAnyReady = !nextRun(Urgency::Routine).empty();
            held.unlock();
            if (isAnyReady) {
                parts_.wakeBackground();
            }
            return {};
        }
        // While a run is on its way, the next long one is left to the background, or later writes would overtake this.
        if (const Run run = present.empty() ? nextRun(Urgency::NeedsRoom) : Run();
            !run.empty() && (runsGoingOut_ == 0 || run.size() == 1)) {
            writeOut(run, held);
        } else {
            changed_.wait(held);
        }
    }
    held.unlock();
    return writeThrough(piece);
}

/// Two long runs keep the members' queues full. More would only overtake each other.
WriteCache::Run WriteCache::nextRun(Urgency urgency) {
    if (runsGoingOut_ >= kMostRunsGoingOut || (runsGoingOut_ >= 2 && stripesGoingOut_ > stripes_.longestRun())) {
        return {};
    }
    return stripes_.nextRun(stall_ ? Urgency::OnlyDue : urgency);
}

void WriteCache::writeOut(const Run& run, Held& held) {
    std::vector<VolumeWriter::Piece> pieces;
    for (GatheredStripe* stripe : run) {
        FIVEFOLD_ASSERT(!stripe->isBusy);
        stripe->isBusy = true;
        for (const auto& part : stripe->held.runs()) {
            pieces.push_back({stripe->span.movedTo(part.range), stripe->at(part.range.begin)});
        }
    }
    stripes_.noteGoingOut(run);
    ++runsGoingOut_;
    stripesGoingOut_ += run.size();
    const bool isAnotherReady = !nextRun(Urgency::Routine).empty();
    held.unlock();
    if (isAnotherReady) {
        parts_.wakeBackground();
    }
    const Status status = parts_.writer.writeTogether(pieces);
    parts_.readAhead.invalidate({pieces.front().span.bytes().begin, pieces.back().span.bytes().end});
    held.lock();
    --runsGoingOut_;
    stripesGoingOut_ -= run.size();

    // The list of lost blocks has filled up meanwhile. Keeping the stripes would fail every flush for good.
    const bool isHopeless = !status && status.error().code == ErrorCode::Uncorrectable;
    if (isHopeless) {
        parts_.monitor.countWriteLoss();
    } else if (!status) {
        stall_ = status.error();
    }
    for (GatheredStripe* stripe : run) {
        stripe->isBusy = stripe->isDue = false;
        if (status || isHopeless) {
            remove(*stripe);
        }
    }
    changed_.notify_all();
}

void WriteCache::remove(const GatheredStripe& stripe) {
    stripes_.remove(stripe);
    if (stripes_.size() == 0) {
        stall_.reset();
    }
}

bool WriteCache::writeNext() {
    Held held(mutex_);
    const Run run = nextRun(Urgency::Routine);
    if (!run.empty()) {
        writeOut(run, held);
    }
    return !run.empty();
}

Status WriteCache::drain() {
    Held held(mutex_);
    return drain({0, UINT64_MAX}, held);
}

Status WriteCache::drain(Range bytes, Held& held) {
    std::ranges::for_each(stripes_.within(bytes), [](GatheredStripe* stripe) { stripe->isDue = true; });
    for (const std::uint64_t lastOwed = stripes_.writeCount();;) {
        Run owed = stripes_.within(bytes);
        std::erase_if(owed, [&](const GatheredStripe* stripe) { return stripe->firstWrite > lastOwed; });
        if (owed.empty()) {
            return {};
        }
        // A stripe stops being due only by leaving, or by failing to.
        if (std::ranges::none_of(owed, &GatheredStripe::isDue)) {
            FIVEFOLD_ASSERT(stall_.has_value());
            return std::unexpected(*stall_);
        }
        if (const Run run = nextRun(Urgency::OnlyDue); !run.empty()) {
            writeOut(run, held);
        } else {
            changed_.wait(held);
        }
    }
}

Status WriteCache::supersede(Range bytes, const std::function<Status()>& change) {
    Held held(mutex_);
    // The rest of such a block must get there first, or a crash could leave a sector with half of each write.
    for (const std::uint64_t edge : {bytes.begin, bytes.end}) {
        FIVEFOLD_TRY(edge % kBlockSize == 0 ? Status() : drain({edge, edge + 1}, held));
    }
    changed_.wait(held, [&] { return std::ranges::none_of(stripes_.within(bytes), &GatheredStripe::isBusy); });
    const Run overlapped = stripes_.within(bytes);
    std::ranges::for_each(overlapped, [](GatheredStripe* stripe) { stripe->isBusy = true; });
    held.unlock();
    Status status = change();
    parts_.readAhead.invalidate(bytes);
    if (overlapped.empty()) {
        return status;
    }
    held.lock();
    for (GatheredStripe* stripe : overlapped) {
        stripe->isBusy = false;
        // A block at an edge that is here again was written beside this change, and so may as well come after it.
        if (status) {
            stripe->held.erase({roundUp(bytes.begin, kBlockSize), bytes.end / kBlockSize * kBlockSize});
        }
        if (stripe->held.empty()) {
            remove(*stripe);
        }
    }
    changed_.notify_all();
    return status;
}

std::vector<Range> WriteCache::read(std::uint64_t offset, Bytes into) {
    std::vector<Range> rest;
    Range left{offset, offset + into.size()};
    const std::scoped_lock held(mutex_);
    for (const GatheredStripe* stripe : stripes_.within(left)) {
        for (const auto& part : stripe->held.runs(left)) {
            std::memcpy(into.data() + (part.range.begin - offset), stripe->at(part.range.begin), part.range.size());
            rest.push_back({left.begin, part.range.begin});
            left.begin = part.range.end;
        }
    }
    rest.push_back(left);
    std::erase_if(rest, std::mem_fn(&Range::empty));
    return rest;
}

void WriteCache::expire() {
    const std::scoped_lock held(mutex_);
    const Clock::Duration now = parts_.clock.elapsed();
    for (GatheredStripe* stripe : stripes_.within()) {
        stripe->isDue |= now - stripe->writtenAt >= kLongestGathering;
    }
    stripes_.shrinkIfIdle();
}

bool WriteCache::empty() const {
    const std::scoped_lock held(mutex_);
    return stripes_.size() == 0;
}

void WriteCache::abandon() {
    const std::scoped_lock held(mutex_);
    if (stripes_.size() > 0) {
        parts_.monitor.countWriteLoss();
    }
    for (const GatheredStripe* stripe : stripes_.within()) {
        FIVEFOLD_ASSERT(!stripe->isBusy);
        remove(*stripe);
    }
}

} // namespace fivefold
