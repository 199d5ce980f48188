#include "core/array/members/idle_probe.h"

#include "core/device/aligned_buffer.h"

namespace fivefold {

bool IdleProbe::probe() {
    constexpr std::chrono::seconds kInterval(10);
    const std::unique_lock held(mutex_, std::try_to_lock);
    if (!isNeeded_ || !held || monitor_.health().now() - lookedAt_ < kInterval) {
        return false;
    }
    lookedAt_ = monitor_.health().now();
    const ActiveSetPtr active = membership_.active();
    const auto hasMoved = [&](const ActiveMember& member) {
        const MemberCounters counters = monitor_.countersOf(member.role);
        const std::uint64_t bytes = counters.bytesRead + counters.bytesWritten;
        return std::exchange(bytesMoved_[member.role], bytes) != bytes;
    };
    const AlignedBuffer blocks(active->members.size() * kBlockSize);
    Transfers reads;
    bool isInUse = false;
    for (const ActiveMember& member : active->members) {
        if (hasMoved(member)) {
            isInUse = true;
        } else if (member.device->info().mayStall) {
            reads.read(member, 0, blocks.bytes().subspan(reads.size() * kBlockSize, kBlockSize));
        }
    }
    // The drives of an idle array may sleep.
    if (isInUse && reads.size() > 0) {
        reads.setOptions({.mostLate = reads.size(), .isPatient = true});
        io_.attempt(reads);
        for (std::size_t at = 0; at < reads.size(); ++at) {
            // So that this read does not pass for use, even if it is answered late.
            bytesMoved_[reads.member(at).role] += reads.request(at).result ? kBlockSize : 0;
        }
    }
    return true;
}

} // namespace fivefold
