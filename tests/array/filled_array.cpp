#include "tests/array/filled_array.h"

#include "tests/support/random.h"

namespace fivefold::test {

FilledArray::FilledArray(Geometry shape) : geometry(std::move(shape)), rig(geometry, seededRandom()()) {
    rig.expect(rig.create(), "create");
    rig.write(0, geometry.volumeBytes());
    rig.flush();
    rig.expect(array().sync(), "sync");
    for (const Bay& each : rig.bays()) {
        filledAreas.push_back(dataArea(each));
    }
}

MemberStatus FilledArray::member(Role role) {
    const ArrayStatus status = array().status();
    return status.members[role.index(status.geometry.dataCount())];
}

void FilledArray::corrupt(Role role, Range blocks) {
    rig.bayOf(role)->drive->overwrite(geometry.memberOffset(blocks.begin), rig.noise(blocks.size() * kBlockSize));
}

void FilledArray::unplug(std::initializer_list<Role> roles) {
    for (const Role role : roles) {
        rig.unplug(bay(role));
    }
    array().poll();
}

void FilledArray::plugBack(std::initializer_list<Role> roles) {
    Devices devices;
    for (const Role role : roles) {
        bay(role).isPlugged = true;
        devices.push_back(bay(role).drive->open());
    }
    rig.expect(array().rescan(devices), "rescan");
}

void FilledArray::reopen(const OpenOptions& options) {
    if (rig.isOpen()) {
        rig.close();
    }
    rig.expect(rig.open(options), "open");
}

void FilledArray::timeDrives() {
    for (const Bay& each : rig.bays()) {
        each.drive->setSleeper([this](std::chrono::milliseconds time) { rig.clock().sleep(time); });
    }
    reopen();
}

Bay& FilledArray::replace(Role role) {
    Bay& added = rig.addBay();
    rig.expect(array().replace({{role, added.drive->open()}}), "replace");
    return added;
}

JobReport FilledArray::scrub(const ScrubOptions& options) {
    const Result<JobReport> report = array().scrub(options, control);
    return rig.expect(report, "scrub") ? *report : JobReport();
}

JobReport FilledArray::rebuild() {
    const Result<JobReport> report = array().rebuild(control);
    return rig.expect(report, "rebuild") ? *report : JobReport();
}

std::vector<std::uint8_t> FilledArray::dataArea(const Bay& of) const {
    return of.drive->peek(geometry.dataOffset(), geometry.dataLength());
}

bool FilledArray::isAsFilled() {
    for (int index = 0; index < geometry.memberCount(); ++index) {
        if (dataArea(*rig.bayOf(Role::at(index, geometry.dataCount()))) != filledAreas[index]) {
            return false;
        }
    }
    return true;
}

std::uint64_t FilledArray::bytesRead() {
    std::uint64_t sum = 0;
    for (const Bay& each : rig.bays()) {
        sum += each.drive->bytesRead();
    }
    return sum;
}

std::uint64_t FilledArray::bytesWritten() {
    std::uint64_t sum = 0;
    for (const Bay& each : rig.bays()) {
        sum += each.drive->bytesWritten();
    }
    return sum;
}

bool FilledArray::hasNotice(NoticeKind kind) const {
    return std::ranges::count(rig.notices, kind, &Notice::kind) > 0;
}

} // namespace fivefold::test
