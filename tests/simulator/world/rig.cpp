#include "tests/simulator/world/rig.h"

#include "core/array/types/rounding.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>

namespace fivefold::test {

Rig::Rig(Geometry geometry, std::uint64_t seed, Safeguards safeguards)
    : geometry_(std::move(geometry)), driveBytes_(geometry_.imageBytes()), safeguards_(safeguards), random_(seed) {}

Rig::~Rig() {
    damageHandler = nullptr;
    noticeHandler = nullptr;
    for (const Bay& each : bays_) {
        each.drive->landLateWrite(); // It holds its own drive.
    }
}

std::vector<std::uint8_t> Rig::noise(std::size_t length) {
    std::vector<std::uint8_t> bytes(length);
    std::uint64_t state = random_() | 1;
    for (std::size_t at = 0; at < length; at += sizeof state) {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        const std::uint64_t word = state * 0x2545F4914F6CDD1DULL;
        std::memcpy(&bytes[at], &word, std::min(sizeof word, length - at));
    }
    return bytes;
}

Bay& Rig::addBay() {
    Bay& added = bays_.emplace_back(
        std::make_shared<SimulatedDrive>(fmt::format("drive{}", bays_.size()), driveBytes_, power_, random_()));
    added.drive->setFaults({.isFull = isDiskFull_});
    if (areDrivesTimed) {
        added.drive->setSleeper([clock = clock_](std::chrono::milliseconds time) { clock->sleep(time); });
    }
    return added;
}

Bay& Rig::bay(const std::string& name) {
    return *std::ranges::find(bays_, name, &Bay::name);
}

Bay* Rig::bayOf(Role role) {
    const ArrayStatus status = array_->status();
    const std::string& name = status.members[role.index(status.geometry.dataCount())].path;
    return name.empty() ? nullptr : &bay(name);
}

Devices Rig::pluggedDevices() const {
    Devices devices;
    for (const Bay& each : bays_) {
        if (each.isPlugged) {
            devices.push_back(each.drive->open());
        }
    }
    return devices;
}

void Rig::unplug(Bay& bay) {
    bay.isPlugged = false;
    bay.drive->losePower();
}

void Rig::reuse(Bay& bay) {
    std::vector<std::uint8_t> start(kBlockSize);
    if (oneIn(2)) {
        // The header of a swap area: its version, its last page, and its magic at the end of the first page.
        start[1024] = 1;
        start[1029] = 1;
        std::ranges::copy(std::string_view("SWAPSPACE2"), start.end() - 10);
    } else {
        // A DOS table with one Linux partition, of 2,048 sectors from sector 2,048.
        start[446 + 4] = 0x83;
        start[446 + 9] = start[446 + 13] = 8;
        start[510] = 0x55;
        start[511] = 0xAA;
    }
    // Some tools clear the whole first MiB, and others leave the second label.
    start.resize(oneIn(2) ? kBlockSize : 256 << 10);
    bay.drive->overwrite(0, start);
    bay.drive->overwrite(geometry_.dataOffset(), noise(2 * kBlockSize));
    bay.changesWhenTaken = bay.drive->changeCount();
    clock_->sleep(std::chrono::seconds(2));
}

void Rig::checkStrangersUntouched() const {
    for (const Bay& each : bays_) {
        if (each.changesWhenTaken && each.changesWhenTaken != each.drive->changeCount()) {
            throw Violation(each.name() + " was written although it is no longer ours");
        }
    }
}

void Rig::enlargeDrives(std::uint64_t moreBytes) {
    const std::uint64_t before = std::exchange(driveBytes_, roundUp(driveBytes_ + moreBytes, kBlockSize));
    for (const Bay& each : bays_) {
        if (!each.changesWhenTaken && each.drive->info().sizeBytes == before) {
            each.drive->resize(driveBytes_);
        }
    }
}

void Rig::setDiskFull(bool isFull) {
    isDiskFull_ = isFull;
    for (const Bay& each : bays_) {
        SimulatedDrive::Faults faults = each.drive->faults();
        faults.isFull = isFull;
        each.drive->setFaults(faults);
    }
}

Environment Rig::environment() {
    return {.clock = clock_,
            .random = [source = std::make_shared<std::mt19937_64>(random_())] { return (*source)(); },
            .observer = this,
            .ioTimeout = {},
            .threadCount = threadCount,
            .backgroundThreadCount = 0,
            .jobStepBytes = jobStepBytes,
            .safeguards = safeguards_};
}

Status Rig::create(bool overwriteLabels) {
    Devices devices;
    for (int index = 0; index < geometry_.memberCount(); ++index) {
        devices.push_back((std::cmp_less(index, bays_.size()) ? bays_[index] : addBay()).drive->open());
    }
    return adopt(Array::create({.name = "simulated", .geometry = geometry_, .overwriteLabels = overwriteLabels},
                               devices, environment()));
}

Status Rig::adopt(Result<std::unique_ptr<Array>> array) {
    if (!array) {
        return std::unexpected(array.error());
    }
    array_ = std::move(*array);
    return {};
}

Status Rig::open(const OpenOptions& options) {
    Devices devices = pluggedDevices();
    for (std::size_t at = devices.size(); at > 1; --at) {
        std::swap(devices[at - 1], devices[below(at)]);
    }
    return adopt(Array::open(devices, options, environment()));
}

void Rig::kill() {
    const bool hadPower = power_->isOn();
    // With no power, the array's destructor can write nothing.
    power_->cutAfter(0);
    power_->spendOperation();
    array_.reset();
    for (const Bay& each : bays_) {
        // The next process could not know of it.
        each.drive->landLateWrite();
        if (!hadPower) {
            each.drive->losePower();
        }
    }
    power_->restore();
    model_.crash();
}

void Rig::close() {
    if (flush() && expect(array_->sync(), "sync")) {
        array_.reset();
    }
    kill();
}

bool Rig::write(std::uint64_t offset, std::size_t length) {
    const std::vector<std::uint8_t> bytes = noise(length);
    const bool isWritten = expect(array_->write(offset, bytes), "write");
    model_.write({offset, offset + length}, bytes, isWritten);
    return isWritten;
}

bool Rig::trim(Range range) {
    const bool isTrimmed = expect(array_->trim(range.begin, range.size()), "trim");
    model_.write(range, {}, isTrimmed);
    return isTrimmed;
}

bool Rig::flush() {
    const bool isFlushed = expect(array_->flush(), "flush");
    if (isFlushed && array_->status().readOnlyReason.empty()) {
        model_.flush();
    }
    return isFlushed;
}

bool Rig::verify(Range range) {
    std::vector<std::uint8_t> bytes(range.size(), 0xEE);
    const Status status = array_->read(range.begin, bytes);
    if (!power_->isOn() || !expect(status, "read")) {
        return false;
    }
    if (const auto offset = model_.check(range.begin, bytes, array_->status().readOnlyReason.empty())) {
        throw Violation(fmt::format("wrong data was read at offset {}", *offset));
    }
    return true;
}

bool Rig::verifyAll() {
    const std::uint64_t size = array_->status().geometry.volumeBytes();
    return std::ranges::all_of(model_.touchedRanges(), [&](Range range) { return verify(range.within({0, size})); });
}

bool Rig::excuse(const Error& error, std::string_view what) const {
    if (!power_->isOn() || isInOutage || (isDiskFull_ && error.code == ErrorCode::NoSpace)) {
        return false;
    }
    throw Violation(fmt::format("{} failed: {}", what, error.message.english()));
}

void Rig::onDamage(const Damage& damage) {
    const std::scoped_lock held(observerMutex_);
    if (damageHandler) {
        damageHandler(damage);
    }
}

void Rig::onNotice(const Notice& notice) {
    const std::scoped_lock held(observerMutex_);
    notices.push_back(notice);
    if (noticeHandler) {
        noticeHandler(notice);
    }
}

} // namespace fivefold::test
