#include "core/array/cache/read_ahead.h"

#include "core/array/types/rounding.h"

#include <cstring>

namespace fivefold {
namespace {

/// The cache of checksums, where there is one, is taken out of this.
constexpr std::size_t kReadAheadBytes = 48 << 20;
/// A stream that pauses for this long gives up its share of the memory, and loses its stripes if others need the room.
constexpr std::chrono::milliseconds kStreamPause(200);
constexpr std::chrono::seconds kStreamEnd(2);
/// A shorter stream is likely to end with its extent, so that a run beyond that would be read for nothing.
constexpr std::uint64_t kLongStreamBytes = 2 * kUsualExtentBytes;

/// A sandbox is there to show what each read finds on the members at that moment.
bool isSandbox(const Membership& membership) {
    return membership.inspect([](const Assembly& assembly) { return assembly.label.isSandbox; });
}

} // namespace

ReadAhead::ReadAhead(Parts parts)
    : parts_(std::move(parts)), hasDrives_(parts_.membership.active()->hasDrives()),
      buffers_(parts_.geometry, isSandbox(parts_.membership)
                                    ? 0
                                    : kReadAheadBytes - (parts_.geometry.hasChecksums ? ShareCache::kUsualBytes : 0)) {}

Status ReadAhead::read(const VolumeSpan& span, Bytes into) {
    std::unique_lock held(mutex_);
    const bool isReadingAhead = plan(span);
    Run cached = take(span);
    held.unlock();
    if (isReadingAhead) {
        parts_.wakeBackground();
    }

    const auto targetOf = [&](Range part) { return into.subspan(part.begin - span.bytes().begin, part.size()); };
    RangeMap<bool> uncached;
    uncached.assign(span.bytes(), true);
    for (StripePtr& stripe : cached) {
        // After a failure, the read is made again for its own bytes alone, so that its error is its own.
        if (awaitLoaded(stripe)) {
            const Range part = stripe->span.bytes().within(span.bytes());
            std::memcpy(targetOf(part).data(), stripe->buffer.get() + (part.begin - stripe->span.bytes().begin),
                        part.size());
            uncached.erase(part);
        }
        stripe.reset();
    }
    Status status;
    for (const auto& run : uncached.runs()) {
        const Status read = readVolume(parts_.checker, span.movedTo(run.range), std::array{targetOf(run.range)});
        status = status ? read : status;
    }
    return status;
}

/// A seek costs as much as a long run, so runs grow fast. Only a long stream is given a lead.
ReadAhead::Pace ReadAhead::paceOf(const VolumeSpan& span, std::uint64_t streamBytes) const {
    const std::uint64_t longestRun =
        std::clamp<std::uint64_t>(buffers_.capacity() / 4, 1, parts_.slices.stripesPerSlice());
    if (streamBytes <= kLongStreamBytes) {
        const std::uint64_t end =
            std::min(span.bytes().end + 3 * streamBytes, roundUp(span.bytes().end, kUsualExtentBytes));
        return {longestRun, divideRoundingUp(end - std::min(end, span.bytesOf(span.stripes()).end), span.stripeBytes()),
                false};
    }
    const std::size_t streamCount = streams_.streamCount(kLongStreamBytes, parts_.clock.elapsed() - kStreamPause);
    const std::uint64_t share = buffers_.capacity() / std::max<std::size_t>(streamCount, 1);
    const std::uint64_t runLength = std::clamp<std::uint64_t>(share, 1, longestRun);
    // Two runs of lead keep the drives busy with one while the other is checked.
    return {runLength,
            std::min({(streamBytes - kLongStreamBytes) / span.stripeBytes(), 2 * runLength,
                      share - std::min(share, runLength)}),
            true};
}

/// Queues the stripes that the read's stream needs now or soon. True if it queued any that only later reads need.
bool ReadAhead::plan(const VolumeSpan& span) {
    const auto isAbsent = [&](std::uint64_t stripe) {
        return stripe < span.group().stripes.end && !stripes_.contains(span.bytesOf({stripe, stripe + 1}).end);
    };
    // The page cache reads ahead for images. All that is left is not to read a stripe once for each small part of it.
    if (!hasDrives_ && span.bytes().size() >= span.stripeBytes()) {
        return false;
    }
    std::optional<StreamDetector::Step> step = streams_.advance(span.bytes(), parts_.clock.elapsed());
    // One that finds its stripe here was only overtaken by others of its stream.
    if (!step && isAbsent(span.stripes().end - 1)) {
        step = streams_.start(span.bytes(), parts_.clock.elapsed());
    }
    if (!step) {
        return false;
    }
    const Range needed = span.movedTo({hasDrives_ ? step->from : span.bytes().begin, span.bytes().end}).stripes();
    const Pace pace = hasDrives_ ? paceOf(span, step->bytesRead) : Pace{1, 0, false};
    const std::uint64_t end = needed.end + pace.lead;
    bool isReadingAhead = false;
    for (std::uint64_t next = needed.begin; next < end;) {
        if (!isAbsent(next)) {
            ++next;
            continue;
        }
        const std::uint64_t wanted = pace.keepsRunsWhole ? pace.runLength : std::min(pace.runLength, end - next);
        if (buffers_.unlentCount() < wanted) {
            dropAllButAhead(kStreamPause);
        }
        const std::uint64_t room = buffers_.unlentCount();
        if (room < (next < needed.end ? 1 : wanted)) {
            break;
        }
        isReadingAhead |= hasDrives_ && (next >= needed.end || !queue_.empty());
        for (Run& run = queue_.emplace_back(); run.size() < std::min(wanted, room) && isAbsent(next); ++next) {
            const Range bytes = span.bytesOf({next, next + 1});
            stripes_[bytes.end] = run.emplace_back(std::make_shared<Stripe>(span.movedTo(bytes), buffers_.borrow()));
        }
    }
    return isReadingAhead;
}

void ReadAhead::dropAllButAhead(Clock::Duration patience) {
    const Clock::Duration since = parts_.clock.elapsed() - patience;
    std::erase_if(stripes_, [&](const auto& entry) {
        const Stripe& stripe = *entry.second;
        const bool isPending = stripe.state == Stripe::State::Queued || stripe.state == Stripe::State::Loading;
        return !isPending && !streams_.isAhead(stripe.span.bytes(), kReadAheadBytes, since);
    });
}

/// The stripes that hold some of the span. Those that have been read to the last byte leave the cache.
ReadAhead::Run ReadAhead::take(const VolumeSpan& span) {
    Run taken;
    for (auto at = stripes_.upper_bound(span.bytes().begin);
         at != stripes_.end() && at->second->span.bytes().begin < span.bytes().end;) {
        Stripe& stripe = *taken.emplace_back(at->second);
        stripe.bytesTaken += stripe.span.bytes().within(span.bytes()).size();
        at = stripe.bytesTaken >= stripe.span.bytes().size() ? stripes_.erase(at) : std::next(at);
    }
    return taken;
}

/// Never waits for a run that nobody has begun: the background could be queued for the host lock, behind this reader.
bool ReadAhead::awaitLoaded(const StripePtr& stripe) {
    std::unique_lock held(mutex_);
    if (stripe->state == Stripe::State::Queued) {
        load(std::ranges::find_if(queue_, [&](const Run& run) { return std::ranges::count(run, stripe) != 0; }), held);
    }
    loaded_.wait(held, [&] { return stripe->state != Stripe::State::Loading; });
    return stripe->state == Stripe::State::Ready;
}

void ReadAhead::load(std::list<Run>::iterator queued, std::unique_lock<std::mutex>& held) {
    FIVEFOLD_ASSERT(queued != queue_.end());
    const Run run = std::move(*queued);
    queue_.erase(queued);
    std::vector<Bytes> into;
    for (const StripePtr& stripe : run) {
        stripe->state = Stripe::State::Loading;
        into.emplace_back(stripe->buffer.get(), stripe->span.bytes().size());
    }
    const VolumeSpan& first = run.front()->span;
    const bool isAnyLeft = hasDrives_ && !queue_.empty();
    held.unlock();
    if (isAnyLeft) {
        parts_.wakeBackground();
    }
    const Status status =
        readVolume(parts_.checker, first.movedTo({first.bytes().begin, run.back()->span.bytes().end}), into);
    held.lock();
    for (const StripePtr& stripe : run) {
        stripe->state = status ? Stripe::State::Ready : Stripe::State::Failed;
    }
    loaded_.notify_all();
}

bool ReadAhead::loadNext() {
    std::unique_lock held(mutex_);
    if (queue_.empty()) {
        return false;
    }
    load(queue_.begin(), held);
    return true;
}

void ReadAhead::invalidate(Range bytes) {
    const std::scoped_lock held(mutex_);
    for (auto at = stripes_.upper_bound(bytes.begin);
         at != stripes_.end() && at->second->span.bytes().begin < bytes.end;) {
        at = stripes_.erase(at);
    }
}

void ReadAhead::expire() {
    const std::scoped_lock held(mutex_);
    dropAllButAhead(kStreamEnd);
    buffers_.shrinkIfIdle();
}

} // namespace fivefold
