#pragma once

#include "core/service/api/snapshot.h"

namespace fivefold {

class History;

/// The drive that a member had when its replacement was ordered.
struct FormerDrive {
    LastSeen drive;
    std::optional<SmartReading> smart;
};

struct MemberLedger {
    MemberState state = MemberState::Online; ///< As last logged.
    bool isWrong = false;
    std::uint64_t wrongBlocks = 0;
    std::uint64_t unreadableBlocks = 0;
    std::uint64_t repairedBlocks = 0;
    std::vector<Range> unrepaired; ///< Blocks that are counted already, and will be met again.
    std::int64_t injectedMs = 0;   ///< Of the last simulated fault that may still be there.
    std::optional<SmartReading> smart;
    std::uint64_t dropouts = 0;
    LastSeen drive;                    ///< `leftMs` is zero while it is there.
    std::optional<FormerDrive> former; ///< Set until the new drive has taken over.
};

/// What a job that may read every block has made of the uncorrectable blocks so far.
struct Pass {
    std::vector<Range> unconfirmed;   ///< Known before it began, and not met since.
    std::uint64_t replacedBlocks = 0; ///< Met since it began, and then overwritten.
};

/// Uncorrectable blocks in which the same data members match their checksums, and so still read.
struct PartlyReadable {
    std::vector<Role> verified;
    std::vector<Range> blocks;
};

/// Whether no device stands for the member now.
bool isAbsent(const MemberStatus& member);

struct JobRecord {
    JobView view;
    std::int64_t startedMs = 0;
    std::uint64_t nextStripe = 0; ///< Where a check goes on. Its report covers everything before.
    bool hasBegun = false;
    std::string saveFile;
    bool mayRevive = false; ///< A failed array. It lasts only while this process runs the job.
    bool mayQueue = false;  ///< Behind a rebuild, where it would otherwise be refused.
};

/// What the service knows beyond the labels, and keeps in the history from one start to the next.
struct Ledger {
    ArrayState state = ArrayState::Healthy; ///< As last logged.
    std::map<Role, MemberLedger> members;

    /// Past automatic repair: what the last full scrub counted, and the blocks met by it or since.
    std::optional<std::uint64_t> uncorrectableAtScrub;
    std::vector<Range> uncorrectable;
    std::vector<PartlyReadable> partlyReadable; ///< Among those.
    std::vector<Role> suspects;
    std::vector<std::vector<Role>> candidates;
    std::map<JobKind, Pass> passes; ///< Of the jobs that have not ended.

    std::vector<JobRecord> jobs;
    std::vector<Alert> alerts;
    std::int64_t lastScheduledMs = 0;
    std::map<std::string, std::vector<Range>> unreadable; ///< A sandbox's bad sectors, by the image's name.

    static Ledger load(History& history);
    void save(History& history) const;

    void note(const Damage& damage);
    /// These blocks were overwritten, trimmed or read after all. Returns whether any was uncorrectable.
    bool noteReadable(Range blocks);
    /// A pass over every written block replaces what was known.
    void noteFullPass(const JobRecord& job, const Geometry& geometry);
    /// For the reset of a sandbox.
    void forgetDamage();
    /// The role has a new drive.
    void forget(Role role);
    /// The uncorrectable blocks, in order, each run with the members that still read in it.
    [[nodiscard]] std::vector<UndecodableBlocks> undecodable() const;
    void fill(Snapshot& snapshot) const;
};

} // namespace fivefold
