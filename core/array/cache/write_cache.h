#pragma once

#include "core/array/cache/gathered_stripes.h"
#include "core/array/cache/read_ahead.h"

namespace fivefold {

/// Gathers writes by stripe, so that the members get whole stripes in long runs, however the writes were cut.
/// Thread-safe. A caller waits only for work that another thread has begun, and does the rest itself.
class WriteCache {
public:
    struct Parts {
        const Geometry& geometry;
        const Clock& clock;
        Monitor& monitor;
        const Membership& membership;
        const WriteAccess& access;
        const LostBlocks& lostBlocks;
        const SlicePool& slices;
        const VolumeWriter& writer;
        ReadAhead& readAhead;
        std::function<void()> wakeBackground; ///< Asks for a call of writeNext().
    };
    explicit WriteCache(Parts parts);

    /// As Array::write().
    Status write(const VolumeWriter::Piece& piece);
    /// Runs a change of these bytes that does not go through the cache, in its right order with what is gathered.
    Status supersede(Range bytes, const std::function<Status()>& change);
    /// Copies out what it holds of the range, and returns the rest. Call it before reading that rest.
    std::vector<Range> read(std::uint64_t offset, Bytes into);

    /// Writes out all that was gathered before the call. What finds no space, or too few members, stays for a later
    /// try.
    Status drain();
    /// Writes one run out, if one is ready.
    bool writeNext();
    /// Makes ready whatever has waited for a second.
    void expire();

    [[nodiscard]] bool empty() const;
    /// Gives up all that it holds, and counts that as a loss. Needs all other work kept out.
    void abandon();

private:
    using Run = GatheredStripes::Run;
    using Urgency = GatheredStripes::Urgency;
    using Held = std::unique_lock<std::mutex>;

    [[nodiscard]] bool mayGather(Range bytes) const;
    Status writeThrough(const VolumeWriter::Piece& piece);
    Status gather(const VolumeWriter::Piece& piece);

    // These need the mutex.
    Run nextRun(Urgency urgency);
    void writeOut(const Run& run, Held& held);
    Status drain(Range bytes, Held& held);
    void remove(const GatheredStripe& stripe);

    Parts parts_;
    bool hasDrives_;
    mutable std::mutex mutex_;
    std::condition_variable changed_;
    GatheredStripes stripes_;
    std::size_t runsGoingOut_ = 0;
    std::size_t stripesGoingOut_ = 0;
    /// Why stripes could not go out. Until they all have, new writes pass the cache by, and so get their own errors.
    std::optional<Error> stall_;
};

} // namespace fivefold
