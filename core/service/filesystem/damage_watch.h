#pragma once

#include "core/service/filesystem/damage_trace.h"
#include "core/service/record/recorder.h"
#include "core/service/system/periodic.h"

namespace fivefold {

/// Traces an array's unreadable ranges to files whenever they or the mounts have changed, and puts what it finds into
/// the history. Thread-safe.
class DamageWatch {
public:
    DamageWatch(Recorder& recorder, std::function<DamageQuery()> query);
    ~DamageWatch();

    /// Unset while nothing is lost, or the first search has not ended.
    [[nodiscard]] std::optional<DamagedFiles> latest() const;
    /// Ends the search under way, which keeps the filesystem busy, and starts none for some seconds.
    void stepAside();

private:
    struct Subject {
        DamageQuery query;
        std::vector<int> mountIds;

        bool operator==(const Subject&) const = default;
    };

    void look();
    [[nodiscard]] bool mustStepAside() const;

    Recorder& recorder_;
    std::function<DamageQuery()> query_;
    Subject lastSeen_;
    Subject lastTraced_;
    std::int64_t tracedAtMs_ = 0;
    std::int64_t searchTookMs_ = 0;
    Message lastLogged_;
    std::atomic<std::int64_t> idleUntilMs_ = 0;
    std::mutex searching_;

    mutable std::mutex mutex_;
    std::optional<DamagedFiles> latest_;

    std::unique_ptr<Periodic> looking_; ///< Last, so that it ends first.
};

} // namespace fivefold
