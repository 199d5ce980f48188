#pragma once

#include "core/array/engine/engine_host.h"

namespace fivefold {

/// Zeroes new data members while they are no part of the array, then adds them with one label.
class Grow final : public Job {
public:
    Grow(EngineHost& host, const Devices& devices, bool overwriteLabels)
        : host_(host), devices_(devices), overwriteLabels_(overwriteLabels) {}

    Status start() override;
    Result<bool> step(StepLimit limit) override;
    /// A grow that stops has added nothing, so there is no place to record.
    Status save() override { return {}; }
    Status cancel() override { return {}; }
    [[nodiscard]] const Progress& progress() const override { return progress_; }

private:
    Status runOnEach(IoKind kind, std::uint64_t offset, std::uint64_t length);
    Status join();

    EngineHost& host_;
    const Devices& devices_;
    bool overwriteLabels_;
    Geometry geometry_;
    Range unzeroed_; ///< Offsets on each device.
    Progress progress_;
};

} // namespace fivefold
