#include "core/service/volume/sleep_lock.h"

#include "core/service/system/paths.h"
#include "core/service/volume/volume_users.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <sys/ptrace.h>
#include <systemd/sd-bus.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <filesystem>
#include <future>
#include <memory>
#include <optional>

namespace fivefold {
namespace {

constexpr const char* kLogind = "org.freedesktop.login1";
constexpr const char* kLogindPath = "/org/freedesktop/login1";
constexpr const char* kLogindManager = "org.freedesktop.login1.Manager";

/// Stops a process as a debugger would. Unlike SIGSTOP, its parent does not notice, and it ends when the calling thread
/// does, even if we are killed. Threads that are stopped already refuse.
void holdProcess(int process) {
    // One that delays the sleep itself, such as a screen locker, has work to finish.
    const auto isInhibitor = [](const std::string& path) { return path.starts_with("/run/systemd/inhibit/"); };
    if (process == 1 || std::ranges::any_of(openPathsOf(process), isInhibitor)) {
        return;
    }
    for (const std::filesystem::path task : entriesOf(fmt::format("/proc/{}/task", process))) {
        const auto thread = static_cast<pid_t>(std::strtol(task.filename().c_str(), nullptr, 10));
        if (::ptrace(PTRACE_SEIZE, thread, nullptr, nullptr) == 0) {
            ::ptrace(PTRACE_INTERRUPT, thread, nullptr, nullptr);
        }
    }
}

/// Keeps the volume's users stopped for as long as it lives. The constructor returns once the volume is quiet.
class QuietVolume {
public:
    explicit QuietVolume(const SleepLock::Hooks& hooks)
        : tracer_([this, &hooks] {
              makeQuiet(hooks);
              isQuiet_.set_value();
              // The limit is in case logind never says that the sleep is over. This clock stands still during one.
              const auto limit = std::chrono::steady_clock::now() + std::chrono::minutes(2);
              const std::future<void> over = isOver_.get_future();
              // A script may start another writer at any moment until the kernel freezes it.
              while (over.wait_for(std::chrono::milliseconds(50)) == std::future_status::timeout &&
                     std::chrono::steady_clock::now() < limit) {
                  std::ranges::for_each(hooks.users(), holdProcess);
              }
          }) {
        whenQuiet_.wait();
    }

    ~QuietVolume() {
        isOver_.set_value();
        tracer_.join();
    }

private:
    static void makeQuiet(const SleepLock::Hooks& hooks) {
        // logind waits five seconds by default.
        const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(4);
        std::uint64_t before = 0;
        do {
            before = hooks.requestCount();
            std::ranges::for_each(hooks.users(), holdProcess);
            std::this_thread::sleep_for(std::chrono::milliseconds(250));
        } while (hooks.requestCount() != before && std::chrono::steady_clock::now() < deadline);
        hooks.sync();
    }

    std::promise<void> isQuiet_;
    std::future<void> whenQuiet_ = isQuiet_.get_future();
    std::promise<void> isOver_;
    std::thread tracer_;
};

Descriptor takeDelayLock(sd_bus* bus) {
    sd_bus_message* reply = nullptr;
    int lock = -1;
    if (sd_bus_call_method(bus, kLogind, kLogindPath, kLogindManager, "Inhibit", nullptr, &reply, "ssss", "sleep",
                           "Fivefold", "The volume's users must be paused first", "delay") >= 0) {
        sd_bus_message_read(reply, "h", &lock);
    }
    Descriptor kept(::fcntl(lock, F_DUPFD_CLOEXEC, 3));
    sd_bus_message_unref(reply);
    return kept;
}

int onPrepareForSleep(sd_bus_message* message, void* isSleeping, sd_bus_error* /*error*/) {
    sd_bus_message_read(message, "b", isSleeping);
    return 0;
}

} // namespace

SleepLock::SleepLock(Hooks hooks)
    : hooks_(std::move(hooks)), stop_(::eventfd(0, EFD_CLOEXEC)), thread_([this] {
          // The bus may start after us, or be restarted.
          pollfd stop{.fd = stop_.get(), .events = POLLIN};
          do {
              watchLogind();
          } while (stop_ && ::poll(&stop, 1, 5000) <= 0);
      }) {}

SleepLock::~SleepLock() {
    ::eventfd_write(stop_.get(), 1);
    thread_.join();
}

/// Returns on a stop, or when the bus or the lock cannot be had.
void SleepLock::watchLogind() {
    sd_bus* opened = nullptr;
    if (!stop_ || sd_bus_open_system(&opened) < 0) {
        return;
    }
    const std::unique_ptr<sd_bus, decltype(&sd_bus_close_unref)> bus(opened, sd_bus_close_unref);
    sd_bus_set_method_call_timeout(opened, 3'000'000);
    int isSleeping = 0;
    if (sd_bus_match_signal(opened, nullptr, kLogind, kLogindPath, kLogindManager, "PrepareForSleep", onPrepareForSleep,
                            &isSleeping) < 0) {
        return;
    }
    std::optional<QuietVolume> quiet;
    for (Descriptor lock = takeDelayLock(opened); lock || quiet;) {
        const int processed = sd_bus_process(opened, nullptr);
        if (isSleeping != 0 && !quiet) {
            quiet.emplace(hooks_);
            lock = Descriptor();
        } else if (isSleeping == 0 && quiet) {
            quiet.reset();
            lock = takeDelayLock(opened);
        }
        std::array<pollfd, 2> waits{
            {{.fd = stop_.get(), .events = POLLIN},
             {.fd = sd_bus_get_fd(opened), .events = static_cast<short>(sd_bus_get_events(opened))}}};
        if (processed < 0 ||
            (::poll(waits.data(), waits.size(), processed > 0 ? 0 : -1) > 0 && waits[0].revents != 0)) {
            return;
        }
    }
}

} // namespace fivefold
