// What users and admins do to the array.
#include "core/array/types/role_set.h"
#include "tests/simulator/world/simulation.h"

#include <fmt/format.h>

#include <algorithm>

namespace fivefold::test {

bool Simulation::write() {
    const Range range = pickRange();
    note(fmt::format("    {}..{}", range.begin, range.end));
    return rig_.write(range.begin, range.size());
}

bool Simulation::read() {
    return rig_.verify(pickRange());
}

bool Simulation::writeStream() {
    return std::ranges::all_of(
        pickStream(), [&](Range piece) { return rig_.power().isOn() && rig_.write(piece.begin, piece.size()); });
}

/// Now and then something else happens in the middle, such as a write to what has been read ahead.
bool Simulation::readStream() {
    const std::vector<Range> pieces = pickStream();
    return std::ranges::all_of(pieces, [&](Range piece) {
        if (rig_.oneIn(3)) {
            rig_.array().poll();
        }
        if (const Range other = pieces[rig_.below(pieces.size())]; rig_.oneIn(6)) {
            rig_.oneIn(3) ? rig_.trim(other) : rig_.write(other.begin, other.size());
        }
        if (rig_.oneIn(8)) {
            rig_.flush();
        }
        return rig_.verify(piece);
    });
}

/// Lets the background write out what was gathered, and read ahead.
bool Simulation::idle() {
    rig_.clock().sleep(std::chrono::milliseconds(rig_.below(2500)));
    rig_.array().poll();
    return true;
}

bool Simulation::trim() {
    Range range = pickRange();
    if (rig_.oneIn(4)) {
        const Range other = rig_.oneIn(3) ? Range{0, rig_.array().status().geometry.volumeBytes()} : pickRange();
        range = {std::min(range.begin, other.begin), std::max(range.end, other.end)};
    }
    note(fmt::format("    {}..{}", range.begin, range.end));
    return rig_.trim(range);
}

bool Simulation::flush() {
    return rig_.flush();
}

bool Simulation::sync() {
    rig_.array().poll();
    if (!rig_.flush() || !rig_.expect(rig_.array().sync(), "sync") || !rig_.power().isOn() || rig_.isDiskFull()) {
        return false;
    }
    budget_.settle(rig_.array().status());
    return true;
}

bool Simulation::reopen() {
    rig_.close();
    restart();
    return true;
}

JobControl& Simulation::busyControl() {
    control_ = std::make_unique<JobControl>();
    control_->limitBytesPerSecond = rig_.oneIn(2) ? 0 : 1 + rig_.below(400'000);
    control_->onProgress = [this, odds = 1 + rig_.below(6)](const Progress&) {
        rig_.clock().sleep(std::chrono::milliseconds(rig_.below(150)));
        while (rig_.power().isOn() && !rig_.oneIn(odds) && rig_.oneIn(2)) {
            step(true);
        }
        if (rig_.oneIn(20)) {
            control_->order = rig_.oneIn(3) ? JobOrder::Cancel : JobOrder::Pause;
        }
    };
    return *control_;
}

bool Simulation::scrub() {
    // A drive earns back its good name once it has stopped misbehaving, and a whole scrub has found it online.
    std::vector<std::string> repentant;
    for (const auto& [drive, harm] : budget_.taints()) {
        if (rig_.oneIn(3)) {
            continue;
        }
        calm(rig_.bay(drive));
        repentant.push_back(drive);
    }
    const bool isSynced = sync();
    const bool isWhole = rig_.oneIn(2);
    const ScrubOptions options{.repair = isWhole || rig_.oneIn(2),
                               .firstStripe = isWhole ? std::optional(0) : std::nullopt};
    const ArrayStatus before = rig_.array().status();
    const std::uint64_t faultsBefore = faultCount_;
    const Result<JobReport> report = rig_.array().scrub(options, busyControl());
    if (!rig_.expect(report, "scrub") || !rig_.power().isOn()) {
        return false;
    }
    if (report->blocksUncorrectable > 0) {
        throw Violation("a scrub found uncorrectable blocks");
    }
    if (report->blocksWithoutChecksums > 0 && options_.safeguards.checksums) {
        throw Violation("a scrub found blocks without checksums");
    }
    const ArrayStatus after = rig_.array().status();
    const auto isOnlineIn = [](const ArrayStatus& status, const std::string& drive) {
        const auto member = std::ranges::find(status.members, drive, &MemberStatus::path);
        return member != status.members.end() && member->state == MemberState::Online;
    };
    for (const std::string& drive : repentant) {
        if (isSynced && isWhole && report->isFinished && report->blocksRepaired == report->blocksDamaged &&
            faultCount_ == faultsBefore && !rig_.isDiskFull() && isOnlineIn(before, drive) &&
            isOnlineIn(after, drive) && after.lostCount == before.lostCount) {
            budget_.forgive(drive);
        }
    }
    return true;
}

bool Simulation::rebuild() {
    const Result<JobReport> report = rig_.array().rebuild(busyControl());
    if (!report && isDrivesFault(report.error())) {
        ++coverage_["rebuild targets lost"];
        return false;
    }
    if (rig_.expect(report, "rebuild") && rig_.power().isOn() && report->blocksUncorrectable > 0) {
        throw Violation("a rebuild found uncorrectable blocks");
    }
    return report && sync();
}

bool Simulation::drill() {
    FaultBudget imagined = budget_;
    std::vector<Role> roles;
    for (int count = 0; count < 4; ++count) {
        if (const Bay* bay = pickMember(); bay != nullptr && imagined.tryLose(bay->name())) {
            roles.push_back(*budget_.roleOf(bay->name()));
        }
    }
    JobControl control;
    const Result<DrillReport> report = rig_.array().drill(roles, control);
    if (rig_.expect(report, "drill") && rig_.power().isOn() && !report->passed()) {
        throw Violation(fmt::format("a drill without {} failed in {} blocks", RoleSet(roles).names().english(),
                                    report->blocksFailed));
    }
    return true;
}

bool Simulation::grow() {
    if (rig_.array().status().geometry.groupSizes.size() > 2) {
        return false;
    }
    Devices devices;
    for (std::uint64_t count = 1 + rig_.below(2); count > 0; --count) {
        devices.push_back(addDrive().drive->open());
    }
    JobControl& control = busyControl();
    control.limitBytesPerSecond = 0;
    const Result<bool> isGrown = rig_.array().grow(devices, control);
    return rig_.expect(isGrown, "grow") && *isGrown;
}

/// The drives are enlarged while the array is closed, as images can be.
bool Simulation::expand() {
    if (rig_.array().status().geometry.expansions.size() > 1 || rig_.array().status().lostCount > 0) {
        return false;
    }
    const std::uint64_t stripes =
        std::array<std::uint64_t, 4>{8, 40, 2 * kStripesPerLeaf, 200 * kStripesPerLeaf}[rig_.below(4)];
    const std::uint64_t bytes = stripes * rig_.array().status().geometry.chunkBytes;
    rig_.close();
    rig_.enlargeDrives(bytes + bytes / 8 + kEdgeBytes * (1 + rig_.below(8)));
    restart();
    if (rig_.oneIn(3)) {
        rig_.power().cutAfter(rig_.below(120));
    }
    const Status expanded = rig_.array().expand();
    if (!expanded && (expanded.error().code == ErrorCode::Busy || expanded.error().code == ErrorCode::TooSmall)) {
        return false;
    }
    findHotStripes();
    return expectOrder(expanded, "expand");
}

bool Simulation::expectOrder(const Status& status, std::string_view what) {
    ++faultCount_;
    return (status || !isDrivesFault(status.error())) && rig_.expect(status, what);
}

/// An order may be refused because its drive is not there, or is one of the faulty.
bool Simulation::isDrivesFault(const Error& error) const {
    return error.code == ErrorCode::NotFound || error.code == ErrorCode::Gone ||
           (!budget_.taints().empty() && (error.code == ErrorCode::Io || error.code == ErrorCode::Occupied));
}

/// Frees the budget for more faults.
bool Simulation::mendEverything() {
    for (const auto action : {&Simulation::plugBack, &Simulation::bringOnline, &Simulation::replace,
                              &Simulation::rebuild, &Simulation::scrub}) {
        if (rig_.power().isOn()) {
            (this->*action)();
        }
        if (rig_.power().isOn()) {
            budget_.observe(rig_.array().status());
        }
    }
    return true;
}

bool Simulation::replace() {
    std::vector<Replacement> replacements;
    for (const MemberStatus& member : rig_.array().status().members) {
        // On a full disk, replacing a member may fail it, which the budget has not allowed for.
        if (member.state == MemberState::Online ? !rig_.isDiskFull() && rig_.oneIn(10) : rig_.oneIn(2)) {
            replacements.push_back({member.role, rig_.oneIn(4) ? nullptr : addDrive().drive->open()});
        }
    }
    return !replacements.empty() && expectOrder(rig_.array().replace(replacements), "replace");
}

bool Simulation::addSpare() {
    return rig_.array().status().spares.size() < 3 &&
           expectOrder(rig_.array().addSpare(addDrive().drive->open()), "spare");
}

bool Simulation::takeOffline() {
    const Bay* bay = pickMember();
    return bay != nullptr && budget_.tryLose(bay->name()) &&
           expectOrder(rig_.array().setOffline(*budget_.roleOf(bay->name())), "offline");
}

bool Simulation::bringOnline() {
    bool isAnyBack = false;
    for (const MemberStatus& member : rig_.array().status().members) {
        if (member.state != MemberState::Online && rig_.oneIn(2)) {
            isAnyBack |= expectOrder(rig_.array().setOnline(member.role), "online");
        }
    }
    return isAnyBack;
}

} // namespace fivefold::test
