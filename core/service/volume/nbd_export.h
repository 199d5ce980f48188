#pragma once

#include "core/device/error.h"

#include <atomic>
#include <functional>
#include <future>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

namespace fivefold {

/// nbdkit, serving a file on a Unix socket that only this user can reach. It is started again if it ends.
/// Destroying it stops the server. Thread-safe.
class NbdExport {
public:
    /// Hears, on a thread of the export's, that nbdkit has ended and what came of that.
    using Reporter = std::function<void(const Message&)>;

    static Result<std::unique_ptr<NbdExport>> start(const std::string& file, const std::string& socket, bool readOnly,
                                                    std::uint64_t preferredBytes, Reporter report);
    ~NbdExport();

    /// Zero while nbdkit is not running.
    [[nodiscard]] int process() const { return process_; }
    /// Empty while clients can connect.
    [[nodiscard]] Message problem() const;

private:
    NbdExport(std::string socket, std::vector<std::string> arguments, Reporter report)
        : socket_(std::move(socket)), arguments_(std::move(arguments)), report_(std::move(report)) {}
    void supervise(std::promise<Status>& started);
    Status runServer(const std::function<void()>& onListening);
    /// Whether that changed it.
    bool setProblem(const Message& problem);

    const std::string socket_;
    const std::vector<std::string> arguments_;
    const Reporter report_;
    std::atomic<bool> isStopping_ = false;
    std::atomic<int> process_ = 0;
    mutable std::mutex mutex_;
    Message problem_;
    std::thread supervisor_; ///< nbdkit may end when the thread that started it does.
};

} // namespace fivefold
