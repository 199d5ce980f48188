#include "core/device/io_queue.h"

#include "core/device/bounce_buffer.h"

#include <algorithm>
#include <cstring>
#include <deque>
#include <utility>

namespace fivefold {

void Completion::noteAnswer() {
    const std::scoped_lock held(mutex_);
    if (--owedCount_ <= mostOwed_) {
        answered_.notify_one();
    }
}

bool Completion::await(std::size_t mostOwed, Deadline deadline) {
    std::unique_lock held(mutex_);
    mostOwed_ = mostOwed;
    return answered_.wait_until(held, deadline, [&] { return owedCount_ <= mostOwed; });
}

struct IoQueue::State {
    struct Ticket {
        IoRequest* request = nullptr;
        Completion* completion = nullptr;
        bool isLast = false; ///< Of its caller's.
    };

    void serve() {
        std::unique_lock held(mutex);
        while (changed.wait(held, [&] { return isClosed || !waiting.empty(); }), !isClosed) {
            running = waiting.front();
            waiting.pop_front();
            current = *running.request;
            busySince = std::chrono::steady_clock::now();
            current->result = transfer(held);
            current->took = std::chrono::steady_clock::now() - busySince;
            answer();
        }
    }

    /// The bytes go through a buffer of our own, since the caller's may be in other use by the time a hung call ends.
    Status transfer(std::unique_lock<std::mutex>& held) {
        const IoRequest whole = *current;
        IoRequest piece = whole;
        for (std::uint64_t done = 0;; done += piece.length) {
            if (whole.bytes != nullptr) {
                piece.offset = whole.offset + done;
                piece.length = std::min<std::uint64_t>(whole.length - done, BounceBuffer::kMostBytes);
                piece.bytes = bounce.reserve(piece.length);
            }
            if (whole.kind == IoKind::Write) {
                std::memcpy(piece.bytes, whole.bytes + done, piece.length);
            }
            held.unlock();
            Status result = piece.perform();
            held.lock();
            if (running.request != nullptr && result && whole.kind == IoKind::Read) {
                std::memcpy(whole.bytes + done, piece.bytes, piece.length);
            }
            if (running.request == nullptr || !result || done + piece.length >= whole.length) {
                return result;
            }
        }
    }

    void answer() {
        // The caller may close the device as soon as it has its answer.
        IoRequest done = *std::exchange(current, std::nullopt);
        done.device.reset();
        wasLate = wasLate && (done.kind != IoKind::Read || done.took >= kLeastLateness);
        if (const Ticket ticket = std::exchange(running, {}); ticket.request != nullptr) {
            ticket.request->result = std::move(done.result);
            ticket.request->took = done.took;
            if (ticket.isLast) {
                ticket.completion->noteAnswer();
            }
        } else if (std::exchange(owesLateRead, false)) {
            done.bytes = nullptr;
            lateAnswers.push_back(std::move(done));
            changed.notify_all();
        }
    }

    /// Takes back a caller's unanswered requests, and calls `settle` on each.
    template <typename Settle>
    void withdraw(Completion& completion, Settle settle) {
        bool isAnyWithdrawn = false;
        const auto take = [&](const Ticket& ticket) {
            const bool isTheirs = ticket.completion == &completion;
            if (isTheirs) {
                settle(*ticket.request);
                isAnyWithdrawn = true;
            }
            return isTheirs;
        };
        running = take(running) ? Ticket() : running;
        std::erase_if(waiting, take);
        if (isAnyWithdrawn) {
            completion.noteAnswer();
        }
    }

    [[nodiscard]] bool hasHung() const {
        return current && current->device->info().mayStall && std::chrono::steady_clock::now() >= busySince + timeout;
    }

    void timeOut(IoRequest& request) const {
        request.took = timeout;
        request.result =
            fail(ErrorCode::Gone, Message::tr("{} gave no answer for {} seconds.", current->device->info().path,
                                              std::chrono::duration<double>(timeout).count()));
    }

    Deadline failIfHung(Completion& completion) {
        if (hasHung()) {
            withdraw(completion, [&](IoRequest& request) { timeOut(request); });
        }
        const Deadline now = std::chrono::steady_clock::now();
        return (current && busySince + timeout > now ? busySince : now) + timeout;
    }

    std::chrono::milliseconds timeout{};
    std::mutex mutex;
    std::condition_variable changed;
    std::deque<Ticket> waiting;
    Ticket running;                   ///< Empty again once its caller has given up.
    std::optional<IoRequest> current; ///< What the device is working on.
    Deadline busySince;
    BounceBuffer bounce;
    std::vector<IoRequest> lateAnswers;
    bool owesLateRead = false;
    bool wasLate = false;
    bool isClosed = false;
};

IoQueue::IoQueue(std::chrono::milliseconds timeout) : state_(std::make_shared<State>()) {
    state_->timeout = timeout;
    thread_ = std::thread([state = state_] { state->serve(); });
}

IoQueue::~IoQueue() {
    std::unique_lock held(state_->mutex);
    state_->isClosed = true;
    state_->changed.notify_all();
    // A device that is only slow should be free for whoever opens it next.
    state_->changed.wait_until(held, state_->busySince + std::chrono::seconds(1),
                               [&] { return !state_->owesLateRead; });
    const bool isHung = state_->current.has_value();
    held.unlock();
    isHung ? thread_.detach() : thread_.join();
}

Deadline IoQueue::submit(const std::vector<IoRequest*>& requests, Completion& completion) {
    std::unique_lock held(state_->mutex);
    for (IoRequest* request : requests) {
        state_->waiting.push_back({request, &completion, request == requests.back()});
    }
    const Deadline deadline = state_->failIfHung(completion);
    held.unlock();
    state_->changed.notify_all();
    return deadline;
}

Deadline IoQueue::failIfHung(Completion& completion) {
    const std::scoped_lock held(state_->mutex);
    return state_->failIfHung(completion);
}

void IoQueue::abandon(Completion& completion) {
    const std::scoped_lock held(state_->mutex);
    state_->owesLateRead |= state_->running.completion == &completion;
    state_->withdraw(completion, [&](IoRequest& request) { request.isLate = state_->wasLate = true; });
}

bool IoQueue::owesLateRead() const {
    const std::scoped_lock held(state_->mutex);
    return state_->owesLateRead;
}

bool IoQueue::wasLate() const {
    const std::scoped_lock held(state_->mutex);
    return state_->wasLate;
}

bool IoQueue::hasBeenReadingFor(std::chrono::nanoseconds time) const {
    const std::scoped_lock held(state_->mutex);
    return state_->current && state_->current->kind == IoKind::Read &&
           std::chrono::steady_clock::now() - state_->busySince >= time;
}

std::vector<IoRequest> IoQueue::takeLateAnswers() {
    const std::scoped_lock held(state_->mutex);
    if (state_->owesLateRead && state_->hasHung()) {
        state_->owesLateRead = false;
        state_->timeOut(state_->lateAnswers.emplace_back());
    }
    return std::exchange(state_->lateAnswers, {});
}

} // namespace fivefold
