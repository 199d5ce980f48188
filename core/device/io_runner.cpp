#include "core/device/io_runner.h"

#include "core/device/aligned_buffer.h"

#include <algorithm>
#include <condition_variable>
#include <cstring>
#include <deque>
#include <thread>

namespace fivefold {
namespace {

Status perform(const IoRequest& request, std::uint8_t* bytes) {
    switch (request.kind) {
    case IoKind::Read:
        return request.device->read(request.offset, {bytes, request.length});
    case IoKind::Write:
        return request.device->write(request.offset, {bytes, request.length});
    case IoKind::Zero:
        return request.device->zero(request.offset, request.length);
    case IoKind::Discard:
        request.device->discard(request.offset, request.length);
        return {};
    case IoKind::Flush:
        break;
    }
    return request.device->flush();
}

/// A lane's requests. The lane's thread shares it, and outlives the lane if the device never answers.
struct LaneQueue {
    std::mutex mutex;
    std::condition_variable changed;
    std::deque<IoRequest*> waiting;
    IoRequest* running = nullptr; ///< Null again once its caller has given up.
    bool isBusy = false;
    bool isClosed = false;
    std::chrono::steady_clock::time_point busySince;

    void serve() {
        // Transfers go through this buffer, since the caller's may be in other use by the time a hung one ends.
        AlignedBuffer bounce;
        std::unique_lock held(mutex);
        while (changed.wait(held, [&] { return isClosed || !waiting.empty(); }), !isClosed) {
            running = waiting.front();
            waiting.pop_front();
            isBusy = true;
            busySince = std::chrono::steady_clock::now();
            const IoRequest request = *running;
            if (request.bytes != nullptr && bounce.size() < request.length) {
                bounce = AlignedBuffer(request.length);
            }
            if (request.kind == IoKind::Write) {
                std::memcpy(bounce.data(), request.bytes, request.length);
            }

            held.unlock();
            Status result = perform(request, bounce.data());
            held.lock();

            if (running != nullptr) {
                if (request.kind == IoKind::Read && result) {
                    std::memcpy(request.bytes, bounce.data(), request.length);
                }
                running->result = std::move(result);
                running->took = std::chrono::steady_clock::now() - busySince;
            }
            running = nullptr;
            isBusy = false;
            changed.notify_all();
        }
    }
};

} // namespace

/// One device's thread.
class IoRunner::Lane {
public:
    Lane() : thread_([queue = queue_] { queue->serve(); }) {}
    Lane(const Lane&) = delete;
    Lane& operator=(const Lane&) = delete;

    ~Lane() {
        std::unique_lock held(queue_->mutex);
        queue_->isClosed = true;
        queue_->changed.notify_all();
        const bool isHung = queue_->isBusy;
        held.unlock();
        isHung ? thread_.detach() : thread_.join();
    }

    void submit(IoRequest& request) {
        const std::scoped_lock held(queue_->mutex);
        queue_->waiting.push_back(&request);
        queue_->changed.notify_all();
    }

    /// The time-out is on the transfer that the device is working on, so a long queue alone never trips it.
    void await(IoRequest& request, std::chrono::milliseconds timeout) {
        LaneQueue& queue = *queue_;
        std::unique_lock held(queue.mutex);
        while (queue.running == &request || std::ranges::find(queue.waiting, &request) != queue.waiting.end()) {
            const auto now = std::chrono::steady_clock::now();
            if (queue.isBusy && now >= queue.busySince + timeout && request.device->info().mayStall) {
                std::erase(queue.waiting, &request);
                queue.running = queue.running == &request ? nullptr : queue.running;
                request.took = timeout;
                request.result =
                    fail(ErrorCode::Gone, Message::tr("{} gave no answer for {} seconds.", request.device->info().path,
                                                      std::chrono::duration<double>(timeout).count()));
                return;
            }
            const bool hasDeadline = queue.isBusy && queue.busySince + timeout > now;
            queue.changed.wait_until(held, (hasDeadline ? queue.busySince : now) + timeout);
        }
    }

private:
    std::shared_ptr<LaneQueue> queue_ = std::make_shared<LaneQueue>();
    std::thread thread_;
};

IoRunner::IoRunner(std::chrono::milliseconds timeout, int threadCount, Stopwatch stopwatch)
    : timeout_(timeout), stopwatch_(std::move(stopwatch)), workers_(threadCount) {}

IoRunner::~IoRunner() = default;

void IoRunner::run(std::span<IoRequest> requests) {
    // A transfer to the page cache costs less than a hand-over between threads. A flush never does.
    const auto needsLane = [&](const IoRequest& request) {
        return timeout_.count() > 0 && (request.device->info().mayStall || request.kind == IoKind::Flush);
    };
    std::vector<std::pair<std::shared_ptr<Lane>, IoRequest*>> submitted;
    std::vector<IoRequest*> direct;
    for (IoRequest& request : requests) {
        if (!request.result) {
            continue;
        }
        if (needsLane(request)) {
            submitted.emplace_back(laneFor(request.device), &request).first->submit(request);
        } else {
            direct.push_back(&request);
        }
    }
    runWithoutLanes(direct);
    for (const auto& [lane, request] : submitted) {
        lane->await(*request, timeout_);
    }
}

void IoRunner::performInOrder(const std::vector<IoRequest*>& requests) const {
    const auto now = [&] { return stopwatch_ ? stopwatch_() : std::chrono::nanoseconds(); };
    std::chrono::nanoseconds start = now();
    for (IoRequest* request : requests) {
        request->result = perform(*request, request->bytes);
        request->took = now() - start;
        start += request->took;
    }
}

void IoRunner::runWithoutLanes(const std::vector<IoRequest*>& requests) {
    // Less than this is quicker on one core, whose cache then has the bytes.
    constexpr std::uint64_t kLeastSharedBytes = 2 << 20;
    std::uint64_t bytes = 0;
    for (const IoRequest* request : requests) {
        bytes += request->length;
    }
    if (bytes < kLeastSharedBytes) {
        performInOrder(requests);
        return;
    }
    std::map<const Device*, std::size_t> places;
    std::vector<std::vector<IoRequest*>> byDevice;
    for (IoRequest* request : requests) {
        const std::size_t place = places.try_emplace(request->device.get(), places.size()).first->second;
        byDevice.resize(places.size());
        byDevice[place].push_back(request);
    }
    std::ignore = workers_.forEach(byDevice.size(), [&](std::size_t at) {
        performInOrder(byDevice[at]);
        return Status();
    });
}

Status IoRunner::runOrFail(std::span<IoRequest> requests) {
    run(requests);
    const auto failed = std::ranges::find_if(requests, [](const IoRequest& request) { return !request.result; });
    return failed == requests.end() ? Status() : failed->result;
}

std::shared_ptr<IoRunner::Lane> IoRunner::laneFor(const DevicePtr& device) {
    const std::scoped_lock held(mutex_);
    if (const auto found = lanes_.find(device); found != lanes_.end()) {
        return found->second;
    }
    std::erase_if(lanes_, [](const auto& entry) { return entry.first.expired(); });
    return lanes_[device] = std::make_shared<Lane>();
}

} // namespace fivefold
