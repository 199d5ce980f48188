#include "core/service/system/child_process.h"

#include "core/device/descriptor.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/mount.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <future>

namespace fivefold {
namespace {

/// In the child, signals are blocked, `kept` is descriptor 0, and no other is open.
pid_t forkBare(int kept) {
    const long limit = ::sysconf(_SC_OPEN_MAX);
    const pid_t child = ::fork();
    if (child == 0) {
        sigset_t all;
        ::sigfillset(&all);
        ::sigprocmask(SIG_SETMASK, &all, nullptr);
        ::dup2(kept, 0);
        if (::close_range(1, ~0U, 0) != 0) {
            for (int number = 1; number < limit; ++number) {
                ::close(number);
            }
        }
    }
    return child;
}

void reapChild(pid_t child) {
    while (::waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
    }
}

/// Descriptor 0 is the parent's pidfd.
[[noreturn]] void guardExit(const char* mountPoint, const char* abortFile) {
    ::prctl(PR_SET_NAME, "fivefold-guard");
    ::prctl(PR_SET_PDEATHSIG, SIGRTMIN);
    pollfd parent{.fd = 0, .events = POLLIN};
    if (::poll(&parent, 1, 0) == 0) {
        sigset_t death;
        ::sigemptyset(&death);
        ::sigaddset(&death, SIGRTMIN);
        while (::sigwaitinfo(&death, nullptr) < 0) {
        }
    }
    // While the parent lingers it holds the array's lock, so the mount is still its own.
    if (::poll(&parent, 1, 1000) == 0 && ::write(::open(abortFile, O_WRONLY), "1", 1) != 1) {
        ::umount2(mountPoint, MNT_FORCE | UMOUNT_NOFOLLOW);
    }
    ::_exit(0);
}

} // namespace

bool runInChild(const std::function<void()>& work, std::span<std::byte> result, const GivesUp& givesUp) {
    std::array<int, 2> ends{};
    if (::pipe2(ends.data(), O_CLOEXEC) != 0) {
        return false;
    }
    const Descriptor answers(ends[0]);
    const pid_t child = forkBare(ends[1]);
    if (child == 0) {
        work();
        ::_exit(::write(0, result.data(), result.size()) == std::ssize(result) ? 0 : 1);
    }
    ::close(ends[1]);
    if (child < 0) {
        return false;
    }
    for (pollfd answer{.fd = answers.get(), .events = POLLIN}; ::poll(&answer, 1, 100) <= 0;) {
        if (givesUp && givesUp()) {
            ::kill(child, SIGKILL);
            std::thread(reapChild, child).detach();
            return false;
        }
    }
    const bool isWhole = ::read(answers.get(), result.data(), result.size()) == std::ssize(result);
    reapChild(child);
    return isWhole;
}

ExitGuard::ExitGuard(const std::string& mountPoint, const std::string& deviceNumber) {
    const std::string abortFile =
        "/sys/fs/fuse/connections/" + deviceNumber.substr(deviceNumber.find(':') + 1) + "/abort";
    std::promise<pid_t> promise;
    std::future<pid_t> started = promise.get_future();
    parent_ = std::thread([mountPoint, abortFile, promise = std::move(promise)]() mutable {
        const Descriptor self(static_cast<int>(::syscall(SYS_pidfd_open, ::getpid(), 0)));
        const pid_t child = self ? forkBare(self.get()) : -1;
        if (child == 0) {
            guardExit(mountPoint.c_str(), abortFile.c_str());
        }
        promise.set_value(child);
        // It is left unreaped, so that its number stays its own until the destructor has used it.
        for (siginfo_t end{}; child > 0 && ::waitid(P_PID, child, &end, WEXITED | WNOWAIT) != 0 && errno == EINTR;) {
        }
    });
    child_ = started.get();
}

ExitGuard::~ExitGuard() {
    if (child_ > 0) {
        ::kill(child_, SIGKILL);
    }
    parent_.join();
    if (child_ > 0) {
        reapChild(child_);
    }
}

} // namespace fivefold
