#include "core/array/admin/administration.h"

namespace fivefold {
namespace {

Status checkAllAreWhole(const Assembly& assembly) {
    for (const MemberRecord& record : assembly.label.members) {
        if (!record.isSpare() && !assembly.isWhole(record)) {
            return fail(ErrorCode::Busy,
                        Message::tr("To expand the array, every member must be online with no replacement under way, "
                                    "and {} is not.",
                                    record.role()));
        }
    }
    return {};
}

Result<Geometry> largestGeometryOf(const Assembly& assembly, const ActiveSet& active) {
    const auto sizeOf = [](const ActiveMember& member) { return member.device->info().sizeBytes; };
    const ActiveMember& smallest = *std::ranges::min_element(active.members, {}, sizeOf);
    Result<Geometry> expanded = assembly.label.geometry.expandedTo(sizeOf(smallest));
    if (!expanded && expanded.error().code == ErrorCode::TooSmall) {
        expanded.error().message.append(Message::tr("{} ({}) has {}. Replace it with a larger drive.", smallest.role,
                                                    smallest.device->info().path, sizeOf(smallest)));
    }
    FIVEFOLD_TRY(expanded);
    for (const MemberRecord& record : assembly.label.members) {
        const MemberDevice* spare = record.isSpare() ? assembly.deviceOf(record) : nullptr;
        if (spare != nullptr && spare->device && spare->device->info().sizeBytes < expanded->memberBytes()) {
            return fail(
                ErrorCode::TooSmall,
                Message::tr("The spare {} would be too small for the expanded array. Remove it first.", spare->path));
        }
    }
    return expanded;
}

} // namespace

Status expandMembers(EngineHost& host) {
    // An array that can never be expanded says so, whatever else stands in the way.
    FIVEFOLD_TRY(host.engine()->geometry().checkMayExpand());
    FIVEFOLD_TRY(host.engine()->access().checkTakesWrites());
    const ActiveSetPtr active = host.membership().active();
    const Assembly before = host.membership().copy();
    FIVEFOLD_TRY(checkAllAreWhole(before));
    const Result<Geometry> expanded = largestGeometryOf(before, *active);
    FIVEFOLD_TRY(expanded);
    FIVEFOLD_TRY(host.prepareForChange());
    const auto edit = host.engine()->prepareExpansion(*expanded);
    FIVEFOLD_TRY(edit);
    // One that left meanwhile could come back as having missed nothing, and yet lack the new pages.
    FIVEFOLD_TRY(checkAllAreWhole(host.membership().copy()));
    host.labels().change(*edit);
    const Status recorded = host.labels().settle();
    // Whatever came of the labels, the engine that has the old layout must not be used again.
    FIVEFOLD_TRY(host.reassemble({}));
    return recorded;
}

} // namespace fivefold
