#include "core/service/owner/volume.h"

namespace fivefold {

Status Volume::read(std::uint64_t offset, Bytes into) {
    const std::shared_lock lock(gate_);
    return array_.read(offset, into);
}

Status Volume::write(std::uint64_t offset, ConstBytes bytes) {
    const std::shared_lock lock(gate_);
    return array_.write(offset, bytes);
}

Status Volume::trim(std::uint64_t offset, std::uint64_t length) {
    const std::shared_lock lock(gate_);
    return array_.trim(offset, length);
}

Status Volume::flush() {
    FIVEFOLD_TRY(array_.flush());
    if (const std::uint64_t losses = array_.writeLossCount(); toldLosses_.exchange(losses) != losses) {
        return fail(ErrorCode::WritesLost, "Too many members were lost at once, and writes that had not been flushed "
                                           "went with them. Everything flushed before that is intact.");
    }
    return {};
}

Status Volume::sync() {
    FIVEFOLD_TRY(flush());
    return array_.sync();
}

void Volume::syncQuietly() {
    std::ignore = array_.sync();
}

} // namespace fivefold
