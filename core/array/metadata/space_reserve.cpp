#include "core/array/metadata/space_reserve.h"

namespace fivefold {
namespace {

constexpr Extent kReserve{kReserveOffset, kReserveBytes};

} // namespace

void SpaceReserve::take() {
    if (isHeld_) {
        return;
    }
    const AlignedBuffer zeros = AlignedBuffer::padded(std::vector<std::uint8_t>(kReserve.length));
    const ActiveSetPtr active = membership_.active();
    Transfers writes;
    for (const ActiveMember& member : active->members) {
        if (member.isAttached) {
            writes.write(member, kReserve.offset, zeros.bytes());
        }
    }
    io_.attempt(writes);
    isHeld_ = true;
    for (std::size_t at = 0; at < writes.size(); ++at) {
        const Status& result = writes.request(at).result;
        isHeld_ = isHeld_ && (result || result.error().code != ErrorCode::NoSpace);
    }
}

void SpaceReserve::release() {
    const ActiveSetPtr active = membership_.active();
    Transfers discards;
    for (const ActiveMember& member : active->members) {
        if (member.isAttached) {
            discards.discard(member, kReserve);
        }
    }
    io_.attempt(discards);
    // Some filesystems reuse freed space only once the change is durable.
    io_.flushAttached();
    isHeld_ = false;
}

void SpaceReserve::discard(Range stripes, Urgency urgency) const {
    FIVEFOLD_ASSERT(geometry_.allStripes().covers(stripes));
    // Little enough for a drive to finish well within the time-out.
    constexpr std::uint64_t kMostBytesAtOnce = 4ULL << 30;
    const Range bytes{geometry_.memberOffset(geometry_.blocksOf(stripes).begin),
                      geometry_.memberOffset(geometry_.blocksOf(stripes).end)};
    const ActiveSetPtr active = membership_.active();
    Transfers discards;
    for (const ActiveMember& member : active->members) {
        const bool mayStall = member.device->info().mayStall;
        const std::uint64_t step = mayStall ? kMostBytesAtOnce : bytes.size();
        const bool isWanted = member.isAttached && (urgency == Urgency::OutOfSpace || !mayStall);
        for (std::uint64_t offset = bytes.begin; offset < bytes.end && isWanted; offset += step) {
            discards.discard(member, {offset, std::min(step, bytes.end - offset)});
        }
    }
    io_.attempt(discards);
}

} // namespace fivefold
