#include "core/array/cache/gathered_stripes.h"

#include <cstring>

namespace fivefold {
namespace {

/// A stripe that so many later writes have passed by is unlikely to be filled.
constexpr std::uint64_t kWritesUntilSettled = 32;
/// Nor is one that has had a single small write. The more of those a sweep can choose from, the shorter its seeks.
constexpr std::uint64_t kWritesUntilLoneWriteSettled = 4;
constexpr std::uint64_t kLongestLoneWrite = 4 * kBlockSize;

bool areNeighbours(const GatheredStripe& first, const GatheredStripe& second) {
    return first.span.bytes().end == second.span.bytes().begin &&
           first.span.group().volume == second.span.group().volume;
}

} // namespace

bool GatheredStripe::isWhole() const {
    const auto first = held.first(span.bytes());
    return first && first->range == span.bytes();
}

// With two runs going out, half of the room is left for the next ones to fill.
GatheredStripes::GatheredStripes(const Geometry& geometry, std::size_t mostBytes, std::uint64_t stripesPerSlice)
    : buffers_(geometry, mostBytes), longestRun_(std::clamp<std::size_t>(capacity() / 4, 1, stripesPerSlice)) {}

GatheredStripes::Run GatheredStripes::within(Range bytes) {
    Run found;
    for (auto at = stripes_.upper_bound(bytes.begin); at != stripes_.end() && at->second.span.bytes().begin < bytes.end;
         ++at) {
        found.push_back(&at->second);
    }
    return found;
}

void GatheredStripes::put(const VolumeWriter::Piece& piece, Clock::Duration now) {
    const Range bytes = piece.span.bytes();
    FIVEFOLD_ASSERT(piece.span.stripes().size() == 1);
    FIVEFOLD_ASSERT(bytes.begin % kBlockSize == 0 && bytes.end % kBlockSize == 0);
    ++writeCount_;
    const Range whole = piece.span.bytesOf(piece.span.stripes());
    if (!stripes_.contains(whole.end)) {
        stripes_.emplace(
            whole.end,
            GatheredStripe{.span = piece.span.movedTo(whole), .buffer = buffers_.borrow(), .firstWrite = writeCount_});
    }
    GatheredStripe& stripe = stripes_.at(whole.end);
    FIVEFOLD_ASSERT(!stripe.isBusy);
    std::memcpy(stripe.at(bytes.begin), piece.bytes, bytes.size());
    stripe.held.assign(bytes, true);
    stripe.lastWrite = writeCount_;
    stripe.writtenAt = now;
}

bool GatheredStripes::isExpected(const GatheredStripe& stripe) const {
    return std::ranges::any_of(expected_, [&](Range bytes) { return !bytes.within(stripe.span.bytes()).empty(); });
}

bool GatheredStripes::isSettled(const GatheredStripe& stripe) const {
    const auto first = stripe.held.first(stripe.span.bytes());
    const bool isLone = stripe.firstWrite == stripe.lastWrite && first && first->range.size() <= kLongestLoneWrite;
    return stripe.isDue || stripe.isWhole() ||
           (writeCount_ - stripe.lastWrite >= (isLone ? kWritesUntilLoneWriteSettled : kWritesUntilSettled) &&
            !isExpected(stripe));
}

GatheredStripes::Run GatheredStripes::nextRun(Urgency urgency) {
    // What is due goes first. Then the longest run, and of those the oldest. Due runs and lone stripes go in sweeps
    // across the volume, which shortens the seeks of their reads.
    const auto worthOf = [this](const Run& run) {
        if (run.empty()) {
            return std::tuple(false, std::size_t{0}, std::uint64_t{0});
        }
        const bool isDue = std::ranges::any_of(run, &GatheredStripe::isDue);
        const std::uint64_t distance = run.front()->span.bytes().begin - sweptTo_;
        return std::tuple(isDue, isDue ? 0 : run.size(),
                          isDue || run.size() == 1 ? ~distance : ~run.front()->lastWrite);
    };
    const auto promiseOf = [&](const GatheredStripe& stripe) {
        return std::pair(isExpected(stripe), stripe.lastWrite);
    };
    Run best;
    Run run;
    GatheredStripe* oldest = nullptr;
    const auto endRun = [&] {
        if (worthOf(run) > worthOf(best)) {
            best = run;
        }
        run.clear();
    };
    for (auto& [end, stripe] : stripes_) {
        if (stripe.isBusy || (urgency == Urgency::OnlyDue && !stripe.isDue)) {
            continue;
        }
        oldest = oldest == nullptr || promiseOf(stripe) < promiseOf(*oldest) ? &stripe : oldest;
        if (isSettled(stripe)) {
            if (run.size() == longestRun_ || (!run.empty() && !areNeighbours(*run.back(), stripe))) {
                endRun();
            }
            run.push_back(&stripe);
        }
    }
    endRun();
    if (urgency == Urgency::NeedsRoom) {
        return best.empty() && oldest != nullptr ? Run{oldest} : best;
    }
    const bool isWanted = std::get<bool>(worthOf(best)) || best.size() == longestRun_ || 2 * size() > capacity();
    return isWanted ? best : Run();
}

} // namespace fivefold
