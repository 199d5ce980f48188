#pragma once

#include "core/array/assembly/found_label.h"
#include "core/array/engine/engine.h"

#include <set>

namespace fivefold {

/// Owns the engine, and replaces it with a new assembly when the devices change. Thread-safe.
///
/// Members come back through the code that opens an array, so there is one set of rules for whom to trust, and an array
/// that lost too many members recovers from its journal as it would from a power cut.
class EngineHost {
public:
    EngineHost(Environment environment, bool isReadOnly);

    /// Runs `work` beside other shared work.
    template <typename Work>
    auto shared(Work work) {
        const auto lock = lock_.shared();
        return work(*engine_);
    }
    /// Runs `work` with every reader, writer and job step kept out.
    template <typename Work>
    auto exclusive(Work work) {
        const auto lock = lock_.exclusive();
        return work();
    }
    /// Takes no turn in the queue, so only for what Engine answers from memory, or within exclusive().
    [[nodiscard]] std::shared_ptr<Engine> engine() const;

    // The rest needs exclusive(), unless it says otherwise.

    /// On failure, the engine that there was stays.
    Status assembleFrom(const Devices& devices, const OpenOptions& options);
    void adopt(Assembly assembly);
    /// The present engine's. A reassembly ends their lives.
    Membership& membership();
    LabelWriter& labels();
    Status reassemble(const Devices& more, const std::string& trustedPath = {});
    /// Leaves nothing unwritten and the labels recorded, ready for an edit. The admin's order accepts five lost.
    Status prepareForChange(Loss loss = Loss::Refuse);
    /// The same, before these roles' members go. One that holds everything up for lack of space is failed.
    Status prepareToRemove(const RoleSet& roles, Loss loss = Loss::Refuse);

    /// Waits out the time-out of any of these that hangs, so that it then fails at once and never holds up the volume.
    /// Needs no lock held.
    void awaitAnswers(const Devices& devices);
    /// Fails where a write that timed out may still reach one of these.
    Status checkNoLateWrite(const Devices& devices);
    /// As Array::poll(). Needs no lock held.
    void poll();
    /// Tries again a recovery that found no space. Thread-safe, free otherwise, and needs no lock held.
    void resumeRecovery();

    [[nodiscard]] const Environment& environment() const { return environment_; }
    IoRunner& runner() { return runner_; }
    Monitor& monitor() { return monitor_; }

private:
    std::vector<FoundLabel> examine(const Devices& devices);
    Status failFlappers(const std::set<Uuid>& stayed);
    void checkSpace();

    Environment environment_;
    bool isReadOnly_;
    IoRunner runner_;
    Monitor monitor_;
    RangeLock lock_;
    mutable std::mutex pointerMutex_;
    std::shared_ptr<Engine> engine_;
    bool hasServed_ = false;
    // Last, so that they stop first.
    BackgroundThreads readers_;
    BackgroundThreads writers_;
};

} // namespace fivefold
