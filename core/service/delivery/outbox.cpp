#include "core/service/delivery/outbox.h"

namespace fivefold {
namespace {

/// With kSendTimeLimit, the first retry begins within half a minute of the alert. The last pause repeats.
constexpr std::array kRetryPausesSeconds{5, 10, 30, 60, 300, 900};
constexpr std::int64_t kClosingGraceMs = 2000;

} // namespace

Outbox::Outbox(const DeliveryChannel& channel, std::function<KnownArray()> entry, Log log)
    : channel_(channel), entry_(std::move(entry)), log_(std::move(log)),
      backlog_(DeliveryBacklog::load(entry_(), channel)), saved_(backlog_) {
    sending_.emplace(std::chrono::milliseconds(500), [this] { work(); });
}

Outbox::~Outbox() {
    closingSinceMs_ = steadyMs();
    sending_.reset();
    // An alert that came just now has not been tried or saved yet.
    work();
}

void Outbox::post(AlertReport report) {
    if (channel_.targetIn(entry_().care).empty()) {
        return;
    }
    std::unique_lock lock(mutex_);
    const bool hasDropped = backlog_.add(std::move(report));
    hasNews_ = true;
    lock.unlock();
    if (hasDropped) {
        log_(Severity::Attention, Message::tr("Too many alerts wait to be delivered, so the oldest was given up."));
    }
    sending_->wake();
}

std::optional<DeliveryView> Outbox::view() const {
    const CareSettings care = entry_().care;
    if (channel_.targetIn(care).empty()) {
        return std::nullopt;
    }
    const std::lock_guard lock(mutex_);
    DeliveryView view = backlog_.view(channel_, care);
    view.nextTryMs = view.waiting == 0 ? 0 : nowMs() + std::max<std::int64_t>(dueMs_ - steadyMs(), 0);
    return view;
}

void Outbox::work() {
    const KnownArray array = entry_();
    const std::vector<AlertReport> due = takeDue(channel_.targetIn(array.care));
    saveIfChanged(array);
    if (!due.empty()) {
        sendAll(due, array);
        saveIfChanged(array);
    }
}

std::vector<AlertReport> Outbox::takeDue(const std::string& target) {
    const std::lock_guard lock(mutex_);
    // A corrected address or a new alert is tried at once, and soon again.
    const bool hasNews = std::exchange(hasNews_, false);
    if (std::exchange(target_, target) != target || hasNews) {
        dueMs_ = 0;
        failures_ = 0;
    }
    if (target.empty()) {
        backlog_ = {};
    }
    return steadyMs() >= dueMs_ ? backlog_.waiting : std::vector<AlertReport>();
}

void Outbox::sendAll(const std::vector<AlertReport>& reports, const KnownArray& array) {
    const auto givesUp = [this] { return closingSinceMs_ != 0 && steadyMs() > closingSinceMs_ + kClosingGraceMs; };
    Message problem;
    for (const AlertReport& report : reports) {
        if (givesUp()) {
            return;
        }
        const Status sent = channel_.send(target_, report, givesUp);
        if (sent) {
            const std::lock_guard lock(mutex_);
            std::erase(backlog_.waiting, report);
            backlog_.deliveredMs = nowMs();
            continue;
        }
        problem = sent.error().message;
        // One that the other end refuses must not hold up those behind it.
        if (sent.error().code == ErrorCode::Gone) {
            break;
        }
    }
    failures_ = problem.empty() ? 0 : std::min(failures_ + 1, kRetryPausesSeconds.size());
    std::unique_lock lock(mutex_);
    dueMs_ = problem.empty() ? 0 : steadyMs() + 1000LL * kRetryPausesSeconds.at(failures_ - 1);
    const bool wasFailing = !std::exchange(backlog_.problem, problem).empty();
    DeliveryView view = backlog_.view(channel_, array.care);
    lock.unlock();
    if (!problem.empty() && !wasFailing) {
        view.waiting = 0;
        log_(Severity::Attention, view.warning());
    } else if (problem.empty() && wasFailing) {
        log_(Severity::Good, Message::tr("The alerts that waited have been delivered to {}.", view.target));
    }
}

void Outbox::saveIfChanged(const KnownArray& array) {
    std::unique_lock lock(mutex_);
    if (backlog_ == saved_) {
        return;
    }
    DeliveryBacklog now = backlog_;
    lock.unlock();
    // On a full disk the alerts still go out from memory, and the next round tries to save again.
    if (now.save(array, channel_)) {
        saved_ = std::move(now);
    }
}

} // namespace fivefold
