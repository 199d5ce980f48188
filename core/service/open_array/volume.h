#pragma once

#include "core/array/array.h"
#include "core/service/open_array/writer.h"

#include <functional>
#include <mutex>
#include <shared_mutex>

namespace fivefold {

/// The way to an array's data for all of its users. It knows whose writes are not yet durable. Thread-safe.
class Volume {
public:
    explicit Volume(Array& array) : Volume(array, array.status().geometry) {}

    [[nodiscard]] std::uint64_t sizeBytes() const { return sizeBytes_; }
    /// Of the members that the array was created with.
    [[nodiscard]] std::uint64_t stripeBytes() const { return stripeBytes_; }
    /// For FUSE and NBD, which take only a power of two, and requests of a mebibyte at most. It divides a stripe.
    [[nodiscard]] std::uint64_t preferredIoBytes() const;
    void noteGrowth() { sizeBytes_ = array_.status().geometry.volumeBytes(); }
    /// By all of its users, since the array was opened.
    [[nodiscard]] std::uint64_t bytesRead() const { return bytesRead_; }
    [[nodiscard]] std::uint64_t bytesWritten() const { return bytesWritten_; }
    [[nodiscard]] bool takesWrites() const { return array_.status().readOnlyReason.empty(); }

    Status read(std::uint64_t offset, Bytes into);
    Status salvage(std::uint64_t offset, Bytes into, std::vector<Range>& unchecked);
    Status write(Writer& writer, std::uint64_t offset, ConstBytes bytes);
    Status trim(Writer& writer, std::uint64_t offset, std::uint64_t length);
    /// Makes everyone's writes durable. Fails with WritesLost, once, where this writer or a closed one has lost any.
    Status flush(Writer& writer);
    /// Also empties the journal.
    Status sync(Writer& writer);
    /// For housekeeping. These two leave the news of lost writes for their writers.
    void flushQuietly();
    void syncQuietly();
    [[nodiscard]] bool hasUnflushedWrites();

    /// Keeps every user out, while the holder works on the array itself.
    [[nodiscard]] std::unique_lock<std::shared_mutex> exclude() { return std::unique_lock(gate_); }

private:
    Volume(Array& array, const Geometry& geometry);
    Status change(Writer& writer, const std::function<Status()>& apply);
    Status makeDurable(Status (Array::*how)());
    Status reportLosses(Writer& writer);
    void noteLosses();

    Array& array_;
    std::atomic<std::uint64_t> sizeBytes_;
    std::uint64_t stripeBytes_;
    std::atomic<std::uint64_t> bytesRead_ = 0;
    std::atomic<std::uint64_t> bytesWritten_ = 0;
    std::shared_mutex gate_;

    std::mutex mutex_;                                  ///< For the rest. Never held while the array works.
    std::vector<std::shared_ptr<Writer::Cursor>> owed_; ///< Writers with unflushed writes or an unreported loss.
    std::uint64_t writeCount_ = 0;
    std::uint64_t lossCount_ = 0; ///< The array's, as of the last noteLosses().
};

/// What a writer is told.
Error writesLostError();

} // namespace fivefold
