#include "core/service/open_array/volume.h"

#include <algorithm>
#include <numeric>

namespace fivefold {

Error writesLostError() {
    return {ErrorCode::WritesLost, Message::tr("Too many members were lost at once, and writes that had not been "
                                               "flushed went with them. Everything flushed before that is intact.")};
}

Volume::Volume(Array& array, const Geometry& geometry)
    : array_(array), sizeBytes_(geometry.volumeBytes()),
      stripeBytes_(std::uint64_t{geometry.chunkBytes} * geometry.groupSizes.front()) {}

std::uint64_t Volume::preferredIoBytes() const {
    return std::gcd(stripeBytes_, 1 << 20);
}

Status Volume::read(std::uint64_t offset, Bytes into) {
    const std::shared_lock lock(gate_);
    FIVEFOLD_TRY(array_.read(offset, into));
    bytesRead_ += into.size();
    return {};
}

Status Volume::salvage(std::uint64_t offset, Bytes into, std::vector<Range>& unchecked) {
    const std::shared_lock lock(gate_);
    FIVEFOLD_TRY(array_.salvage(offset, into, unchecked));
    bytesRead_ += into.size();
    return {};
}

Status Volume::write(Writer& writer, std::uint64_t offset, ConstBytes bytes) {
    FIVEFOLD_TRY(change(writer, [&] { return array_.write(offset, bytes); }));
    bytesWritten_ += bytes.size();
    return {};
}

Status Volume::trim(Writer& writer, std::uint64_t offset, std::uint64_t length) {
    return change(writer, [&] { return array_.trim(offset, length); });
}

Status Volume::change(Writer& writer, const std::function<Status()>& apply) {
    const std::shared_lock gate(gate_);
    while (true) {
        const std::uint64_t lossesBefore = array_.writeLossCount();
        FIVEFOLD_TRY(apply());
        const std::lock_guard lock(mutex_);
        noteLosses();
        // A loss meanwhile may have hit this write. It has not been acknowledged yet, so it is made again.
        if (lossCount_ == lossesBefore) {
            if (writer.isSynced()) {
                owed_.push_back(writer.cursor_);
            }
            writer.cursor_->isDirty = true;
            writer.cursor_->lastWrite = ++writeCount_;
            return {};
        }
    }
}

void Volume::noteLosses() {
    if (const std::uint64_t losses = array_.writeLossCount(); std::exchange(lossCount_, losses) != losses) {
        for (const auto& cursor : owed_) {
            cursor->hasLost = true;
            cursor->isDirty = false;
        }
    }
}

Status Volume::makeDurable(Status (Array::*how)()) {
    std::unique_lock lock(mutex_);
    const std::uint64_t covered = writeCount_;
    lock.unlock();
    Status status = (array_.*how)();
    lock.lock();
    noteLosses();
    for (const auto& cursor : owed_) {
        cursor->isDirty = cursor->isDirty && (!status || cursor->lastWrite > covered);
    }
    std::erase_if(owed_, [](const auto& cursor) { return !cursor->isDirty && !cursor->hasLost; });
    return status;
}

Status Volume::reportLosses(Writer& writer) {
    const std::lock_guard lock(mutex_);
    bool hasLost = false;
    for (const auto& cursor : owed_) {
        if (cursor == writer.cursor_ || cursor->isClosed) {
            hasLost |= cursor->hasLost.exchange(false);
        }
    }
    std::erase_if(owed_, [](const auto& cursor) { return !cursor->isDirty && !cursor->hasLost; });
    return hasLost ? std::unexpected(writesLostError()) : Status();
}

Status Volume::flush(Writer& writer) {
    FIVEFOLD_TRY(makeDurable(&Array::flush));
    return reportLosses(writer);
}

Status Volume::sync(Writer& writer) {
    FIVEFOLD_TRY(makeDurable(&Array::sync));
    return reportLosses(writer);
}

void Volume::flushQuietly() {
    std::ignore = makeDurable(&Array::flush);
}

void Volume::syncQuietly() {
    std::ignore = makeDurable(&Array::sync);
}

bool Volume::hasUnflushedWrites() {
    const std::lock_guard lock(mutex_);
    noteLosses();
    return std::ranges::any_of(owed_, [](const auto& cursor) { return cursor->isDirty.load(); });
}

} // namespace fivefold
