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
        FIVEFOLD_TRY(heartbeat_->checkMayRead());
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

std::uint64_t generationAfter(const Beats& beats) {
    std::uint64_t highest = 0;
    for (const auto& [token, beat] : beats) {
        highest = std::max(highest, beat.generation);
    }
    return highest + 1;
}

} // namespace

bool Heartbeat::isWantedOn(const Devices& devices) {
    // A claim goes to every member, so a few tell as much as all.
    const Devices few(devices.begin(),
                      devices.begin() + std::min<std::ptrdiff_t>(std::ssize(devices), kLeastWitnesses));
    return std::ranges::any_of(devices, [](const DevicePtr& device) { return isSharedStorage(device->info()); }) ||
           !BeatBoard(3 * BeatTiming().interval).read(few).beats.empty();
}

Result<std::shared_ptr<Heartbeat>> Heartbeat::start(const Devices& members, const Options& options) {
    auto heartbeat = std::make_shared<Heartbeat>(options);
    const bool mayClaim = !options.isReadOnly && std::ssize(members) >= options.dataCount;
    FIVEFOLD_TRY(mayClaim ? heartbeat->claim(members) : heartbeat->onlyWatch(members));
    const BeatTiming& timing = options.timing;
    heartbeat->thread_ =
        std::jthread(std::bind_front(&Heartbeat::repeat, heartbeat.get(), &Heartbeat::beat, timing.interval));
    heartbeat->sweeper_ =
        std::jthread(std::bind_front(&Heartbeat::repeat, heartbeat.get(), &Heartbeat::sweep, timing.silence / 3));
    return heartbeat;
}

Heartbeat::Heartbeat(const Options& options)
    : options_(options), board_(3 * options.timing.interval), own_{.token = systemRandom(), .process = options.self} {}

/// Nothing will be written, so a holder need not be proved dead.
Status Heartbeat::onlyWatch(const Devices& members) {
    const Result<Beats> found = awaitSilence(board_, members, options_.self, 3 * options_.timing.interval);
    FIVEFOLD_TRY(found);
    passedOver_ = *found;
    // A holder that has only paused is of this generation.
    own_.generation = settledGeneration(*found);
    isStarted_ = options_.isReadOnly;
    return {};
}

/// Each writes its claim and then reads, so of two that claim at once, at least one sees the other and gives way.
Status Heartbeat::claim(const Devices& members) {
    // It has the array's own patience, or a slow member could hide a holder.
    BeatBoard board(options_.ioTimeout);
    const Result<Beats> found = awaitSilence(board, members, options_.self, options_.timing.silence);
    FIVEFOLD_TRY(found);
    passedOver_ = *found;
    own_.generation = generationAfter(*found);
    ++own_.count;
    // A claim that is held up may be taken for dead, so the lease runs from here.
    const std::chrono::nanoseconds start = timeSinceBoot();
    const Devices claimed = board.write(board.keepMembers(members, options_.array, BeatBoard::Table::Ignored), own_);
    const BeatBoard::Reading reading = board.read(members);
    for (const auto& [token, beat] : reading.beats) {
        const auto before = found->find(token);
        if (token != own_.token && (before == found->end() ? beat.generation >= settledGeneration(*found)
                                                           : beat.count > before->second.count)) {
            board.erase(claimed, own_);
            return std::unexpected(inUseBy(beat));
        }
    }
    // So few could have missed a holder, and must not seem to have taken over from it.
    if (std::cmp_less(std::min(claimed.size(), reading.answered.size()), options_.dataCount)) {
        board.erase(claimed, own_);
        return {};
    }
    own_.state = BeatState::Holding;
    ++own_.count;
    board.write(claimed, own_);
    const std::scoped_lock held(mutex_);
    leaseEnd_ = start + options_.timing.lease;
    isStarted_ = true;
    return {};
}

Status Heartbeat::checkMayRead() {
    if (!isStarted_) {
        const std::scoped_lock onBoard(boardMutex_);
        if (const Devices members = devices();
            !isStarted_ && checkStillOurs() && std::ssize(members) >= options_.dataCount) {
            if (const Status claimed = claim(members); !claimed) {
                const std::scoped_lock held(mutex_);
                end_ = Error{ErrorCode::Gone, claimed.error().message};
            }
        }
    }
    return checkStillOurs();
}

void Heartbeat::repeat(void (Heartbeat::*work)(), std::chrono::milliseconds pause, const std::stop_token& stop) {
    std::unique_lock held(mutex_);
    while (!changed_.wait_for(held, stop, pause, [&] { return end_.has_value(); }) && !stop.stop_requested()) {
        held.unlock();
        if (isStarted_) {
            (this->*work)();
        }
        held.lock();
    }
}

/// While the lease has held, nobody can have taken over. A strange beat is then an old one, on a member that has come
/// back, unless it moves.
std::optional<Beat> Heartbeat::findRival(const Beats& beats, bool hasLapsed) {
    std::optional<Beat> rival;
    for (const auto& [token, beat] : beats) {
        const auto known = passedOver_.find(token);
        const bool isNew = known == passedOver_.end();
        if (token == own_.token || beat.generation < own_.generation || (!isNew && beat.count <= known->second.count)) {
            continue;
        }
        if (!hasLapsed && (isNew || beat.state != BeatState::Holding)) {
            passedOver_[token] = beat;
        } else if (!rival || rival->state == BeatState::Claiming) {
            rival = beat;
        }
    }
    return rival;
}

/// Its process has died, or has been held up past its lease. In its generation, our beats stop it if it wakes.
void Heartbeat::outlastClaim(const Beat& claim) {
    const std::chrono::nanoseconds now = timeSinceBoot();
    if (std::exchange(standingClaim_, claim) != claim) {
        standingSince_ = now;
    } else if (now - standingSince_ >= options_.timing.silence) {
        own_.generation = claim.generation;
        passedOver_[claim.token] = claim;
    }
}

void Heartbeat::beat() {
    const std::scoped_lock onBoard(boardMutex_);
    const std::chrono::nanoseconds start = timeSinceBoot();
    Devices witnesses = devicesUpTo(Use::Member);
    const std::size_t needed = std::min<std::size_t>(options_.dataCount, kLeastWitnesses);
    if (witnesses.size() < needed) {
        // The array needs the lease to take members back.
        witnesses = devicesUpTo(Use::Idle);
    }
    if (witnesses.empty()) {
        return;
    }
    std::ranges::rotate(witnesses, witnesses.begin() + static_cast<std::ptrdiff_t>(firstWitness_ % witnesses.size()));
    witnesses.resize(std::min(witnesses.size(), kWitnesses));
    if (!options_.isReadOnly) {
        // The array can mend the members' tables only while it has the lease.
        const auto table = wasShort_ ? BeatBoard::Table::Ignored : BeatBoard::Table::Required;
        ++own_.count;
        const std::size_t mostLate = wasShort_ ? 0 : witnesses.size() - std::min(witnesses.size(), kLeastWitnesses);
        witnesses = board_.write(board_.keepMembers(witnesses, options_.array, table, mostLate), own_);
    }
    const BeatBoard::Reading reading = board_.read(witnesses);
    wasShort_ = reading.answered.size() < needed;
    firstWitness_ += wasShort_ || timeSinceBoot() - start > options_.timing.interval ? kCorrectionBudget : 0;

    const std::scoped_lock held(mutex_);
    const std::optional<Beat> rival = findRival(reading.beats, timeSinceBoot() >= leaseEnd_);
    if (rival && rival->state != BeatState::Claiming) {
        end_ =
            Error{ErrorCode::Gone,
                  Message::tr("The machine {} has taken the array over, so this one has stopped using it. Unmount its "
                              "volume here, and close the window or restart the service.",
                              rival->process.host)};
    } else if (rival && !wasShort_ && !options_.isReadOnly) {
        outlastClaim(*rival);
    } else if (!wasShort_ && !options_.isReadOnly) {
        leaseEnd_ = start + options_.timing.lease;
    }
    changed_.notify_all();
}

/// Whoever is about to erase a few members looks at those alone, so each must show life. This earns no lease.
void Heartbeat::sweep() {
    // Each takes a thread while it is visited.
    constexpr std::ptrdiff_t kMostAtOnce = 64;
    std::unique_lock onBoard(boardMutex_);
    ++own_.count;
    const Beat beat = own_;
    onBoard.unlock();
    const Devices members = devicesUpTo(Use::Member);
    for (auto first = members.begin(); first != members.end() && hasLease();) {
        const auto end = first + std::min(kMostAtOnce, members.end() - first);
        BeatBoard board(3 * options_.timing.interval);
        const Devices kept = board.keepMembers({std::exchange(first, end), end}, options_.array);
        if (hasLease()) {
            board.write(kept, beat);
        }
    }
}

bool Heartbeat::hasLease() const {
    const std::scoped_lock held(mutex_);
    return !end_ && timeSinceBoot() < leaseEnd_;
}

DevicePtr Heartbeat::guard(const DevicePtr& device) {
    const std::scoped_lock held(mutex_);
    // One that hangs may live on beside its successor.
    std::erase_if(guarded_, [&](const Guarded& known) {
        return known.device.expired() || (device->info().whyUnclaimed.empty() && known.path == device->info().path);
    });
    if (device->info().whyUnclaimed.empty()) {
        guarded_.push_back({device, device->info().path});
    }
    return std::make_shared<GuardedDevice>(device, shared_from_this());
}

void Heartbeat::follow(const ArrayStatus& status) {
    std::map<std::string, Use> uses;
    for (const MemberStatus& member : status.members) {
        uses[member.path] = member.state == MemberState::Missing ? Use::Idle : Use::Member;
    }
    for (const SpareStatus& spare : status.spares) {
        uses[spare.path] = Use::None;
    }
    const std::scoped_lock held(mutex_);
    for (Guarded& known : guarded_) {
        known.use = uses.try_emplace(known.path, Use::Idle).first->second;
    }
}

Devices Heartbeat::devicesUpTo(Use use) const {
    Devices living;
    std::unique_lock held(mutex_);
    for (const Guarded& known : guarded_) {
        living.push_back(known.use <= use ? known.device.lock() : nullptr);
    }
    held.unlock();
    std::erase_if(living, [&](const DevicePtr& device) {
        return !device || !device->isPresent() || (!options_.isReadOnly && device->isWriteProtected());
    });
    return living;
}

void Heartbeat::release(const Devices& held) {
    sweeper_ = {};
    thread_ = {};
    const std::scoped_lock onBoard(boardMutex_);
    const bool isOurs = hasLease();
    std::unique_lock lock(mutex_);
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
    FIVEFOLD_TRY(isStarted_ ? Status() : checkMayRead());
    std::unique_lock held(mutex_);
    if (!changed_.wait_for(held, options_.ioTimeout,
                           [&] { return end_ || !isStarted_ || timeSinceBoot() < leaseEnd_; }) ||
        !isStarted_) {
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
