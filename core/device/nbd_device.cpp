#include "core/device/nbd_device.h"

#include "core/device/transfer_errors.h"

#include <libnbd.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <thread>

namespace fivefold {
namespace {

using NbdHandle = std::unique_ptr<nbd_handle, decltype(&nbd_close)>;
using NbdDeadline = std::chrono::steady_clock::time_point;

/// False where the time is up or the connection has dropped.
bool pollNbd(nbd_handle* handle, NbdDeadline deadline) {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - std::chrono::steady_clock::now());
    const int waitMs = static_cast<int>(std::min<std::int64_t>(left.count(), 60'000));
    return waitMs > 0 && (nbd_poll(handle, waitMs) >= 0 || nbd_get_errno() == EINTR);
}

/// Without probes, a connection to a machine that has rebooted would never end. A Unix socket refuses these options.
void keepAlive(int socket) {
    const int isOn = 1;
    const int seconds = 30;
    ::setsockopt(socket, SOL_SOCKET, SO_KEEPALIVE, &isOn, sizeof isOn);
    ::setsockopt(socket, IPPROTO_TCP, TCP_KEEPIDLE, &seconds, sizeof seconds);
    ::setsockopt(socket, IPPROTO_TCP, TCP_KEEPINTVL, &seconds, sizeof seconds);
}

Message lastNbdError() {
    const char* error = nbd_get_error();
    return error != nullptr ? Message::plain(error) : Message::tr("the connection was closed");
}

class NbdDevice final : public Device {
public:
    NbdDevice(NbdHandle handle, DeviceInfo info, std::chrono::milliseconds timeout)
        : handle_(std::move(handle)), info_(std::move(info)), timeout_(timeout),
          canZero_(nbd_can_zero(handle_.get()) == 1), canTrim_(nbd_can_trim(handle_.get()) == 1),
          isWriteProtected_(nbd_is_read_only(handle_.get()) == 1 || nbd_can_flush(handle_.get()) != 1) {
        keepAlive(nbd_aio_get_fd(handle_.get()));
        if (const std::int64_t most = nbd_get_block_size(handle_.get(), LIBNBD_SIZE_MAXIMUM); most > 0) {
            mostBytes_ = std::min<std::uint64_t>(mostBytes_, most);
        }
    }

    ~NbdDevice() override {
        if (handle_) {
            nbd_aio_disconnect(handle_.get(), 0);
        }
    }

    [[nodiscard]] const DeviceInfo& info() const override { return info_; }

    Status read(std::uint64_t offset, Bytes into) override {
        return inPieces("read", offset, into.size(), [&](std::uint64_t at, std::uint64_t length) {
            return nbd_aio_pread(handle_.get(), into.data() + (at - offset), length, at, {}, 0);
        });
    }

    Status write(std::uint64_t offset, ConstBytes bytes) override {
        return inPieces("write", offset, bytes.size(), [&](std::uint64_t at, std::uint64_t length) {
            return nbd_aio_pwrite(handle_.get(), bytes.data() + (at - offset), length, at, {}, 0);
        });
    }

    Status flush() override {
        return request("flush", [&] { return nbd_aio_flush(handle_.get(), {}, 0); });
    }

    Status zero(std::uint64_t offset, std::uint64_t length) override {
        if (!canZero_) {
            return Device::zero(offset, length);
        }
        return inPieces("zero", offset, length, [&](std::uint64_t at, std::uint64_t piece) {
            return nbd_aio_zero(handle_.get(), piece, at, {}, 0);
        });
    }

    void discard(std::uint64_t offset, std::uint64_t length) override {
        if (canTrim_) {
            std::ignore = inPieces("trim", offset, length, [&](std::uint64_t at, std::uint64_t piece) {
                return nbd_aio_trim(handle_.get(), piece, at, {}, 0);
            });
        }
    }

    [[nodiscard]] bool isPresent() const override {
        const std::unique_lock lock(mutex_, std::try_to_lock);
        if (!lock || isGone_) {
            return !isGone_;
        }
        pollfd connection{.fd = nbd_aio_get_fd(handle_.get()), .events = POLLRDHUP};
        return ::poll(&connection, 1, 0) <= 0;
    }

    [[nodiscard]] bool isWriteProtected() const override { return isWriteProtected_; }
    [[nodiscard]] bool hasWriteInFlight() const override { return changeCount_ > 0; }

private:
    template <typename Send>
    Status inPieces(std::string_view verb, std::uint64_t offset, std::uint64_t length, Send send) {
        if (offset > info_.sizeBytes || length > info_.sizeBytes - offset) {
            return fail(ErrorCode::OutOfRange, Message::tr("Offset {} is past the end of {}.", offset, info_.path));
        }
        for (std::uint64_t done = 0; done < length; done += mostBytes_) {
            FIVEFOLD_TRY(request(verb, [&] { return send(offset + done, std::min(mostBytes_, length - done)); }));
        }
        return {};
    }

    template <typename Send>
    Status request(std::string_view verb, Send send) {
        const bool isChange = verb != "read" && verb != "flush";
        // One that waits for its turn may still land too.
        changeCount_ += isChange ? 1 : 0;
        Status status = requestInTurn(verb, isChange, send);
        changeCount_ -= isChange ? 1 : 0;
        return status;
    }

    template <typename Send>
    Status requestInTurn(std::string_view verb, bool isChange, Send send) {
        constexpr int kMostShortages = 20;
        const std::lock_guard lock(mutex_);
        if (isGone_) {
            return gone(Message::tr("is no longer connected"));
        }
        // Hanging up would not take a write back, and would hide when it lands. The caller has its own time-out.
        const NbdDeadline deadline = isChange ? NbdDeadline::max() : std::chrono::steady_clock::now() + timeout_;
        std::optional<int> answer = awaitAnswer(send(), deadline);
        // A flush is never repeated: the second could succeed although the first had dropped writes.
        for (int tries = 0; tries < kMostShortages && verb != "flush" && answer && isPassingShortage(*answer);
             ++tries) {
            std::this_thread::sleep_for(std::chrono::milliseconds(10));
            answer = awaitAnswer(send(), deadline);
        }
        if (answer == 0) {
            return {};
        }
        if (!answer || answer == ESHUTDOWN || nbd_aio_is_ready(handle_.get()) != 1) {
            return gone(answer ? Message::tr("closed the connection") : Message::tr("stopped answering"));
        }
        const Message looking =
            verb == "read" ? Message::tr("read {}", info_.path) : Message::tr("flush {}", info_.path);
        return failTransfer(*answer, isChange ? Message::tr("write {}", info_.path) : looking);
    }

    /// Zero or an error number. Unset where none came.
    std::optional<int> awaitAnswer(std::int64_t cookie, NbdDeadline deadline) {
        int outcome = cookie < 0 ? -1 : 0;
        while (outcome == 0 && (outcome = nbd_aio_command_completed(handle_.get(), cookie)) == 0) {
            if (!pollNbd(handle_.get(), deadline)) {
                return std::nullopt;
            }
        }
        const int number = nbd_get_errno();
        return outcome > 0 ? 0 : (number != 0 ? number : EIO);
    }

    /// Closing the handle also ends its use of the caller's buffer.
    Status gone(const Message& what) {
        isGone_ = true;
        handle_.reset();
        return fail(ErrorCode::Gone, Message::tr("The server of {} {}.", info_.path, what));
    }

    mutable std::mutex mutex_;
    NbdHandle handle_;
    DeviceInfo info_;
    std::chrono::milliseconds timeout_;
    bool canZero_;
    bool canTrim_;
    bool isWriteProtected_;
    std::uint64_t mostBytes_ = 16 << 20;
    std::atomic<bool> isGone_ = false;
    std::atomic<int> changeCount_ = 0;
};

} // namespace

bool isNbdUri(std::string_view path) {
    return std::ranges::any_of(std::array{"nbd://", "nbds://", "nbd+unix://", "nbds+unix://"},
                               [&](const char* scheme) { return path.starts_with(scheme); });
}

Result<DevicePtr> openNbdDevice(const std::string& uri, Access access, std::chrono::milliseconds timeout) {
    NbdHandle handle(nbd_create(), nbd_close);
    const NbdDeadline deadline = std::chrono::steady_clock::now() + timeout;
    // An encrypted connection names its certificates or its key file in the URI.
    if (!handle || nbd_set_uri_allow_local_file(handle.get(), true) != 0 ||
        nbd_aio_connect_uri(handle.get(), uri.c_str()) != 0) {
        return fail(ErrorCode::NotFound, Message::tr("Could not connect to {}: {}.", uri, lastNbdError()));
    }
    while (nbd_aio_is_connecting(handle.get()) == 1 && pollNbd(handle.get(), deadline)) {
    }
    if (nbd_aio_is_ready(handle.get()) != 1) {
        const bool isLate = nbd_aio_is_connecting(handle.get()) == 1;
        return fail(ErrorCode::Gone, Message::tr("Could not connect to {}: {}.", uri,
                                                 isLate ? Message::tr("it did not answer") : lastNbdError()));
    }
    if (access == Access::ReadWrite && nbd_is_read_only(handle.get()) == 1) {
        return fail(ErrorCode::Denied, Message::tr("{} is exported read-only.", uri));
    }
    if (access == Access::ReadWrite && nbd_can_flush(handle.get()) != 1) {
        return fail(ErrorCode::InvalidArgument, Message::tr("{} cannot flush, so no write to it would be safe.", uri));
    }
    DeviceInfo info{.path = uri,
                    .identity = uri,
                    .sizeBytes = static_cast<std::uint64_t>(nbd_get_size(handle.get())),
                    .mayStall = true};
    return std::make_shared<NbdDevice>(std::move(handle), std::move(info), timeout);
}

} // namespace fivefold
