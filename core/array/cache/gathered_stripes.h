#pragma once

#include "core/array/cache/stripe_buffers.h"
#include "core/array/types/environment.h"
#include "core/array/types/range_map.h"
#include "core/array/volume/volume_writer.h"

namespace fivefold {

/// What has been written to one stripe of one group, and has not yet gone to the members.
struct GatheredStripe {
    VolumeSpan span; ///< All of the stripe.
    StripeBuffers::Loan buffer;
    RangeMap<bool> held{}; ///< In whole 4 KiB.
    /// Numbers of writes, as GatheredStripes counts them.
    std::uint64_t firstWrite = 0;
    std::uint64_t lastWrite = 0;
    Clock::Duration writtenAt{};
    bool isDue = false;  ///< It must go out as it is.
    bool isBusy = false; ///< Going out, or being superseded. Only the thread that made it so may change it.

    [[nodiscard]] std::uint8_t* at(std::uint64_t offset) const { return buffer.get() + (offset - span.bytes().begin); }
    [[nodiscard]] bool isWhole() const;
};

/// The stripes that are being gathered, and the choice of which go out next. Not thread-safe.
class GatheredStripes {
public:
    using Run = std::vector<GatheredStripe*>; ///< In order.

    GatheredStripes(const Geometry& geometry, std::size_t mostBytes, std::uint64_t stripesPerSlice);

    [[nodiscard]] std::size_t capacity() const { return buffers_.capacity(); }
    [[nodiscard]] std::size_t longestRun() const { return longestRun_; }
    [[nodiscard]] std::size_t size() const { return stripes_.size(); }
    [[nodiscard]] std::uint64_t writeCount() const { return writeCount_; }
    Run within(Range bytes = {0, UINT64_MAX});

    /// Copies in bytes that lie within one stripe. That must be here and not busy, or else there must be room for it.
    void put(const VolumeWriter::Piece& piece, Clock::Duration now);
    /// Tells of a write that is under way, so that the stripes that it will fill do not go out first.
    void expect(Range bytes) { expected_.push_back(bytes); }
    void stopExpecting(Range bytes) { expected_.erase(std::ranges::find(expected_, bytes)); }
    void remove(const GatheredStripe& stripe) { stripes_.erase(stripe.span.bytes().end); }
    void noteGoingOut(const Run& run) { sweptTo_ = run.back()->span.bytes().end; }
    void shrinkIfIdle() { buffers_.shrinkIfIdle(); }

    enum class Urgency {
        OnlyDue,
        Routine, ///< Also a run of full length, or a shorter one once half the room is used.
        NeedsRoom
    };
    /// Neighbours that are not busy, to be written together. Empty where all should wait.
    Run nextRun(Urgency urgency);

private:
    [[nodiscard]] bool isExpected(const GatheredStripe& stripe) const;
    [[nodiscard]] bool isSettled(const GatheredStripe& stripe) const;

    StripeBuffers buffers_;
    std::size_t longestRun_;
    std::map<std::uint64_t, GatheredStripe> stripes_; ///< By the end of their bytes.
    std::vector<Range> expected_;
    std::uint64_t writeCount_ = 0;
    std::uint64_t sweptTo_ = 0;
};

} // namespace fivefold
