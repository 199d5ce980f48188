#include "core/device/io_runner.h"

#include <algorithm>
#include <utility>

namespace fivefold {
namespace {

using Queues = std::vector<std::shared_ptr<IoQueue>>;

/// Keeps the order of each device's requests, and of the devices' first ones.
std::vector<std::vector<IoRequest*>> groupByDevice(const std::vector<IoRequest*>& requests) {
    std::map<const Device*, std::size_t> places;
    std::vector<std::vector<IoRequest*>> byDevice;
    for (IoRequest* request : requests) {
        const std::size_t place = places.try_emplace(request->device.get(), places.size()).first->second;
        byDevice.resize(places.size());
        byDevice[place].push_back(request);
    }
    return byDevice;
}

void awaitAllBut(std::size_t mostOwed, const Queues& queues, Completion& completion, Deadline deadline) {
    while (!completion.await(mostOwed, deadline)) {
        deadline = Deadline::max();
        for (const auto& queue : queues) {
            deadline = std::min(deadline, queue->failIfHung(completion));
        }
    }
}

/// The last few get as long again as the others took. One that was late before gets a quarter of that.
void abandonStragglers(const Queues& queues, Completion& completion, Deadline start) {
    const Deadline now = std::chrono::steady_clock::now();
    const std::chrono::nanoseconds taken = now - start;
    if (completion.await(0, now + taken / 4 + std::chrono::milliseconds(1))) {
        return;
    }
    for (const auto& queue : queues) {
        if (queue->wasLate()) {
            queue->abandon(completion);
        }
    }
    if (!completion.await(0, now + std::max<std::chrono::nanoseconds>(taken, kLeastLateness))) {
        std::ranges::for_each(queues, [&](const auto& queue) { queue->abandon(completion); });
    }
}

/// Gives up a drive that is stuck on one read, or was late before. Any other gets time to work through its queue.
void abandonStalled(const Queues& queues, Completion& completion, std::chrono::nanoseconds usualReadTime) {
    constexpr std::chrono::milliseconds kLeastStall(50);
    constexpr int kStallsOfPatience = 8;
    const auto stall = std::max<std::chrono::nanoseconds>(4 * usualReadTime, kLeastStall);
    const Deadline start = std::chrono::steady_clock::now();
    for (auto waited = usualReadTime + std::chrono::milliseconds(1); !completion.await(0, start + waited);
         waited += stall / 4) {
        for (const auto& queue : queues) {
            if (queue->wasLate() || queue->hasBeenReadingFor(stall) || waited >= kStallsOfPatience * stall) {
                queue->abandon(completion);
            }
        }
    }
}

} // namespace

IoRunner::IoRunner(std::chrono::milliseconds timeout, int threadCount, Stopwatch stopwatch)
    : timeout_(timeout), stopwatch_(std::move(stopwatch)), workers_(threadCount) {}

void IoRunner::run(std::span<IoRequest> requests, const Options& options) {
    Requests queued;
    Requests direct;
    for (IoRequest& request : requests) {
        // A transfer to the page cache costs less than a hand-over between threads. A flush to a disk never does.
        const DeviceInfo& info = request.device->info();
        const bool needsQueue =
            timeout_.count() > 0 && (info.mayStall || (request.kind == IoKind::Flush && !info.isInMemory));
        if (request.result) {
            (needsQueue ? queued : direct).push_back(&request);
        }
    }
    const Deadline start = std::chrono::steady_clock::now();
    const std::vector<Requests> byDevice = groupByDevice(queued);
    Completion completion(byDevice.size());
    Queues queues;
    Deadline deadline = start + timeout_;
    std::size_t mostLate = options.mostLate;
    for (const Requests& ofDevice : byDevice) {
        std::shared_ptr<IoQueue> queue = queueOf(ofDevice.front()->device);
        if (mostLate > 0 && queue->owesLateRead()) {
            --mostLate;
            std::ranges::for_each(ofDevice, [](IoRequest* request) { request->isLate = true; });
            completion.noteAnswer();
        } else {
            deadline = std::min(deadline, queues.emplace_back(std::move(queue))->submit(ofDevice, completion));
        }
    }
    if (options.onQueued) {
        options.onQueued();
    }
    runWithoutQueues(direct);
    if (mostLate > 0 && timeout_.count() == 0) {
        discardLateResults(direct, mostLate);
    } else if (mostLate > 0 && !queues.empty()) {
        awaitAllBut(mostLate, queues, completion, deadline);
        if (options.isPatient) {
            abandonStalled(queues, completion, usualReadTime_);
        } else {
            abandonStragglers(queues, completion, start);
        }
    }
    awaitAllBut(0, queues, completion, deadline);
    noteReadTimes(queued);
}

/// Each read moves the estimate a little its way, so that it settles where three in four are quicker.
void IoRunner::noteReadTimes(const Requests& requests) {
    std::chrono::nanoseconds usual = usualReadTime_;
    for (const IoRequest* request : requests) {
        if (request->kind == IoKind::Read && request->result && !request->isLate) {
            usual += request->took > usual ? 3 * usual / 64 : -usual / 64;
        }
    }
    usualReadTime_ = std::max<std::chrono::nanoseconds>(usual, std::chrono::microseconds(100));
}

void IoRunner::performInOrder(const Requests& requests) const {
    const auto now = [&] { return stopwatch_ ? stopwatch_() : std::chrono::nanoseconds(); };
    std::chrono::nanoseconds start = now();
    for (IoRequest* request : requests) {
        request->result = request->perform();
        request->took = now() - start;
        start += request->took;
    }
}

void IoRunner::runWithoutQueues(const Requests& requests) {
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
    const std::vector<Requests> byDevice = groupByDevice(requests);
    std::ignore = workers_.forEach(byDevice.size(), [&](std::size_t at) {
        performInOrder(byDevice[at]);
        return Status();
    });
}

/// Without queues, nothing can be abandoned. Callers still get the outcome that queues would have given.
void IoRunner::discardLateResults(const Requests& requests, std::size_t mostLate) {
    const auto isSlow = [](const IoRequest* request) {
        return request->device->info().mayStall && request->took >= kLeastLateness;
    };
    std::vector<Requests> slow = groupByDevice(requests);
    std::erase_if(slow, [&](const Requests& ofDevice) { return std::ranges::none_of(ofDevice, isSlow); });
    if (slow.size() > mostLate) {
        return;
    }
    const std::scoped_lock held(mutex_);
    for (const Requests& ofDevice : slow) {
        for (IoRequest* request : ofDevice) {
            lateAnswers_.emplace_back(*request).bytes = nullptr;
            std::fill_n(request->bytes, request->length, 0);
            request->result = {};
            request->took = {};
            request->isLate = true;
        }
    }
}

Status IoRunner::runOrFail(std::span<IoRequest> requests) {
    run(requests);
    const auto failed = std::ranges::find_if(requests, [](const IoRequest& request) { return !request.result; });
    return failed == requests.end() ? Status() : failed->result;
}

std::vector<IoRequest> IoRunner::takeLateAnswers() {
    const std::scoped_lock held(mutex_);
    std::vector<IoRequest> answers = std::exchange(lateAnswers_, {});
    for (const auto& [device, queue] : queues_) {
        for (IoRequest& answer : queue->takeLateAnswers()) {
            answers.emplace_back(std::move(answer)).device = device.lock();
        }
    }
    return answers;
}

std::shared_ptr<IoQueue> IoRunner::queueOf(const DevicePtr& device) {
    const std::scoped_lock held(mutex_);
    if (const auto found = queues_.find(device); found != queues_.end()) {
        return found->second;
    }
    std::erase_if(queues_, [](const auto& entry) { return entry.first.expired(); });
    return queues_[device] = std::make_shared<IoQueue>(timeout_);
}

} // namespace fivefold
