#pragma once

#include "core/array/cache/stream_detector.h"
#include "core/array/cache/stripe_buffers.h"
#include "core/array/volume/volume_reader.h"

#include <list>

namespace fivefold {

/// Reads whole stripes for each stream, ahead of it where the members are drives, and keeps their checked data until
/// the stream has taken it. Other reads pass straight through. Thread-safe.
class ReadAhead {
public:
    struct Parts {
        const Geometry& geometry;
        const Clock& clock;
        const Membership& membership;
        const SlicePool& slices;
        BlockChecker& checker;
        std::function<void()> wakeBackground; ///< Asks for a call of loadNext().
    };
    explicit ReadAhead(Parts parts);

    /// As readVolume().
    Status read(const VolumeSpan& span, Bytes into);
    /// For bytes that have just changed, before anyone is told that they have.
    void invalidate(Range bytes);

    /// Reads the run that has waited longest. False if none waits.
    bool loadNext();
    /// Drops what was read for streams that have stopped.
    void expire();

private:
    struct Stripe {
        enum class State { Queued, Loading, Ready, Failed };

        VolumeSpan span;
        StripeBuffers::Loan buffer;
        State state = State::Queued;
        std::uint64_t bytesTaken = 0;
    };
    using StripePtr = std::shared_ptr<Stripe>;
    using Run = std::vector<StripePtr>; ///< Neighbours, which are read together.

    /// In stripes.
    struct Pace {
        std::uint64_t runLength = 0;
        std::uint64_t lead = 0;
        bool keepsRunsWhole = false; ///< Or else the last run stops where the lead does.
    };

    // These need the mutex.
    [[nodiscard]] Pace paceOf(const VolumeSpan& span, std::uint64_t streamBytes) const;
    bool plan(const VolumeSpan& span);
    void dropAllButAhead(Clock::Duration patience);
    Run take(const VolumeSpan& span);
    void load(std::list<Run>::iterator queued, std::unique_lock<std::mutex>& held);

    bool awaitLoaded(const StripePtr& stripe);

    Parts parts_;
    bool hasDrives_;
    StripeBuffers buffers_;
    std::mutex mutex_;
    std::condition_variable loaded_;
    StreamDetector streams_;
    std::map<std::uint64_t, StripePtr> stripes_; ///< By the end of their bytes.
    std::list<Run> queue_;
};

} // namespace fivefold
