#include "core/service/sandbox/faulty_device.h"

#include "core/service/api/sets.h"

#include <filesystem>

namespace fivefold {

FaultyDevice::FaultyDevice(DevicePtr inner, Recorder& recorder)
    : ForwardingDevice(std::move(inner)), recorder_(recorder), key_(std::filesystem::path(info().path).filename()) {
    recorder_.amend([this](const Ledger& ledger) {
        if (const auto saved = ledger.unreadable.find(key_); saved != ledger.unreadable.end()) {
            unreadable_ = saved->second;
        }
    });
}

Status FaultyDevice::read(std::uint64_t offset, Bytes into) {
    std::unique_lock lock(mutex_);
    for (const Range& bad : unreadable_) {
        if (const Range hit = bad.within({offset, offset + into.size()}); !hit.empty()) {
            return fail(ErrorCode::Io,
                        Message::tr("Could not read {} at offset {}: a simulated bad sector.", info().path, hit.begin));
        }
    }
    lock.unlock();
    return inner().read(offset, into);
}

Status FaultyDevice::write(std::uint64_t offset, ConstBytes bytes) {
    const Range whole{offset, offset + bytes.size()};
    std::unique_lock lock(mutex_);
    const Range dropped = dropped_.within(whole);
    lock.unlock();
    mendSectors(whole);
    if (dropped.empty()) {
        return inner().write(offset, bytes);
    }
    FIVEFOLD_TRY(inner().write(offset, bytes.first(dropped.begin - offset)));
    return inner().write(dropped.end, bytes.subspan(dropped.end - offset));
}

Status FaultyDevice::zero(std::uint64_t offset, std::uint64_t length) {
    mendSectors({offset, offset + length});
    return inner().zero(offset, length);
}

void FaultyDevice::breakSectors(Range bytes) {
    const std::lock_guard lock(mutex_);
    addRange(unreadable_, bytes);
    save();
}

void FaultyDevice::mendSectors(Range bytes) {
    const std::lock_guard lock(mutex_);
    if (removeRange(unreadable_, bytes) > 0) {
        save();
    }
}

void FaultyDevice::dropWritesTo(Range bytes) {
    const std::lock_guard lock(mutex_);
    dropped_ = bytes;
}

void FaultyDevice::save() {
    recorder_.amend([this](Ledger& ledger) { ledger.unreadable[key_] = unreadable_; });
}

DeviceRegistry::Wrapper faultyDevicesOf(Recorder& recorder) {
    return [&recorder](DevicePtr device) { return std::make_shared<FaultyDevice>(std::move(device), recorder); };
}

} // namespace fivefold
