#include "core/service/machine/inventory.h"

#include "core/service/system/periodic.h"

#include <atomic>

namespace fivefold {

struct Inventory::State {
    State(Inventory& owner, std::shared_ptr<Transport> way) : inventory(owner), transport(std::move(way)) {}

    void lookAtArrays();
    void lookAtDrives();
    void publish(std::vector<DriveView> views);

    Inventory& inventory;
    const std::shared_ptr<Transport> transport;
    std::vector<KnownArray> arrays; ///< These two belong to the UI thread.
    std::vector<DriveView> drives;

    std::mutex mutex; ///< For `onDrives`.
    std::vector<KnownArray> onDrives;
    std::optional<std::vector<KnownArray>> lastArrays;
    std::optional<std::vector<Drive>> lastDrives;
    std::atomic<bool> isSurveyWanted = false;

    // Apart, since a slow drive must not hold up the list of arrays.
    std::optional<Periodic> arrayWatch;
    std::optional<Periodic> driveWatch;
};

void Inventory::State::lookAtArrays() {
    std::unique_lock lock(mutex);
    const std::vector<KnownArray> found = onDrives;
    lock.unlock();
    Result<std::vector<KnownArray>> now = transport->call(ListArrays{found});
    if (now && std::exchange(lastArrays, *now) != *now) {
        isSurveyWanted = true;
        QMetaObject::invokeMethod(&inventory, [this, now = std::move(*now)] {
            arrays = now;
            emit inventory.arraysChanged();
        });
    }
}

/// Reading sysfs each second shows hot-plug with or without a udev daemon, and wakes no drive.
/// The drives themselves are read only when something has changed.
void Inventory::State::lookAtDrives() {
    const Result<std::vector<Drive>> now = transport->call(ListDrives{});
    if (!now || (std::exchange(lastDrives, *now) == *now && !isSurveyWanted.exchange(false))) {
        return;
    }
    Result<std::vector<KnownArray>> found = transport->call(FindArraysOnDrives{});
    if (found) {
        const std::lock_guard lock(mutex);
        onDrives = std::move(*found);
    }
    Result<DriveSurvey> survey = transport->call(SurveyDrives{});
    // A drive that left during this look may be back by the next, which must then not take the list for unchanged.
    if (!found || !survey || survey->drives != *now) {
        lastDrives.reset();
    }
    if (survey) {
        publish(std::move(survey->views));
    }
}

void Inventory::State::publish(std::vector<DriveView> views) {
    QMetaObject::invokeMethod(&inventory, [this, views = std::move(views)] {
        drives = views;
        emit inventory.drivesChanged();
    });
}

Inventory::Inventory(std::shared_ptr<Transport> transport)
    : state_(std::make_unique<State>(*this, std::move(transport))) {
    using namespace std::chrono_literals;
    state_->arrayWatch.emplace(500ms, [state = state_.get()] { state->lookAtArrays(); });
    state_->driveWatch.emplace(1s, [state = state_.get()] { state->lookAtDrives(); });
}

Inventory::~Inventory() = default;

const std::vector<KnownArray>& Inventory::arrays() const {
    return state_->arrays;
}

const std::vector<DriveView>& Inventory::drives() const {
    return state_->drives;
}

void Inventory::refresh() {
    state_->isSurveyWanted = true;
    state_->arrayWatch->wake();
    state_->driveWatch->wake();
}

} // namespace fivefold
