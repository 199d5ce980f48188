#include "core/array/assembly/ancestry.h"

namespace fivefold {

bool isInHistory(const Label& head, const Label& label) {
    // A revision starts only once the one before it is on every member, so a cut leaves none more than one ahead.
    const auto covers = [&](const EpochMark& mark) {
        return mark.id == label.epoch.id && label.epoch.revision <= mark.revision + 1;
    };
    const MemberRecord* record = head.find(label.memberId);
    return covers(head.epoch) || covers({head.proposedEpochId, head.epoch.revision}) ||
           std::ranges::any_of(head.lineage, covers) ||
           (record != nullptr && std::ranges::any_of(record->leftIn, covers));
}

Ancestry ancestryOf(const Label& head, const Label& label) {
    const MemberRecord* record = head.find(label.memberId);
    if (record == nullptr) {
        const bool isBeyondMemory = label.position.ballot + kLineageLength <= head.position.ballot;
        return isInHistory(head, label) || isBeyondMemory || !label.ownRole() ? Ancestry::Former : Ancestry::Diverged;
    }
    // A spare's label is written once. It may also be all that a new member has, if its first commit was cut short.
    if (!label.ownRole() && record->floor == LabelPosition{}) {
        return Ancestry::Current;
    }
    if (!isInHistory(head, label)) {
        return Ancestry::Diverged;
    }
    return label.position >= record->floor ? Ancestry::Current : Ancestry::OldCopy;
}

} // namespace fivefold
