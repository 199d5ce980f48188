#include "core/array/assembly/claims.h"

#include "core/array/assembly/ancestry.h"

namespace fivefold {
namespace {

struct Claim {
    const FoundLabel* found = nullptr;
    bool isOldCopy = false;
};

Message wayOutOf(Obstacle obstacle) {
    switch (obstacle) {
    case Obstacle::Reused:
        return Message::tr(
            "It is left alone. Replace the member, or trust this device, which erases what is on it now.");
    case Obstacle::Misplaced:
        return Message::tr("It is left alone. Use the member inside it: `losetup --find --partscan` gives an image's "
                           "partitions, and `--offset` any other place.");
    case Obstacle::WriteProtected:
        return Message::tr("It is taken back once it can be written.");
    case Obstacle::LateWrite:
        return Message::tr("It is taken back once that write has been answered, or its connection has ended.");
    default:
        return Message::tr("It is taken back once it is free.");
    }
}

/// Unset where the device has a claim to a place in the array.
std::optional<SetAsideDevice> reasonToSetAside(const Label& head, const FoundLabel& found) {
    const std::string& path = found.device->info().path;
    if (!found.label) {
        const Error& error = found.label.error();
        return SetAsideDevice{path,
                              error.code == ErrorCode::NoLabel ? SetAsideReason::NoLabel : SetAsideReason::Unreadable,
                              std::nullopt, error.message};
    }
    const Label& label = *found.label;
    if (label.arrayUuid != head.arrayUuid) {
        return SetAsideDevice{path, SetAsideReason::Foreign, std::nullopt,
                              Message::tr("{} belongs to another array, \"{}\" ({}), and is left alone.", path,
                                          label.name, label.arrayUuid.text())};
    }
    const Ancestry ancestry = ancestryOf(head, label);
    if (found.doubt && (ancestry == Ancestry::Current || ancestry == Ancestry::OldCopy)) {
        return setAsideFor(*found.doubt, path, head.find(label.memberId));
    }
    if (found.doubt) {
        return SetAsideDevice{path, SetAsideReason::Former, std::nullopt,
                              Message::tr("{} It is left alone.", found.doubt->reason)};
    }
    if (ancestry == Ancestry::Former) {
        return SetAsideDevice{
            path, SetAsideReason::Former, label.ownRole(),
            Message::tr("{} is no longer part of this array. {}", path,
                        head.lostList.bytes == 0
                            ? Message::tr("It can serve as a replacement or a spare.")
                            : Message::tr("Keep it while blocks are lost: it may hold the only good copy of some."))};
    }
    if (ancestry == Ancestry::Diverged) {
        return SetAsideDevice{
            path, SetAsideReason::Diverged, label.ownRole(),
            Message::tr("{} was written to in a separate history of this array, and histories are never merged. Either "
                        "give up those writes by forcing a replace onto it, or trust it to switch to its history.",
                        path)};
    }
    // A member that holds all of its data is worth keeping. One that has yet to be filled needs the full size.
    const bool holdsData = ancestry == Ancestry::Current && !head.find(label.memberId)->isSpare();
    const Layout layout(head.geometry);
    if (const std::uint64_t size = found.device->info().sizeBytes;
        size < (holdsData ? layout.dataEnd() : layout.memberBytes())) {
        return SetAsideDevice{path, SetAsideReason::TooSmall, label.ownRole(),
                              Message::tr("{} has been cut short: it lacks {} bytes. Replace it.", path,
                                          head.geometry.memberBytes() - size)};
    }
    return std::nullopt;
}

/// A claim that the history accounts for beats an old copy. Between equals, nothing is guessed.
const Claim* winnerOf(const std::vector<Claim>& claims, const std::vector<std::string>& preferred) {
    const bool areAllOld = std::ranges::all_of(claims, &Claim::isOldCopy);
    std::vector<const Claim*> equals;
    for (const Claim& claim : claims) {
        if (claim.isOldCopy == areAllOld) {
            equals.push_back(&claim);
        }
    }
    if (equals.size() == 1) {
        return equals.front();
    }
    for (const std::string& identity : preferred) {
        const auto found = std::ranges::find(equals, identity,
                                             [](const Claim* claim) { return claim->found->device->info().identity; });
        if (found != equals.end()) {
            return *found;
        }
    }
    return nullptr;
}

SetAsideDevice losingClaim(const Claim& claim, const Claim* winner) {
    const std::string& path = claim.found->device->info().path;
    const std::optional<Role> role = claim.found->label->ownRole();
    const Message place = role ? role->name() : Message::tr("a spare");
    return {path, SetAsideReason::Duplicate, role,
            winner != nullptr
                ? Message::tr("{} is a copy of {}. It is left alone, and {} is in use.", path, place,
                              winner->found->device->info().path)
                : Message::tr("{} is one of several devices that claim to be {}, so none of them is used. Take the "
                              "copies away, or choose one to trust.",
                              path, place)};
}

} // namespace

SetAsideDevice setAsideFor(const Doubt& doubt, const std::string& path, const MemberRecord* record) {
    return {path, doubt.obstacle == Obstacle::Reused ? SetAsideReason::Foreign : SetAsideReason::Unreadable,
            record->isSpare() ? std::nullopt : std::optional(record->role()),
            Message::join({doubt.reason, wayOutOf(doubt.obstacle)}), doubt.obstacle};
}

Assembly assignRoles(const Label& head, const std::vector<FoundLabel>& found,
                     const std::vector<std::string>& preferred) {
    Assembly assembly{.label = head, .landed = head};
    std::map<Uuid, std::vector<Claim>> claimsById;
    std::vector<std::pair<Uuid, SetAsideDevice>> otherPaths;
    for (const FoundLabel& each : found) {
        std::optional<SetAsideDevice> setAside = reasonToSetAside(head, each);
        if (setAside && (setAside->obstacle == Obstacle::Held || setAside->obstacle == Obstacle::Misplaced)) {
            otherPaths.emplace_back(each.label->memberId, std::move(*setAside));
        } else if (setAside) {
            assembly.setAside.push_back(std::move(*setAside));
        } else {
            claimsById[each.label->memberId].push_back({&each, ancestryOf(head, *each.label) == Ancestry::OldCopy});
        }
    }
    // A path under multipath, or the disk around a partition, is no news while the member itself is there.
    for (auto& [id, setAside] : otherPaths) {
        if (!claimsById.contains(id)) {
            assembly.setAside.push_back(std::move(setAside));
        }
    }
    const Layout layout(head.geometry);
    for (const auto& [id, claims] : claimsById) {
        const Claim* winner = winnerOf(claims, preferred);
        for (const Claim& claim : claims) {
            if (&claim != winner) {
                assembly.setAside.push_back(losingClaim(claim, winner));
                continue;
            }
            FIVEFOLD_ASSERT(!claim.found->doubt);
            FIVEFOLD_ASSERT(head.find(id) != nullptr);
            assembly.devices[id] = {.device = claim.found->device,
                                    .path = claim.found->device->info().path,
                                    .nextLabelSlot = 1 - claim.found->slot,
                                    .isLabelDamaged = !claim.found->isAtBothEnds &&
                                                      layout.endsOn(claim.found->device->info().sizeBytes).size() > 1,
                                    .lacksPartitionTable = claim.found->lacksPartitionTable,
                                    .isLabelBehind = claim.found->label->position != head.position,
                                    .isOldCopy = claim.isOldCopy,
                                    .nextStripe = head.find(id)->backlog.nextStripe,
                                    .startChecksum = claim.found->startChecksum};
        }
    }
    return assembly;
}

void setAsideWriteProtected(Assembly& assembly) {
    std::vector<const MemberRecord*> records;
    RoleSet roles;
    for (const MemberRecord& record : assembly.label.members) {
        const MemberDevice* memberDevice = assembly.deviceOf(record);
        if (memberDevice != nullptr && memberDevice->device->isWriteProtected()) {
            records.push_back(&record);
            roles |= assembly.isUsable(record) ? RoleSet({record.role()}) : RoleSet();
        }
    }
    const RoleSet lost = assembly.lostRoles();
    if ((lost | roles).size() > kCorrectionBudget && !roles.empty()) {
        assembly.writeProtected = roles;
        return;
    }
    for (const MemberRecord* record : records) {
        const std::string path = assembly.deviceOf(*record)->path;
        assembly.setAside.push_back(setAsideFor(
            {Obstacle::WriteProtected, Message::tr("{} is write-protected (read-only).", path)}, path, record));
        assembly.devices.erase(record->id);
    }
}

} // namespace fivefold
