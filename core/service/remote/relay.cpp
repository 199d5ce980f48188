#include "core/service/remote/relay.h"

#include "core/service/api/results.h"
#include "core/service/machine/transport.h"
#include "core/service/remote/relay_messages.h"
#include "core/service/system/periodic.h"
#include "core/service/system/signals.h"

#include <future>
#include <list>

namespace fivefold {
namespace {

/// Thread-safe.
class RelayedMachine {
public:
    Result<ByteVector> answer(const AskMachine& question) {
        return std::visit([this](const auto& request) { return encoded(machine_->call(request)); }, question.request);
    }

    Result<ByteVector> answer(const HoldArray& question) {
        Result<std::unique_ptr<CommandRunner>> opened = machine_->openArray(question.array);
        FIVEFOLD_TRY(opened);
        const std::lock_guard lock(mutex_);
        arrays_[++lastHandle_] = std::move(*opened);
        return wire::toBody(lastHandle_);
    }

    Result<ByteVector> answer(const AskArray& question) {
        std::unique_lock lock(mutex_);
        const auto found = arrays_.find(question.handle);
        if (found == arrays_.end()) {
            return fail(ErrorCode::NotFound, Message::tr("The array is not open."));
        }
        const std::shared_ptr<CommandRunner> array = found->second;
        lock.unlock();
        return encoded(array->execute(question.command));
    }

    Result<ByteVector> answer(const ReleaseArray& question) {
        std::unique_lock lock(mutex_);
        const auto closing = arrays_.extract(question.handle);
        // Closing can wait on the members, and must not hold up the other arrays.
        lock.unlock();
        return wire::toBody(Done());
    }

    /// Side by side, since one whose volume is in use stays open until that ends.
    void closeAll() {
        std::vector<std::jthread> closing;
        closing.reserve(arrays_.size());
        for (auto& entry : arrays_) {
            closing.emplace_back([&entry] { entry.second.reset(); });
        }
    }

private:
    template <typename T>
    static Result<ByteVector> encoded(Result<T> reply) {
        return mapped(std::move(reply), [](const T& value) { return wire::toBody(value); });
    }

    std::shared_ptr<Transport> machine_ = localTransport();
    std::mutex mutex_;
    std::map<std::int64_t, std::shared_ptr<CommandRunner>> arrays_;
    std::int64_t lastHandle_ = 0;
};

void answerFrame(RelayedMachine& machine, FrameStream& stream, const RelayFrame& frame) {
    Result<ByteVector> body = andThen(wire::fromBody<RelayQuestion>(frame.body), [&](const RelayQuestion& question) {
        return std::visit([&](const auto& given) { return machine.answer(given); }, question);
    });
    const Status sent = andThen(std::move(body), [&](ByteVector bytes) {
        return stream.write(wire::toBytes(RelayFrame{frame.id, std::move(bytes)}));
    });
    if (!sent) {
        // Where this fails too, the window has gone.
        std::ignore = stream.write(wire::toBytes(RelayFrame{.id = frame.id, .error = sent.error()}));
    }
}

} // namespace

void runRelay(FrameStream& stream) {
    using namespace std::chrono_literals;
    if (!stream.writeMark() ||
        !stream.write(wire::toBytes(RelayGreeting{.homeFolder = localTransport()->homeFolder()}))) {
        return;
    }
    RelayedMachine machine;
    std::list<std::future<void>> running;
    const Periodic heartbeat(1s, [&] { std::ignore = stream.write(wire::toBytes(RelayFrame())); });
    while (const Result<std::string> bytes = stream.read([](auto /*silence*/) { return signalsCaught() == 0; })) {
        std::optional<RelayFrame> frame = wire::fromBytes<RelayFrame>(*bytes);
        if (!frame) {
            break;
        }
        running.remove_if([](const std::future<void>& task) { return task.wait_for(0s) == std::future_status::ready; });
        running.push_back(
            std::async(std::launch::async, answerFrame, std::ref(machine), std::ref(stream), std::move(*frame)));
    }
    stream.stop();
    running.clear();
    machine.closeAll();
}

} // namespace fivefold
