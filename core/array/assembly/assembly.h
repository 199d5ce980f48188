#pragma once

#include "core/array/format/label.h"

#include <map>

namespace fivefold {

enum class Fault { None, Gone, Failed };

/// What this process knows of a member beyond its record in the label.
struct MemberDevice {
    DevicePtr device; ///< Null once it is gone.
    std::string path;
    int nextLabelSlot = 0;
    bool isLabelDamaged = false;
    bool lacksPartitionTable = false; ///< It is missing, damaged, or for another size.
    bool isLabelBehind = false;       ///< The last commit was cut short before it.
    bool isOldCopy = false;
    Fault fault = Fault::None;
    Message faultCause;
    std::uint64_t nextStripe = 0;    ///< How far a rebuild has come, flushed or not.
    std::uint64_t startChecksum = 0; ///< Of its watched start, when it was last known to be this member.
};

/// The label in force, and the devices that were found for it.
struct Assembly {
    Label label;
    Label landed; ///< The last label that was found in force, or that reached every attached member.
    std::map<Uuid, MemberDevice> devices;
    std::vector<SetAsideDevice> setAside;
    LabelPosition highest;  ///< The highest ballot and sequence in any label that was seen.
    RoleSet writeProtected; ///< In use although they take no writes, which makes the array read-only.

    /// Strikes the record, and releases its device.
    void remove(Uuid id);

    [[nodiscard]] const MemberDevice* deviceOf(const MemberRecord& record) const;
    /// Whether the member may be read, for the stripes that it holds.
    [[nodiscard]] bool isUsable(const MemberRecord& record) const;
    /// Usable, attached, and up to date.
    [[nodiscard]] bool isWhole(const MemberRecord& record) const;
    /// The roles without a whole member.
    [[nodiscard]] RoleSet lostRoles() const;
    /// The roles without even a member that was whole once, and so holds whatever has not changed since.
    [[nodiscard]] RoleSet absentRoles() const;
    [[nodiscard]] bool survives(const RoleSet& lost) const;
};

} // namespace fivefold
