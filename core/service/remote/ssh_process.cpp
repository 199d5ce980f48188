#include "core/service/remote/ssh_process.h"

#include "core/service/remote/ssh_failure.h"
#include "core/service/system/programs.h"

#include <QProcessEnvironment>

#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <csignal>
#include <thread>

namespace fivefold {
namespace {

std::vector<std::string> sshArguments(const ServerAddress& address, bool mayAsk) {
    // Forwardings and commands that the user has set up for their own logins are not wanted here. Nor may this be the
    // master of a shared connection, since ending it would end their other sessions.
    std::vector<std::string> words{"ssh", "-T", "-x"};
    for (const char* option : {"ClearAllForwardings=yes", "RemoteCommand=none", "ControlMaster=no", "ConnectTimeout=15",
                               mayAsk ? "BatchMode=no" : "BatchMode=yes"}) {
        words.insert(words.end(), {"-o", option});
    }
    if (address.port != 0) {
        words.insert(words.end(), {"-p", std::to_string(address.port)});
    }
    words.insert(words.end(), {"--", ServerAddress{address.user, address.host}.name(), "fivefoldctl", "relay"});
    return words;
}

std::vector<std::string> sshEnvironment(const std::string& askpass) {
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    if (!askpass.empty()) {
        environment.insert("SSH_ASKPASS_REQUIRE", "force");
        // The desktop's own program may know the user's keyring.
        if (environment.value("SSH_ASKPASS").isEmpty()) {
            environment.insert("SSH_ASKPASS", QString::fromStdString(askpass));
            environment.insert("FIVEFOLD_ASKPASS", "1");
        }
    }
    std::vector<std::string> entries;
    for (const QString& entry : environment.toStringList()) {
        entries.push_back(entry.toStdString());
    }
    return entries;
}

std::vector<char*> pointersTo(std::vector<std::string>& words) {
    std::vector<char*> pointers(words.size() + 1);
    std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
    return pointers;
}

} // namespace

Result<std::unique_ptr<SshProcess>> SshProcess::start(const ServerAddress& address, const std::string& askpass) {
    const Result<std::string> program = findProgram("ssh");
    if (!program) {
        return fail(ErrorCode::NotFound, Message::tr("This computer has no ssh. Install the package openssh-client."));
    }
    std::array ends{-1, -1};
    Descriptor messages(::memfd_create("ssh-messages", MFD_CLOEXEC));
    if (!messages || ::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
        return failFromErrno(errno, Message::tr("start {}", *program));
    }
    Descriptor ours(ends[0]);
    const Descriptor theirs(ends[1]);

    // QProcess belongs to one thread, and here several write to ssh while another reads.
    posix_spawn_file_actions_t actions;
    ::posix_spawn_file_actions_init(&actions);
    ::posix_spawn_file_actions_adddup2(&actions, theirs.get(), STDIN_FILENO);
    ::posix_spawn_file_actions_adddup2(&actions, theirs.get(), STDOUT_FILENO);
    ::posix_spawn_file_actions_adddup2(&actions, messages.get(), STDERR_FILENO);
    ::posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
    // In a session of its own, ssh cannot wait for an answer on a terminal that nobody is watching.
    posix_spawnattr_t attributes;
    ::posix_spawnattr_init(&attributes);
    ::posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);
    std::vector<std::string> arguments = sshArguments(address, !askpass.empty());
    std::vector<std::string> environment = sshEnvironment(askpass);
    pid_t process = 0;
    const int number = ::posix_spawn(&process, program->c_str(), &actions, &attributes, pointersTo(arguments).data(),
                                     pointersTo(environment).data());
    ::posix_spawnattr_destroy(&attributes);
    ::posix_spawn_file_actions_destroy(&actions);
    if (number != 0) {
        return failFromErrno(number, Message::tr("start {}", *program));
    }
    return std::unique_ptr<SshProcess>(new SshProcess(address.name(), process, std::move(ours), std::move(messages)));
}

SshProcess::SshProcess(std::string server, pid_t process, Descriptor socket, Descriptor messages)
    : server_(std::move(server)), process_(process),
      stream_{Descriptor(::fcntl(socket.get(), F_DUPFD_CLOEXEC, 0)), std::move(socket)},
      messages_(std::move(messages)) {}

SshProcess::~SshProcess() {
    reap({});
}

int SshProcess::reap(std::chrono::milliseconds grace) {
    constexpr std::chrono::milliseconds kStep(10);
    if (process_ == 0) {
        return -1;
    }
    const auto hasEnded = [this] {
        siginfo_t info{};
        return ::waitid(P_PID, process_, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
    };
    for (; grace.count() > 0 && !hasEnded(); grace -= kStep) {
        std::this_thread::sleep_for(kStep);
    }
    // Its group also has any proxy, and any dialog that asks for a password.
    ::kill(-process_, SIGKILL);
    int status = -1;
    while (::waitpid(process_, &status, 0) < 0 && errno == EINTR) {
    }
    process_ = 0;
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

Error SshProcess::finish() {
    // ssh closes the stream a moment before it exits.
    const int status = reap(std::chrono::milliseconds(stream_.isStopped() ? 0 : 1000));
    std::string said(4096, '\0');
    const off_t start = std::max<off_t>(::lseek(messages_.get(), 0, SEEK_END) - std::ssize(said), 0);
    said.resize(std::max<ssize_t>(::pread(messages_.get(), said.data(), said.size(), start), 0));
    return explainSshFailure(server_, status, said);
}

} // namespace fivefold
