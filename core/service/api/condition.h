#pragma once

#include "core/service/api/snapshot.h"

// What follows from the parts of a snapshot. Pure functions.
namespace fivefold {

/// The state that scripts see. The engine's counts only members; this one is not Healthy while a block is unreadable.
ArrayState stateOf(const Snapshot& snapshot);
/// Those known to be past automatic repair, listed as lost, or waiting for absent members after a crash.
std::uint64_t unreadableBlocksIn(const Snapshot& snapshot);

/// Whether it has failed, but has data members left whose checksums vouch for their part of the volume.
bool isPartlyReadable(const ArrayStatus& status);

/// The members that a rebuild would work on.
std::vector<Role> membersToRebuild(const ArrayStatus& status);
/// Whether a device that was set aside waits for the admin to choose between it and another.
bool isRival(const SetAsideDevice& device);
/// Whether `trust` would take it: a rival, or a drive that now holds something else, which that erases.
bool awaitsTrust(const SetAsideDevice& device);
/// The member's drive, where that is attached but cannot be used. Otherwise null.
const SetAsideDevice* obstacleTo(const MemberStatus& member, const ArrayStatus& status);
/// Those that are attached.
std::vector<SpareStatus> readySpares(const ArrayStatus& status);

/// Whether the parts of a snapshot that index each other agree. One from a socket may hold anything.
bool isWellFormed(const Snapshot& snapshot);

bool isPastRepair(const Damage& damage);

/// Which of the two checks saw some damage. Neither sees a sector that merely cannot be read.
enum class Witness { None, Checksum, Syndromes, Both };

Witness witnessOf(const Damage& damage);

/// Whether it can be paused, and resumed after a kill.
bool keepsItsPlace(JobKind kind);
bool isScrubOrCheck(JobKind kind);

} // namespace fivefold
