#include "core/service/api/results.h"
#include "core/service/catalogue/names.h"
#include "core/service/setup/plan.h"
#include "core/service/setup/systemd_units.h"
#include "core/service/setup/volume_state.h"

namespace fivefold {

Result<Plan> planFor(const KnownArray& array, const Rename& wish) {
    FIVEFOLD_TRY(checkNewName(wish.name, array.uuid));
    Session session(array, {.intent = Intent::Look});
    const Result<Snapshot> snapshot = session.call(GetSnapshot{});
    FIVEFOLD_TRY(snapshot);
    Plan plan{
        .report = {.needsRoot = ::geteuid() != 0 && session.standing() == Session::Standing::ClientOfAnotherUser}};
    if (const std::string unit = serviceUnitOf(array); isUnitEnabled(unit) || isUnitActive(unit)) {
        plan.report.needsRoot = true;
        plan.report.warnings.push_back(
            Message::tr("Its service is still called {}, and the filesystem keeps its folder and its label.", unit));
        if (!isUnitPinned(unit)) {
            plan.steps.push_back({Message::tr("Have {} find the array by its UUID.", unit),
                                  [unit, array] { return pinUnit(unit, array); }, [unit] { return unpinUnit(unit); }});
        }
    }
    if (!snapshot->volume.stablePath.empty()) {
        plan.report.warnings.push_back(
            Message::tr("{} takes the new name too. Change whatever refers to it.", snapshot->volume.stablePath));
    }
    plan.steps.push_back(
        {snapshot->array.name == wish.name
             ? Message::tr("Keep the name {}.", wish.name)
             : Message::tr("Rename {} to {}, on every member.", snapshot->array.name, wish.name),
         [array, wish] { return mapped(askArray(array, RenameArray{wish.name}, Intent::Change), [](Done) {}); }});
    return plan;
}

} // namespace fivefold
