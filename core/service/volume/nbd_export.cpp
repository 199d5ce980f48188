#include "core/service/volume/nbd_export.h"

#include "core/service/system/paths.h"
#include "core/service/system/programs.h"
#include "core/service/wire/channel.h"

#include <QProcess>
#include <QTemporaryDir>

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/un.h>

#include <array>
#include <csignal>

namespace fivefold {
namespace {

/// Clears away the socket of a server that was killed, and nothing else.
Status freeSocketPath(const std::string& socket) {
    if (socket.size() >= sizeof sockaddr_un::sun_path) {
        return fail(ErrorCode::InvalidArgument, Message::tr("The path of a socket has at most 107 bytes."));
    }
    if (std::error_code ignored; std::filesystem::is_socket(socket, ignored)) {
        if (const Result<Channel> live = Channel::connect(socket); !live && live.error().code == ErrorCode::NotFound) {
            ::unlink(socket.c_str());
        }
    }
    return pathExists(socket) ? fail(ErrorCode::Occupied, Message::tr("{} exists already.", socket)) : Status();
}

/// Has the kernel kill this process when the pipe's other end closes. With --exit-with-parent, nbdkit would outlive a
/// killed owner for as long as a client stays, and keep the socket from the next.
void dieWithPipe(int readEnd) {
    ::fcntl(readEnd, F_SETFD, 0);
    ::fcntl(readEnd, F_SETOWN, ::getpid());
    ::fcntl(readEnd, F_SETSIG, SIGKILL);
    ::fcntl(readEnd, F_SETFL, O_ASYNC);
}

} // namespace

Result<std::unique_ptr<NbdExport>> NbdExport::start(const std::string& file, const std::string& socket, bool readOnly,
                                                    std::uint64_t preferredBytes, Reporter report) {
    // A connection is told of its own lost writes, so clients must not count on a flush over another one.
    // The filter's dirty tracking is off, or it would skip a flush that follows another connection's.
    // nbdkit's buffers are not aligned, and the kernel would cut a longer write from one in the middle of a sector.
    std::vector<std::string> arguments{"--foreground",
                                       "--unix",
                                       socket,
                                       "--filter=multi-conn",
                                       "--filter=blocksize-policy",
                                       "--filter=blocksize",
                                       "file",
                                       "file=" + file,
                                       "multi-conn-mode=disable",
                                       "multi-conn-track-dirty=off",
                                       "maxdata=512K",
                                       "blocksize-preferred=" + std::to_string(preferredBytes)};
    if (readOnly) {
        arguments.insert(arguments.begin(), "--readonly");
    }
    std::unique_ptr<NbdExport> server(new NbdExport(socket, std::move(arguments), std::move(report)));
    std::promise<Status> promise;
    std::future<Status> started = promise.get_future();
    server->supervisor_ =
        std::thread([&self = *server, promise = std::move(promise)]() mutable { self.supervise(promise); });
    FIVEFOLD_TRY(started.get());
    return server;
}

void NbdExport::supervise(std::promise<Status>& started) {
    if (const Status first = runServer([&] { started.set_value({}); }); !first) {
        started.set_value(first);
        return;
    }
    const auto onRestart = [this] {
        setProblem({});
        report_(Message::tr("nbdkit ended, and was started again. Its clients must connect anew to {}.", socket_));
    };
    for (int pauseTenths = 1; !isStopping_;) {
        const Status served = runServer(onRestart);
        if (!served) {
            const Message problem = Message::tr(
                "nbdkit ended, and the NBD export is down until it can be started again. {}", served.error().message);
            if (setProblem(problem)) {
                report_(problem);
            }
        }
        pauseTenths = served ? 1 : std::min(2 * pauseTenths, 50);
        for (int paused = 0; paused < pauseTenths && !isStopping_; ++paused) {
            std::this_thread::sleep_for(std::chrono::milliseconds(100));
        }
    }
}

/// Returns when nbdkit has ended. Fails only where it never listened.
Status NbdExport::runServer(const std::function<void()>& onListening) {
    const Result<std::string> nbdkit = findProgram("nbdkit");
    if (!nbdkit) {
        return fail(ErrorCode::NotFound, Message::tr("An NBD export needs nbdkit, which is not installed."));
    }
    FIVEFOLD_TRY(freeSocketPath(socket_));
    // nbdkit writes its pid file once it listens.
    const QTemporaryDir scratch;
    const QString pidFile = scratch.filePath("pid");
    QStringList words{"--pidfile", pidFile};
    std::ranges::transform(arguments_, std::back_inserter(words), QString::fromStdString);
    std::array<int, 2> ends{};
    if (::pipe2(ends.data(), O_CLOEXEC) != 0) {
        return failFromErrno(errno, Message::tr("start nbdkit"));
    }
    const Descriptor childsEnd(ends[0]);
    const Descriptor lifeline(ends[1]);
    QProcess process;
    process.setProcessChannelMode(QProcess::ForwardedErrorChannel);
    // A group of its own, so that Ctrl-C reaches only the owner, which takes things down in order.
    process.setChildProcessModifier([&] {
        ::setpgid(0, 0);
        dieWithPipe(childsEnd.get());
    });
    process.start(QString::fromStdString(*nbdkit), words);
    const auto isRunning = [&](int waitMs) {
        return !process.waitForFinished(waitMs) && process.state() != QProcess::NotRunning;
    };
    for (int waited = 0; waited < 1000 && !QFile::exists(pidFile) && isRunning(10); ++waited) {
    }
    const bool hasStarted = QFile::exists(pidFile) && ::chmod(socket_.c_str(), 0600) == 0;
    QDir(scratch.path()).removeRecursively();
    if (hasStarted) {
        process_ = static_cast<int>(process.processId());
        onListening();
    }
    while (hasStarted && !isStopping_ && isRunning(100)) {
        setProblem(
            pathExists(socket_)
                ? ""
                : Message::tr(
                      "The NBD socket {} was removed, so no new client can connect. End nbdkit to have it made again.",
                      socket_));
    }
    process_ = 0;
    process.terminate();
    // It would wait for ever for a client that stays connected.
    if (isRunning(2000)) {
        process.kill();
        process.waitForFinished();
    }
    if (!hasStarted) {
        return fail(ErrorCode::InvalidArgument, Message::tr("nbdkit could not listen on {}.", socket_));
    }
    std::ignore = freeSocketPath(socket_);
    return {};
}

bool NbdExport::setProblem(const Message& problem) {
    const std::lock_guard lock(mutex_);
    return std::exchange(problem_, problem) != problem;
}

Message NbdExport::problem() const {
    const std::lock_guard lock(mutex_);
    return problem_;
}

NbdExport::~NbdExport() {
    isStopping_ = true;
    supervisor_.join();
}

} // namespace fivefold
