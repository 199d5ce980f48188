#include "core/service/remote/frame_stream.h"

#include "core/service/wire/channel.h"

#include <QtEndian>

#include <fcntl.h>
#include <poll.h>

namespace fivefold {
namespace {

constexpr const char* kRelayMark = "\nFivefold relay\n";
constexpr std::chrono::milliseconds kStreamPoll(100);

std::unexpected<Error> streamEnded() {
    return fail(ErrorCode::Gone, Message::tr("The connection was closed."));
}

bool becomesReady(int descriptor, short events) {
    pollfd entry{.fd = descriptor, .events = events};
    return ::poll(&entry, 1, static_cast<int>(kStreamPoll.count())) != 0;
}

} // namespace

FrameStream::FrameStream(Descriptor input, Descriptor output) : input_(std::move(input)), output_(std::move(output)) {
    for (const int descriptor : {input_.get(), output_.get()}) {
        ::fcntl(descriptor, F_SETFL, ::fcntl(descriptor, F_GETFL) | O_NONBLOCK);
    }
}

Status FrameStream::writeMark() {
    const std::lock_guard lock(writing_);
    return writeBytes(kRelayMark);
}

Status FrameStream::skipToMark(const Patience& waits) {
    constexpr std::size_t kMostSkipped = 1 << 16;
    for (std::string seen; !seen.ends_with(kRelayMark);) {
        if (seen.size() > kMostSkipped) {
            return fail(ErrorCode::InvalidArgument, Message::tr("Something other than Fivefold answered."));
        }
        seen.push_back(0);
        FIVEFOLD_TRY(readBytes({&seen.back(), 1}, waits));
    }
    return {};
}

Status FrameStream::write(std::string_view frame) {
    if (frame.size() > kMaxMessageBytes) {
        return fail(ErrorCode::InvalidArgument, Message::tr("A message may have at most {} bytes.", kMaxMessageBytes));
    }
    const auto length = qToLittleEndian(static_cast<std::uint32_t>(frame.size()));
    const std::lock_guard lock(writing_);
    return writeBytes(std::string(reinterpret_cast<const char*>(&length), sizeof length).append(frame));
}

Result<std::string> FrameStream::read(const Patience& waits) {
    std::array<char, 4> header{};
    FIVEFOLD_TRY(readBytes(header, waits));
    const auto length = qFromLittleEndian<std::uint32_t>(header.data());
    if (length > kMaxMessageBytes) {
        return fail(ErrorCode::InvalidArgument, Message::tr("A message may have at most {} bytes.", kMaxMessageBytes));
    }
    std::string frame(length, '\0');
    FIVEFOLD_TRY(readBytes(frame, waits));
    return frame;
}

Status FrameStream::writeBytes(std::string_view bytes) {
    while (!bytes.empty() && !isStopped_) {
        ssize_t written = ::send(output_.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
        if (written < 0 && errno == ENOTSOCK) {
            written = ::write(output_.get(), bytes.data(), bytes.size());
        }
        if (written >= 0) {
            bytes.remove_prefix(written);
        } else if (errno == EAGAIN || errno == EINTR) {
            becomesReady(output_.get(), POLLOUT);
        } else {
            break;
        }
    }
    return bytes.empty() ? Status() : streamEnded();
}

Status FrameStream::readBytes(std::span<char> into, const Patience& waits) {
    // The waits are counted, not timed, so that a pause of this process is not blamed on the other.
    for (std::chrono::milliseconds silence(0); !into.empty();) {
        if (isStopped_ || !waits(silence)) {
            return streamEnded();
        }
        const ssize_t received = ::read(input_.get(), into.data(), into.size());
        if (received > 0) {
            into = into.subspan(received);
            silence = {};
        } else if (received == 0 || (errno != EAGAIN && errno != EINTR)) {
            return streamEnded();
        } else if (!becomesReady(input_.get(), POLLIN)) {
            silence += kStreamPoll;
        }
    }
    return {};
}

} // namespace fivefold
