#pragma once

#include <atomic>
#include <cstdint>
#include <memory>

namespace fivefold {

/// One source of writes to a Volume: an open file, a connection or a session. It is told of its own lost writes, and of
/// those whose writer has closed. It may outlive the Volume. Thread-safe.
class Writer {
public:
    Writer() = default;
    Writer(const Writer&) = delete;
    Writer& operator=(const Writer&) = delete;
    ~Writer() { close(); }

    /// It will flush no more, so what it loses is told to the next writer that does.
    void close() { cursor_->isClosed = true; }

    [[nodiscard]] bool hasWritten() const { return cursor_->lastWrite != 0; }
    /// Whether each of its writes is durable, or has been reported to it as lost.
    [[nodiscard]] bool isSynced() const { return !cursor_->isDirty && !cursor_->hasLost; }

private:
    friend class Volume;

    /// Changed under the Volume's lock, except for `isClosed`.
    struct Cursor {
        std::atomic<std::uint64_t> lastWrite = 0; ///< In the order of all the volume's writes.
        std::atomic<bool> isDirty = false;
        std::atomic<bool> hasLost = false;
        std::atomic<bool> isClosed = false;
    };
    std::shared_ptr<Cursor> cursor_ = std::make_shared<Cursor>();
};

} // namespace fivefold
