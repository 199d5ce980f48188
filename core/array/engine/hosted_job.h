#pragma once

#include "core/array/engine/engine_host.h"

namespace fivefold {

/// Runs each call of a scrub, a rebuild or a drill under the host's lock, on the engine that there is at the time.
template <typename Work>
class HostedJob final : public Job {
public:
    /// `prepare` runs before the start, with no lock held.
    HostedJob(EngineHost& host, Work& work, std::function<Status()> prepare)
        : host_(host), work_(work), prepare_(std::move(prepare)) {}

    Status start() override {
        FIVEFOLD_TRY(prepare_ ? prepare_() : Status());
        return host_.shared([&](Engine& engine) { return work_.start(engine.partsFor(work_)); });
    }

    Result<bool> step(StepLimit limit) override {
        host_.resumeRecovery();
        return host_.shared([&](Engine& engine) { return work_.step(engine.partsFor(work_), limit); });
    }

    Status save() override {
        return host_.shared([&](Engine& engine) { return work_.save(engine.partsFor(work_)); });
    }

    Status cancel() override {
        return host_.shared([&](Engine& engine) { return work_.cancel(engine.partsFor(work_)); });
    }

    [[nodiscard]] const Progress& progress() const override { return work_.progress(); }

private:
    EngineHost& host_;
    Work& work_;
    std::function<Status()> prepare_;
};

} // namespace fivefold
