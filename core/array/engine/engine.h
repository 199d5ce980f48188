#pragma once

#include "core/array/cache/write_cache.h"
#include "core/array/jobs/drill.h"
#include "core/array/jobs/rebuild.h"
#include "core/array/jobs/scrub.h"
#include "core/array/journal/recovery.h"
#include "core/array/members/idle_probe.h"
#include "core/array/volume/volume_trimmer.h"
#include "core/device/background_threads.h"

namespace fivefold {

/// Builds the parts of one assembly of an array, and gives each the others that it uses. EngineHost owns it, and
/// replaces it when members return. The calls that share a name with one of Array are described there.
class Engine {
public:
    /// What the host lends to each of its engines.
    struct Services {
        const Environment& environment;
        IoRunner& runner;
        Monitor& monitor;
        BackgroundThreads& readers; ///< They call readInBackground().
        BackgroundThreads& writers; ///< They call writeInBackground().
    };
    Engine(Assembly assembly, const Services& services, bool isReadOnly);

    [[nodiscard]] const Geometry& geometry() const { return geometry_; }
    [[nodiscard]] const WriteAccess& access() const { return access_; }
    Membership& membership() { return membership_; }

    // These never wait for a member.
    [[nodiscard]] ArrayStatus status() const;
    [[nodiscard]] std::vector<Range> lostRanges(std::size_t limit, std::vector<UndecodableBlocks> uncorrectable) const;
    /// Takes note of what has timed out: late reads, idle streams, and stripes that have been gathered for long enough.
    /// True where that may have left work for the background.
    bool expire();

    // These need the host's lock, shared at least.
    Status read(std::uint64_t offset, Bytes into);
    Status salvage(std::uint64_t offset, Bytes into, std::vector<Range>& unchecked);
    Status write(std::uint64_t offset, ConstBytes bytes);
    Status trim(std::uint64_t offset, std::uint64_t length);
    Status flush();
    Status sync();
    /// Each does one piece of work, and is false if there was none.
    bool readInBackground() { return readAhead_.loadNext() || checker_.recheckLateFailure() || idleProbe_.probe(); }
    bool writeInBackground() { return writeCache_.writeNext(); }
    std::vector<Range> writtenStripes(Range stripes, std::size_t limit);
    /// Gives every attached member good copies of the map's pages for these stripes.
    Status mendMap(Range stripes);
    Scrub::Parts partsFor(const Scrub& job);
    Rebuild::Parts partsFor(const Rebuild& job);
    Drill::Parts partsFor(const Drill& job);

    // These need it alone.
    LabelWriter& labels() { return labels_; }
    Recovery& recovery() { return recovery_; }
    [[nodiscard]] bool hasUnflushedWrites() const { return committer_.hasUnflushedWrites() || !writeCache_.empty(); }
    void abandonGatheredWrites() { writeCache_.abandon(); }
    [[nodiscard]] bool hasChangedSinceCheckpoint() const { return map_.lastChange() == kRecentStamp; }
    void readmitCurrentMembers() { labels_.readmitCurrentMembers(lastChange()); }
    /// After a sync: writes and flushes what the label's roots need in the larger geometry, and returns the edit to the
    /// label. The engine must be replaced once that is recorded.
    Result<std::function<void(Assembly&)>> prepareExpansion(const Geometry& expanded);
    /// Rewrites the labels that are damaged or behind, and the metadata beside a damaged one.
    Status mendLabels();

private:
    /// A revival changes the checksums, and no stripe.
    [[nodiscard]] Stamp lastChange() const { return std::max(map_.lastChange(), checksums_.root().stamp); }
    [[nodiscard]] Status checkRange(std::uint64_t offset, std::uint64_t length) const;
    [[nodiscard]] StepSize stepSize() const;
    Status readPastGathered(std::uint64_t offset, Bytes into,
                            const std::function<Status(const VolumeSpan&, Bytes)>& readSpan);
    Status drainAnd(Status (Committer::*commit)());

    // From the bottom up: each part is given only those above it here.
    const Environment& environment_;
    Monitor& monitor_;
    const Geometry geometry_;
    const Layout layout_;
    Membership membership_;
    WriteAccess access_;
    MemberIo io_;
    IdleProbe idleProbe_;
    LabelWriter labels_;
    MetadataStore store_;
    SpaceReserve space_;
    AllocationMap map_;
    LostBlocks lostBlocks_;
    ShareChecksums checksums_;
    GapLog gaps_;
    SlicePool slices_;
    WriteBatch batch_;
    JournalReplay replay_;
    JournalWriter journal_;
    Checkpointer checkpointer_;
    Committer committer_;
    Recovery recovery_;
    BlockChecker checker_;
    ChecksumRestorer restorer_;
    VolumeWriter writer_;
    VolumeTrimmer trimmer_;
    ReadAhead readAhead_;
    WriteCache writeCache_;
};

} // namespace fivefold
