#pragma once

#include <sys/types.h>

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <thread>

// A process that is killed while one of its threads waits on its own volume can never exit: that thread keeps /dev/fuse
// open, and nobody is left to answer. So whatever may wait on the volume runs in a child, which holds none of our
// descriptors.
namespace fivefold {

/// Asked while a child runs. True abandons it.
using GivesUp = std::function<bool()>;

/// `work` runs in a fork of this process, so it may only make system calls. It fills `result`, which is copied back.
/// False where the child could not start, died, or was abandoned.
bool runInChild(const std::function<void()>& work, std::span<std::byte> result, const GivesUp& givesUp);

template <typename Work, typename T = std::invoke_result_t<Work>>
    requires std::is_trivially_copyable_v<T>
std::optional<T> inChild(const Work& work, const GivesUp& givesUp = {}) {
    T value{};
    const bool isDone = runInChild([&] { value = work(); }, std::as_writable_bytes(std::span(&value, 1)), givesUp);
    return isDone ? std::optional(value) : std::nullopt;
}

/// The net under that rule, for a path that leads onto the volume unforeseen. It is a child that outlives this process,
/// and aborts the FUSE connection if this process was killed and cannot exit.
class ExitGuard {
public:
    /// `deviceNumber` is the mount's, such as "0:47".
    ExitGuard(const std::string& mountPoint, const std::string& deviceNumber);
    ~ExitGuard();

private:
    pid_t child_ = -1;
    std::thread parent_; ///< The kernel signals the child when this thread dies, even while another one hangs.
};

} // namespace fivefold
