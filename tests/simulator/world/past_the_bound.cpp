#include "tests/simulator/world/past_the_bound.h"

#include <fmt/format.h>

namespace fivefold::test {

PastTheBound::PastTheBound(std::uint64_t seed, const SimulationOptions& options, Coverage& coverage)
    : options_(options), coverage_(coverage), shapeRandom_(seed),
      geometry_(drawGeometry(shapeRandom_, Checksums::With)), layout_(geometry_),
      rig_(geometry_, ~seed, options.safeguards), disaster_(static_cast<Disaster>(rig_.below(5))) {
    // Across the edge of a leaf, where the array is that large.
    const std::uint64_t end = std::min(geometry_.stripeCount, kChecksumsPerLeaf / geometry_.blocksPerChunk() + 3);
    stripes_ = {end - std::min<std::uint64_t>(end, 6), end};
    rig_.threadCount = options.threadCount;
    rig_.areDrivesTimed = rig_.oneIn(2) && options.threadCount == 1;
}

void PastTheBound::run() {
    note(fmt::format("{} data members, {} stripes, chunks of {}, disaster {}", geometry_.dataCount(),
                     geometry_.stripeCount, geometry_.chunkBytes, std::to_underlying(disaster_)));
    rig_.expect(rig_.create(), "create");
    work();
    rig_.expect(rig_.array().sync(), "sync");
    strike();
    rig_.isInOutage = true;
    rig_.expect(rig_.open({.readOnly = rig_.oneIn(4)}), "open");
    for (int round = 0; round < 4 && rig_.isOpen(); ++round) {
        checkEveryShare();
        carryOn();
    }
}

void PastTheBound::note(const std::string& what) const {
    if (options_.isVerbose) {
        fmt::print("{}\n", what);
    }
}

RoleSet PastTheBound::pickRoles(int most) {
    RoleSet roles;
    for (const int count = static_cast<int>(rig_.below(most + 1)); roles.size() < count;) {
        roles.add(Role::at(static_cast<int>(rig_.below(geometry_.memberCount())), geometry_.dataCount()));
    }
    return roles;
}

void PastTheBound::work() {
    const Range bytes{stripes_.begin * geometry_.stripeBytes(), stripes_.end * geometry_.stripeBytes()};
    for (std::uint64_t count = 1 + rig_.below(8); count > 0; --count) {
        const std::uint64_t unit = rig_.oneIn(3) ? 512 : kBlockSize;
        const std::uint64_t offset = bytes.begin + rig_.below(bytes.size() / unit) * unit;
        const std::uint64_t longest = rig_.oneIn(2) ? 2 * kBlockSize : 3 * geometry_.stripeBytes();
        const Range range = bytes.within({offset, offset + (1 + rig_.below(longest / unit)) * unit});
        const bool isTrim = rig_.oneIn(8);
        note(fmt::format("{} {}..{}", isTrim ? "trim" : "write", range.begin, range.end));
        isTrim ? rig_.trim(range) : rig_.write(range.begin, range.size());
        if (rig_.oneIn(3)) {
            rig_.flush();
        }
    }
    rig_.flush();
}

/// Leaves the array closed.
void PastTheBound::strike() {
    const Range blocks = geometry_.blocksOf(stripes_);
    const Range data{layout_.offsetOf(blocks.begin), layout_.offsetOf(blocks.end)};
    const Range checksums{layout_.codedBytes().begin, layout_.dataOffset()};
    const int memberCount = geometry_.memberCount();
    switch (disaster_) {
    case Disaster::Data: {
        dropWrites(pickRoles(memberCount), data);
        rot(pickRoles(memberCount), data);
        const RoleSet lost = pickRoles(kCorrectionBudget);
        rot(pickRoles(kCorrectionBudget - lost.size()), checksums);
        return lose(lost);
    }
    case Disaster::Losses:
        work();
        rig_.oneIn(2) ? rig_.kill() : rig_.close();
        while (harmed_.size() <= kCorrectionBudget) {
            harmed_ = pickRoles(memberCount - 1);
        }
        return lose(harmed_);
    case Disaster::Checksums: {
        rig_.close();
        const RoleSet lost = pickRoles(kCorrectionBudget);
        rot(pickRoles((kCorrectionBudget - lost.size()) / 2), data);
        rot(rig_.oneIn(2) ? RoleSet::everyone(geometry_.dataCount()) : pickRoles(memberCount), checksums);
        return lose(lost);
    }
    case Disaster::DroppedWrites:
        return dropWrites(RoleSet::everyone(geometry_.dataCount()), {checksums.begin, data.end});
    case Disaster::Everything:
        dropWrites(pickRoles(memberCount), {checksums.begin, data.end});
        rot(pickRoles(memberCount / 2), data);
        rot(pickRoles(memberCount / 2), checksums);
        return lose(pickRoles(kParityCount));
    }
}

void PastTheBound::dropWrites(const RoleSet& roles, Range bytes) {
    std::vector<std::shared_ptr<SimulatedDrive>> before;
    for (const Bay& bay : rig_.bays()) {
        before.push_back(bay.drive->clone("before"));
    }
    work();
    rig_.close();
    note(fmt::format("{} drop writes in {}..{}", roles.names().english(), bytes.begin, bytes.end));
    for (const int index : roles.indices(geometry_.dataCount())) {
        SimulatedDrive& drive = *rig_.bays()[index].drive;
        for (const std::uint64_t offset : drive.allocatedOffsets(bytes.begin, bytes.end)) {
            drive.overwrite(offset, before[index]->peek(offset, kBlockSize));
        }
    }
    harmed_ |= roles;
}

void PastTheBound::rot(const RoleSet& roles, Range bytes) {
    note(fmt::format("{} rot in {}..{}", roles.names().english(), bytes.begin, bytes.end));
    const std::uint64_t odds = 1 + rig_.below(3);
    for (const int index : roles.indices(geometry_.dataCount())) {
        SimulatedDrive& drive = *rig_.bays()[index].drive;
        for (const std::uint64_t offset : drive.allocatedOffsets(bytes.begin, bytes.end)) {
            const std::size_t length = std::array<std::size_t, 4>{1, 64, kBlockSize, kBlockSize}[rig_.below(4)];
            if (rig_.oneIn(odds)) {
                drive.overwrite(offset + rig_.below(kBlockSize - length + 1), rig_.noise(length));
            }
        }
    }
    harmed_ |= roles;
}

void PastTheBound::lose(const RoleSet& roles) {
    note(fmt::format("{} are lost", roles.names().english()));
    for (const int index : roles.indices(geometry_.dataCount())) {
        rig_.unplug(rig_.bays()[index]);
    }
    harmed_ |= roles;
}

/// Whatever the admin tries next must not make things worse.
void PastTheBound::carryOn() {
    JobControl control;
    switch (rig_.below(4)) {
    case 0:
        return work();
    case 1:
        note("scrub");
        coverage_["checksums restored"] += rig_.array().scrub({}, control).value_or(JobReport()).blocksGivenChecksums;
        return;
    case 2: {
        note("replace and rebuild");
        std::vector<Replacement> replacements;
        for (const MemberStatus& member : rig_.array().status().members) {
            if (member.state == MemberState::Missing) {
                replacements.push_back({member.role, rig_.addBay().drive->open()});
            }
        }
        if (!replacements.empty() && rig_.array().replace(replacements) && rig_.array().rebuild(control)) {
            ++coverage_["rebuilds past the bound"];
        }
        return;
    }
    default:
        note("restart");
        rig_.kill();
        rig_.expect(rig_.open(), "open");
    }
}

void PastTheBound::checkEveryShare() {
    const ArrayStatus status = rig_.array().status();
    const Range blocks = geometry_.blocksOf(stripes_);
    for (std::uint64_t block = blocks.begin; block < blocks.end; ++block) {
        for (int index = 0; index < geometry_.dataCount(); ++index) {
            checkShare(block, index, status);
        }
    }
}

void PastTheBound::checkShare(std::uint64_t block, int index, const ArrayStatus& status) {
    const std::uint64_t offset = geometry_.volumeOffset(block, index);
    const auto violation = [&](std::string_view what) {
        return Violation(fmt::format("{}, in D{}'s share of block {}", what, index + 1, block));
    };
    const bool isSound = !harmed_.has(Role::data(index + 1));
    std::vector<std::uint8_t> bytes(kBlockSize);
    const Status read = rig_.array().read(offset, bytes);
    if (read) {
        const bool hasWarned = rig_.array().status().checksumGaps != ChecksumGaps();
        hasWarned_ |= hasWarned;
        if (rig_.model().check(offset, bytes, false) && (disaster_ != Disaster::Everything || isSound || !hasWarned_)) {
            throw violation("wrong data was read");
        }
        ++coverage_[hasWarned && !isSound ? "read without a checksum" : "read past the bound"];
        return;
    }
    ++coverage_["reads refused"];
    // So few members may all have left together, so they cannot vouch that a stripe is unwritten.
    const std::uint64_t stripe = block / geometry_.blocksPerChunk();
    if (geometry_.memberCount() - status.lostCount <= kCorrectionBudget &&
        rig_.array().writtenStripes({stripe, stripe + 1}, 1).empty()) {
        return;
    }
    if (isSound) {
        throw violation("a sound member's data cannot be read: " + read.error().message.english());
    }
    std::vector<Range> unchecked;
    const bool isSalvaged = rig_.array().salvage(offset, bytes, unchecked).has_value();
    coverage_["shares salvaged"] += isSalvaged ? 1 : 0;
    if (isSalvaged && unchecked != std::vector<Range>{{offset, offset + kBlockSize}}) {
        throw violation("salvaged data was not listed as unchecked");
    }
    if (disaster_ == Disaster::Checksums && (!isSalvaged || rig_.model().check(offset, bytes, false))) {
        throw violation("the loss of a checksum cost the data");
    }
}

} // namespace fivefold::test
