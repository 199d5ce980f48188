#include "core/array/multihost/heartbeat.h"

#include "core/array/types/environment.h"
#include "core/array/types/layout.h"
#include "core/device/forwarding_device.h"
#include "core/device/sharing.h"

#include <ctime>

namespace fivefold {
namespace {

/// Whoever can use the array lacks at most five members, and so sees a beat that is on six.
constexpr std::size_t kLeastWitnesses = kParityCount + 1;
constexpr std::size_t kWitnesses = kLeastWitnesses + kCorrectionBudget;

/// Unlike the steady clock, it counts the time that the machine spends suspended.
std::chrono::nanoseconds timeSinceBoot() {
    timespec now{};
    ::clock_gettime(CLOCK_BOOTTIME, &now);
    return std::chrono::seconds(now.tv_sec) + std::chrono::nanoseconds(now.tv_nsec);
}

/// The beats lie where the array would keep its reserve of space, so it is not let at that.
class GuardedDevice final : public ForwardingDevice {
public:
    GuardedDevice(DevicePtr inner, std::shared_ptr<Heartbeat> heartbeat)
        : ForwardingDevice(std::move(inner)), heartbeat_(std::move(heartbeat)) {}

    Status read(std::uint64_t offset, Bytes into) override {
        FIVEFOLD_TRY(heartbeat_->checkStillOurs());
        return inner().read(offset, into);
    }
    Status write(std::uint64_t offset, ConstBytes bytes) override {
        FIVEFOLD_TRY(heartbeat_->awaitLease());
        return offset == kReserveOffset ? Status() : inner().write(offset, bytes);
    }
    Status zero(std::uint64_t offset, std::uint64_t length) override {
        FIVEFOLD_TRY(heartbeat_->awaitLease());
        return inner().zero(offset, length);
    }
    void discard(std::uint64_t offset, std::uint64_t length) override {
        if (offset != kReserveOffset && heartbeat_->awaitLease()) {
            inner().discard(offset, length);
        }
    }

private:
    std::shared_ptr<Heartbeat> heartbeat_;
};

/// Another process that has claimed the array no earlier than `own`. One that holds it comes first.
const Beat* rivalOf(const Beat& own, const Beats& beats) {
    const Beat* rival = nullptr;
    for (const auto& [token, beat] : beats) {
        if (token != own.token && beat.generation >= own.generation &&
            (rival == nullptr || rival->state == BeatState::Claiming)) {
            rival = &beat;
        }
    }
    return rival;
}

} // namespace

bool Heartbeat::isWantedOn(const Devices& devices) {
    // A claim goes to every member, so a few tell as much as all.
    const Devices few(devices.begin(),
                      devices.begin() + std::min<std::ptrdiff_t>(std::ssize(devices), kLeastWitnesses));
    return std::ranges::any_of(devices, [](const DevicePtr& device) { return isSharedStorage(device->info()); }) ||
           !BeatBoard(3 * BeatTiming().interval).read(few).beats.empty();
}

Result<std::shared_ptr<Heartbeat>> Heartbeat::claim(const Devices& devices, const Options& options) {
    auto heartbeat = std::make_shared<Heartbeat>(options);
    FIVEFOLD_TRY(heartbeat->contend(devices));
    heartbeat->thread_ = std::jthread([self = heartbeat.get()](const std::stop_token& stop) {
        std::unique_lock held(self->mutex_);
        while (!self->changed_.wait_for(held, stop, self->options_.timing.interval, [&] {
            return self->end_.has_value();
        }) && !stop.stop_requested()) {
            held.unlock();
            self->beat();
            held.lock();
        }
    });
    return heartbeat;
}

Heartbeat::Heartbeat(const Options& options)
    : options_(options), board_(3 * options.timing.interval), own_{.token = systemRandom(), .process = options.self} {}

Heartbeat::~Heartbeat() = default;

/// Each writes its claim and then reads, so of two that claim at once, at least one sees the other and gives way.
Status Heartbeat::contend(const Devices& devices) {
    // It has the array's own patience, or a slow member could hide a holder.
    BeatBoard board(options_.ioTimeout);
    const Result<Beats> found = awaitSilence(board, devices, options_.self, options_.timing.silence);
    FIVEFOLD_TRY(found);
    for (const auto& [token, beat] : *found) {
        own_.generation = std::max(own_.generation, beat.generation);
    }
    ++own_.generation;
    const Devices members = board.write(board.keepMembers(devices, options_.array, BeatBoard::Table::Ignored), own_);
    for (const auto& [token, beat] : board.read(devices).beats) {
        const auto before = found->find(token);
        if (token != own_.token && (before == found->end() || beat.count > before->second.count)) {
            board.erase(members, own_);
            return std::unexpected(inUseBy(beat));
        }
    }
    own_.state = BeatState::Holding;
    ++own_.count;
    leaseEnd_ = timeSinceBoot() + options_.timing.lease;
    board.write(members, own_);
    return {};
}

void Heartbeat::beat() {
    const std::chrono::nanoseconds start = timeSinceBoot();
    Devices witnesses = devices();
    std::erase_if(witnesses, [](const DevicePtr& device) { return !device->isPresent(); });
    if (witnesses.empty()) {
        return;
    }
    const std::size_t needed =
        std::clamp<std::ptrdiff_t>(std::ssize(witnesses) - kCorrectionBudget, 1, kLeastWitnesses);
    std::ranges::rotate(witnesses, witnesses.begin() + static_cast<std::ptrdiff_t>(firstWitness_ % witnesses.size()));
    witnesses.resize(std::min(witnesses.size(), kWitnesses));

    ++own_.count;
    const BeatBoard::Reading reading = board_.read(board_.write(board_.keepMembers(witnesses, options_.array), own_));
    const Beat* rival = rivalOf(own_, reading.beats);
    const std::scoped_lock held(mutex_);
    if (rival != nullptr && rival->state != BeatState::Claiming) {
        end_ = Error{ErrorCode::Gone,
                     Message::tr("The machine {} has taken the array over, so this one has stopped using it.",
                                 rival->process.host)};
    } else if (reading.answered.size() < needed) {
        firstWitness_ += kCorrectionBudget;
    } else if (rival == nullptr) {
        leaseEnd_ = start + options_.timing.lease;
    }
    changed_.notify_all();
}

DevicePtr Heartbeat::guard(const DevicePtr& device) {
    const std::scoped_lock held(mutex_);
    std::erase_if(devices_, [](const std::weak_ptr<Device>& known) { return known.expired(); });
    devices_.emplace_back(device);
    return std::make_shared<GuardedDevice>(device, shared_from_this());
}

Devices Heartbeat::devices() const {
    const std::scoped_lock held(mutex_);
    Devices living;
    for (const std::weak_ptr<Device>& known : devices_) {
        if (DevicePtr device = known.lock()) {
            living.push_back(std::move(device));
        }
    }
    return living;
}

void Heartbeat::release(const Devices& held) {
    thread_ = {};
    std::unique_lock lock(mutex_);
    const bool isOurs = !end_ && timeSinceBoot() < leaseEnd_;
    end_ = end_.value_or(Error{ErrorCode::Gone, Message::tr("The array has been closed.")});
    lock.unlock();
    changed_.notify_all();
    // A write that is still on its way gets the time of a silence.
    if (isOurs && std::ranges::none_of(held, &Device::hasWriteInFlight)) {
        own_.state = BeatState::Released;
        ++own_.count;
        board_.write(board_.keepMembers(held, options_.array), own_);
    }
}

Status Heartbeat::awaitLease() {
    std::unique_lock held(mutex_);
    if (!changed_.wait_for(held, options_.ioTimeout, [&] { return end_ || timeSinceBoot() < leaseEnd_; })) {
        return fail(ErrorCode::Gone,
                    Message::tr("The heartbeat reaches too few members, so another machine may have the array."));
    }
    return end_ ? Status(std::unexpected(*end_)) : Status();
}

Status Heartbeat::checkStillOurs() const {
    const std::scoped_lock held(mutex_);
    return end_ ? Status(std::unexpected(*end_)) : Status();
}

} // namespace fivefold
