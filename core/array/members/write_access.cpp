#include "core/array/members/write_access.h"

namespace fivefold {

WriteAccess::WriteAccess(const Membership& membership, bool isReadOnly)
    : membership_(membership), isReadOnly_(isReadOnly),
      hasUnknownFeatures_(membership.inspect([](const Assembly& all) { return all.label.readOnlyFeatures != 0; })),
      writeProtected_(membership.inspect([](const Assembly& all) { return all.writeProtected; })) {}

Status WriteAccess::checkWritable() const {
    if (isReadOnly_) {
        return fail(ErrorCode::ReadOnly, Message::tr("The array was opened read-only."));
    }
    if (hasUnknownFeatures_) {
        return fail(ErrorCode::ReadOnly,
                    Message::tr("The array uses features of a newer Fivefold, so this one can only read it."));
    }
    if (!writeProtected_.empty()) {
        return fail(ErrorCode::ReadOnly, Message::tr("The array is read-only while these members are write-protected, "
                                                     "or may not be written by this user: {}.",
                                                     writeProtected_.names()));
    }
    return {};
}

Status WriteAccess::checkMayRepair() const {
    FIVEFOLD_TRY(checkWritable());
    const std::scoped_lock held(mutex_);
    return recoveryHold_ ? Status(std::unexpected(*recoveryHold_)) : Status();
}

Status WriteAccess::checkTakesWrites() const {
    const ActiveSetPtr active = membership_.active();
    return active->takesWrites() ? checkMayRepair() : active->tooManyLost();
}

bool WriteAccess::hasProtectionChanged() const {
    const ActiveSetPtr active = membership_.active();
    RoleSet stillProtected;
    for (const ActiveMember& member : active->members) {
        if (!writeProtected_.empty() && member.device->isWriteProtected()) {
            stillProtected.add(member.role);
        }
    }
    return stillProtected != writeProtected_;
}

void WriteAccess::setRecoveryHold(std::optional<Error> reason) {
    const std::scoped_lock held(mutex_);
    recoveryHold_ = std::move(reason);
}

} // namespace fivefold
