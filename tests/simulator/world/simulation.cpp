#include "tests/simulator/world/simulation.h"

#include "core/array/types/layout.h"

#include <fmt/format.h>

#include <algorithm>

namespace fivefold::test {
namespace {

constexpr int kStepsPerSeed = 120;

} // namespace

Geometry drawGeometry(std::mt19937_64& random, Checksums checksums) {
    const std::array<std::uint64_t, 8> stripeCounts{3, 6, 9, 12, 16, 40, 3 * kStripesPerLeaf, 200 * kStripesPerLeaf};
    const std::array<int, 8> dataCounts{1, 2, 3, 3, 4, 5, 6, 8};
    const std::array<std::uint32_t, 8> chunkBlocks{1, 1, 1, 2, 2, 2, 4, 16};
    Geometry geometry{.hasChecksums = checksums == Checksums::With};
    geometry.chunkBytes = static_cast<std::uint32_t>(kBlockSize) * chunkBlocks[random() % 8];
    geometry.journalBlocks = kMinJournalBlocks << random() % 3;
    geometry.stripeCount = stripeCounts[random() % 8];
    geometry.groupSizes = {geometry.blocksPerChunk() == 16 ? 1 + static_cast<int>(random() % 2)
                                                           : dataCounts[random() % 8]};
    // GF(2^16) for one in four, and a few of the smallest of those are too wide for GF(256), or can grow to be.
    if (geometry.hasChecksums && random() % 4 == 0) {
        geometry.fieldBits = 16;
        if (random() % 8 == 0 && geometry.chunkBytes == kBlockSize && geometry.stripeCount < 10) {
            geometry.groupSizes = {kMaxNarrowDataCount + static_cast<int>(random() % 8)};
        }
    }
    return geometry;
}

Simulation::Simulation(std::uint64_t seed, const SimulationOptions& options, Coverage& coverage)
    : options_(options), coverage_(coverage), shapeRandom_(seed),
      rig_(drawGeometry(shapeRandom_, options.checksums), ~seed, options.safeguards), budget_(options.checksums),
      actions_{{"write", Kind::Work, 30, &Simulation::write},
               {"read", Kind::Work, 10, &Simulation::read},
               {"write stream", Kind::Work, 4, &Simulation::writeStream},
               {"read stream", Kind::Work, 4, &Simulation::readStream},
               {"idle", Kind::Work, 3, &Simulation::idle},
               {"trim", Kind::Work, 4, &Simulation::trim},
               {"flush", Kind::Work, 10, &Simulation::flush},
               {"sync", Kind::Work, 4, &Simulation::sync},
               {"scrub", Kind::Job, 3, &Simulation::scrub},
               {"rebuild", Kind::Job, 5, &Simulation::rebuild},
               {"drill", Kind::Job, 1, &Simulation::drill},
               {"grow", Kind::Job, 1, &Simulation::grow},
               {"reopen", Kind::Job, 1, &Simulation::reopen},
               {"kill", Kind::Job, 2, &Simulation::killProcess},
               {"mend", Kind::Job, 2, &Simulation::mendEverything},
               {"outage", Kind::Job, 3, &Simulation::outage},
               {"replace", Kind::Order, 2, &Simulation::replace},
               {"spare", Kind::Order, 1, &Simulation::addSpare},
               {"offline", Kind::Order, 1, &Simulation::takeOffline},
               {"online", Kind::Order, 3, &Simulation::bringOnline},
               {"return", Kind::Order, 4, &Simulation::plugBack},
               {"power cut", Kind::Work, 4, &Simulation::cutPowerSoon},
               {"full disk", Kind::Work, 1, &Simulation::fillDisk},
               {"unplug", Kind::Fault, 3, &Simulation::unplug},
               {"bit rot", Kind::Fault, 5, &Simulation::rot},
               {"lost and misdirected writes", Kind::Fault, 2, &Simulation::startLying},
               {"read errors", Kind::Fault, 2, &Simulation::spoilSectors},
               {"failed flush", Kind::Fault, 1, &Simulation::failFlush},
               {"write errors", Kind::Fault, 1, &Simulation::failWrites},
               {"reused", Kind::Fault, 1, &Simulation::reuseDrive},
               {"trust", Kind::Order, 1, &Simulation::trustReused},
               {"shifted", Kind::Fault, 1, &Simulation::shiftDrive},
               {"shrunk", Kind::Fault, 1, &Simulation::shrinkDrive},
               {"write-protected", Kind::Fault, 1, &Simulation::writeProtect},
               {"writable again", Kind::Order, 2, &Simulation::liftProtection},
               {"slow", Kind::Fault, 1, &Simulation::slowDown},
               {"lagging", Kind::Work, 2, &Simulation::lag},
               {"flapping", Kind::Fault, 1, &Simulation::flap},
               {"hung write", Kind::Fault, 1, &Simulation::hangOnWrite},
               {"late write", Kind::Work, 1, &Simulation::landLateWrites}} {
    if (options.checksums == Checksums::With) {
        actions_.push_back({"expand", Kind::Job, 1, &Simulation::expand});
    }
    // Each seed leaves some actions out and favours others, which reaches states that an even mix never would.
    for (Action& action : std::span(actions_).subspan(1)) {
        action.weight *= std::array<std::uint64_t, 4>{0, 1, 1, 3}[rig_.below(4)];
    }
    rig_.jobStepBytes = rig_.oneIn(2) ? 0 : rig_.below(2 << 20);
    rig_.threadCount = options.threadCount;
    // The drives share one clock, so with several threads each would be timed with the others' delays.
    rig_.areDrivesTimed = rig_.oneIn(2) && options.threadCount == 1;
    rig_.damageHandler = [this](const Damage& damage) {
        for (const Role role : damage.wrong) {
            if (options_.checksBlame && !budget_.mayBeWrong(role)) {
                falseBlame_ = fmt::format("{} was wrong in block {}, with no fault to cause it", role.name(),
                                          damage.blocks.begin);
            }
        }
        coverage_["blocks corrected"] += damage.wrong.empty() ? 0 : damage.blocks.size();
    };
    rig_.noticeHandler = [this](const Notice& notice) {
        if (notice.kind == NoticeKind::MetadataMended && notice.member) {
            ++coverage_["checksum pages mended"];
            if (options_.checksBlame && notice.message.english().contains("was wrong") &&
                !budget_.mayBeWrong(*notice.member)) {
                falseBlame_ =
                    fmt::format("{} had a wrong page of checksums, with no fault to cause it", notice.member->name());
            }
        }
    };
}

void Simulation::run() {
    rig_.expect(rig_.create(), "create");
    const Geometry geometry = rig_.array().status().geometry;
    note(fmt::format("{} data members, {} stripes, chunks of {}, journal of {} blocks", geometry.dataCount(),
                     geometry.stripeCount, geometry.chunkBytes, geometry.journalBlocks));
    budget_.settle(rig_.array().status());
    findHotStripes();
    for (int count = 0; count < kStepsPerSeed; ++count) {
        step(false);
        if (!rig_.power().isOn()) {
            restart();
        }
    }
    reckon();
    for (const Notice& notice : rig_.notices) {
        coverage_["slow members dropped"] += notice.message.english().contains("so slow") ? 1 : 0;
        coverage_["flappers failed"] += notice.message.english().contains("dropped out") ? 1 : 0;
        coverage_["journals recovered"] += notice.kind == NoticeKind::JournalRecovered ? 1 : 0;
        coverage_["members rebuilt"] += notice.kind == NoticeKind::MemberRebuilt ? 1 : 0;
    }
}

void Simulation::findHotStripes() {
    const Geometry geometry = rig_.array().status().geometry;
    std::vector<std::uint64_t> edges{0, kStripesPerLeaf, kChildrenPerPage * kStripesPerLeaf, geometry.stripeCount};
    if (geometry.hasChecksums) {
        edges.push_back(kChecksumsPerLeaf / geometry.blocksPerChunk());
        edges.push_back(kChecksumChildrenPerPage * edges.back());
    }
    for (const Expansion& expansion : geometry.expansions) {
        edges.insert(edges.end(), {expansion.gap.begin, expansion.gap.end});
    }
    hotStripes_.clear();
    for (const std::uint64_t edge : edges) {
        for (std::uint64_t stripe = std::max<std::uint64_t>(edge, 3) - 3; stripe < edge + 3; ++stripe) {
            if (geometry.holdsVolume({stripe, stripe + 1})) {
                hotStripes_.push_back(stripe);
            }
        }
    }
}

void Simulation::step(bool isInsideJob) {
    std::uint64_t total = 0;
    for (const Action& action : actions_) {
        total += action.weight;
    }
    std::uint64_t drawn = rig_.below(total);
    const Action& action = *std::ranges::find_if(
        actions_, [&](const Action& each) { return drawn < each.weight || (drawn -= each.weight, false); });
    if (isInsideJob && action.kind == Kind::Job) {
        return;
    }
    note(fmt::format("{}{} (budget {})", isInsideJob ? "  " : "", action.name, budget_.spent()));
    if ((this->*action.perform)()) {
        ++coverage_[action.name];
        faultCount_ += action.kind == Kind::Fault ? 1 : 0;
    }
    rig_.checkStrangersUntouched();
    if (falseBlame_ && rig_.power().isOn()) {
        throw Violation(*falseBlame_);
    }
    if (rig_.power().isOn()) {
        budget_.observe(rig_.array().status());
        if (rig_.isDiskFull() && rig_.oneIn(6)) {
            note("room again");
            rig_.setDiskFull(false);
        }
    }
}

void Simulation::restart() {
    do {
        rig_.kill();
        note("restart");
        // The promise is for members that are lost after the cut, before anything could be recovered.
        for (std::uint64_t count = rig_.oneIn(2) ? 0 : rig_.below(7); count > 0; --count) {
            unplug();
        }
        for (Bay& bay : rig_.bays()) {
            bay.isPlugged |= rig_.oneIn(6);
        }
        if (rig_.oneIn(4)) {
            note("look read-only");
            rig_.expect(rig_.open({.readOnly = true}), "read-only open");
            rig_.verifyAll();
            rig_.kill();
            ++coverage_["read-only replays"];
        }
        if (rig_.oneIn(4)) {
            rig_.power().cutAfter(rig_.below(150));
        }
        rig_.expect(rig_.open(), "open");
        coverage_["recoveries cut short"] += rig_.power().isOn() ? 0 : 1;
    } while (!rig_.power().isOn());
    budget_.observe(rig_.array().status());
    findHotStripes();
    if (rig_.oneIn(2)) {
        rig_.verifyAll();
    }
    if (!rig_.power().isOn()) {
        restart();
    }
}

/// With the faults stopped, the array must be able to become wholly healthy, and hold what the model does.
void Simulation::reckon() {
    note("reckoning");
    rig_.power().restore();
    rig_.setDiskFull(false);
    for (Bay& bay : rig_.bays()) {
        calm(bay);
    }
    rig_.close();
    rig_.expect(rig_.open(), "open");
    rig_.verifyAll();
    JobControl control;
    for (const MemberStatus& member : rig_.array().status().members) {
        if (member.state == MemberState::Missing || !rig_.array().setOnline(member.role)) {
            rig_.expect(rig_.array().replace({{member.role, addDrive().drive->open()}}), "replace");
        }
    }
    rig_.expect(rig_.array().rebuild(control), "rebuild");
    rig_.expect(rig_.array().scrub({.firstStripe = 0}, control), "scrub");
    rig_.expect(rig_.array().setOnline(Role::data(1)), "online");
    rig_.close();

    rig_.expect(rig_.open({.readOnly = true}), "open");
    const Result<JobReport> check = rig_.array().scrub({.repair = false}, control);
    rig_.expect(check, "check");
    const ArrayStatus status = rig_.array().status();
    const auto failedCount = std::ranges::count(status.members, MemberState::Failed, &MemberStatus::state);
    if (status.lostCount != failedCount || failedCount > 1 || check->blocksDamaged + check->blocksUncorrectable > 0 ||
        !check->badChecksumPages.empty() || (options_.safeguards.checksums && check->blocksWithoutChecksums > 0)) {
        throw Violation(fmt::format("the array did not heal: {} lost, {} blocks damaged, {} uncorrectable, {} without "
                                    "checksums, {} members with bad pages",
                                    status.lostCount, check->blocksDamaged, check->blocksUncorrectable,
                                    check->blocksWithoutChecksums, check->badChecksumPages.size()));
    }
    rig_.verifyAll();
    rig_.checkStrangersUntouched();
    if (falseBlame_) {
        throw Violation(*falseBlame_);
    }
}

void Simulation::note(const std::string& what) {
    if (!options_.isVerbose) {
        return;
    }
    std::string states;
    for (const MemberStatus& member : rig_.isOpen() ? rig_.array().status().members : std::vector<MemberStatus>()) {
        if (member.state != MemberState::Online || !member.replacementPath.empty()) {
            states += fmt::format(" {}:{}", member.role.name(),
                                  member.replacementPath.empty() ? nameOf(member.state) : "copying");
        }
    }
    fmt::print("{:6} {}{}\n", rig_.power().operations(), what, states);
}

Range Simulation::pickRange() {
    const Geometry geometry = rig_.array().status().geometry;
    const std::vector<Group> groups = geometry.groups();
    const Group& group = groups[rig_.below(groups.size())];
    const std::uint64_t stripeBytes = std::uint64_t{geometry.chunkBytes} * group.dataCount;
    const std::uint64_t alignment = std::array<std::uint64_t, 4>{1, 512, kBlockSize, stripeBytes}[rig_.below(4)];
    const std::uint64_t longest = std::array<std::uint64_t, 4>{600, 9000, stripeBytes, 3 * stripeBytes}[rig_.below(4)];
    std::vector<std::uint64_t> stripes = hotStripes_;
    std::erase_if(stripes, [&](std::uint64_t stripe) { return !group.stripes.contains(stripe); });
    const std::uint64_t stripe = stripes.empty() ? 0 : stripes[rig_.below(stripes.size())] - group.stripes.begin;
    const std::uint64_t offset =
        group.volume.begin + stripe * stripeBytes + rig_.below(stripeBytes) / alignment * alignment;
    return Range{offset, offset + (rig_.below(longest) / alignment + 1) * alignment}.within(
        {0, geometry.volumeBytes()});
}

std::vector<Range> Simulation::pickStream() {
    const Geometry geometry = rig_.array().status().geometry;
    const std::uint64_t pieceBytes = kBlockSize * (1 + rig_.below(geometry.stripeBytes() / kBlockSize));
    std::uint64_t offset = pickRange().begin / kBlockSize * kBlockSize;
    std::vector<Range> pieces;
    for (std::uint64_t count = 2 + rig_.below(7); count > 0 && offset < geometry.volumeBytes(); --count) {
        offset = pieces.emplace_back(offset, std::min(offset + pieceBytes, geometry.volumeBytes())).end;
    }
    note(fmt::format("    {}..{} in pieces of {}", pieces.front().begin, offset, pieceBytes));
    return pieces;
}

Role Simulation::pickRole() {
    const int dataCount = rig_.array().status().geometry.dataCount();
    return Role::at(static_cast<int>(rig_.below(dataCount + kParityCount)), dataCount);
}

Bay* Simulation::pickMember() {
    Bay& bay = rig_.bays()[rig_.below(rig_.bays().size())];
    return bay.isPlugged && !bay.changesWhenTaken && budget_.roleOf(bay.name()) ? &bay : nullptr;
}

/// Full of someone's old data, where the array will write.
Bay& Simulation::addDrive() {
    Bay& bay = rig_.addBay();
    const Geometry geometry = rig_.array().status().geometry;
    for (const std::uint64_t stripe : hotStripes_) {
        bay.drive->overwrite(geometry.memberOffset(stripe * geometry.blocksPerChunk()), rig_.noise(600));
    }
    if (geometry.hasChecksums) {
        const Layout layout(geometry);
        bay.drive->overwrite(layout.checksumPageOffset({}, 0), rig_.noise(600));
        bay.drive->overwrite(layout.checksumPageOffset(layout.checksumRootPlace(), 1), rig_.noise(600));
    }
    return bay;
}

} // namespace fivefold::test
