#include "core/service/client/inventory.h"

#include "core/service/system/periodic.h"

#include <atomic>

namespace fivefold {

struct Inventory::State {
    explicit State(Inventory& owner) : inventory(owner) {}

    void lookAtArrays();
    void lookAtDrives();
    void publish(std::vector<DriveView> views);

    Inventory& inventory;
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
    std::vector<KnownArray> now = listArrays(found);
    if (std::exchange(lastArrays, now) != now) {
        isSurveyWanted = true;
        QMetaObject::invokeMethod(&inventory, [this, now = std::move(now)] {
            arrays = now;
            emit inventory.arraysChanged();
        });
    }
}

/// Reading sysfs each second shows hot-plug with or without a udev daemon, and wakes no drive.
/// The drives themselves are read only when something has changed.
void Inventory::State::lookAtDrives() {
    const std::vector<Drive> now = listDrives();
    if (std::exchange(lastDrives, now) == now && !isSurveyWanted.exchange(false)) {
        return;
    }
    std::vector<KnownArray> found = arraysOnDrives();
    {
        const std::lock_guard lock(mutex);
        onDrives = std::move(found);
    }
    const std::vector<Drive> surveyed = listDrives();
    std::vector<DriveView> views = surveyDrives(surveyed, true);
    // A drive that left during this look may be back by the next, which must then not take the list for unchanged.
    if (surveyed != now) {
        lastDrives.reset();
    }
    publish(std::move(views));
}

void Inventory::State::publish(std::vector<DriveView> views) {
    QMetaObject::invokeMethod(&inventory, [this, views = std::move(views)] {
        drives = views;
        emit inventory.drivesChanged();
    });
}

Inventory::Inventory(QObject* parent) : QObject(parent), state_(std::make_unique<State>(*this)) {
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
