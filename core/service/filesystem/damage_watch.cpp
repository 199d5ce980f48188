#include "core/service/filesystem/damage_watch.h"

#include "core/service/filesystem/mounted.h"

namespace fivefold {

DamageWatch::DamageWatch(Recorder& recorder, std::function<DamageQuery()> query)
    : recorder_(recorder), query_(std::move(query)) {
    looking_ = std::make_unique<Periodic>(std::chrono::seconds(2), [this] { look(); });
}

DamageWatch::~DamageWatch() {
    stepAside();
}

std::optional<DamagedFiles> DamageWatch::latest() const {
    const std::lock_guard lock(mutex_);
    return latest_;
}

void DamageWatch::stepAside() {
    constexpr std::int64_t kIdleMs = 10'000;
    idleUntilMs_ = steadyMs() + kIdleMs;
    const std::lock_guard ended(searching_);
}

bool DamageWatch::mustStepAside() const {
    return steadyMs() < idleUntilMs_;
}

void DamageWatch::look() {
    Subject now{query_()};
    if (now.query.lostRanges.empty()) {
        lastSeen_ = lastTraced_ = {};
        lastLogged_ = {};
        const std::lock_guard lock(mutex_);
        latest_.reset();
        return;
    }
    std::ranges::transform(mountsOnVolume(now.query.volumeFile), std::back_inserter(now.mountIds), &Mount::id);
    // A search can keep failing drives seeking, so it waits for the damage to settle, and rests ten times as long as
    // it ran.
    const bool hasSettled = std::exchange(lastSeen_, now) == now;
    const std::lock_guard searching(searching_);
    if (!hasSettled || now == lastTraced_ || mustStepAside() || steadyMs() < tracedAtMs_ + 10 * searchTookMs_) {
        return;
    }
    const std::int64_t startMs = steadyMs();
    Result<DamagedFiles> traced = now.mountIds.empty()
                                      ? traceDamage({{}, now.query.lostRanges, now.query.areLostRangesCut})
                                      : traceDamageInChild(now.query, [this] { return mustStepAside(); });
    if (mustStepAside()) {
        return;
    }
    tracedAtMs_ = steadyMs();
    searchTookMs_ = tracedAtMs_ - startMs;
    lastTraced_ = std::move(now);
    DamagedFiles damage = traced ? std::move(*traced) : DamagedFiles{.warnings = {traced.error().message}};
    if (const Message news = describeDamagedFiles(damage);
        !damage.files.empty() && std::exchange(lastLogged_, news) != news) {
        recorder_.log(EventKind::Uncorrectable, Severity::Danger, news);
    }
    damage.files.resize(std::min(damage.files.size(), Snapshot::kMaxDamagedFiles));
    const std::lock_guard lock(mutex_);
    latest_ = std::move(damage);
}

} // namespace fivefold
