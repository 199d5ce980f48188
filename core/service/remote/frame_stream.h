#pragma once

#include "core/device/descriptor.h"
#include "core/device/error.h"

#include <atomic>
#include <chrono>
#include <functional>
#include <mutex>
#include <span>

namespace fivefold {

/// Messages over two pipes or sockets, each a 32-bit little-endian length and that many bytes. One thread may read,
/// while any number write or call stop(). Whatever ends the stream gives Gone.
class FrameStream {
public:
    /// Asked several times a second while a read waits, with how long nothing has come. False ends the read.
    using Patience = std::function<bool(std::chrono::milliseconds silence)>;

    FrameStream(Descriptor input, Descriptor output);

    /// A login script may print before our program starts, so a mark shows where the frames begin.
    Status writeMark();
    Status skipToMark(const Patience& waits);

    Status write(std::string_view frame);
    Result<std::string> read(const Patience& waits);
    /// Ends the reads and writes that wait, and all later ones.
    void stop() { isStopped_ = true; }
    [[nodiscard]] bool isStopped() const { return isStopped_; }

private:
    Status writeBytes(std::string_view bytes);
    Status readBytes(std::span<char> into, const Patience& waits);

    Descriptor input_;
    Descriptor output_;
    std::mutex writing_;
    std::atomic<bool> isStopped_ = false;
};

} // namespace fivefold
