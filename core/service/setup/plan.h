#pragma once

#include "core/service/setup/task.h"

namespace fivefold {

/// One change to the machine.
struct PlanStep {
    Message description;
    std::function<Status()> run;
    /// It is also called where `run` itself failed, so it copes with a step that is half done. May be null.
    std::function<Status()> takeBack;
};

struct Plan {
    std::vector<PlanStep> steps;
    TaskReport report; ///< Its `steps` are filled in from the above.
};

/// Runs the steps in order. After a failure or a signal, it takes them back in reverse, and says what it could not.
Status carryOut(const std::vector<PlanStep>& steps);

// One for each kind of task. They refuse what cannot work, and change nothing.
Result<Plan> planFor(const KnownArray& array, const SetUp& wish);
Result<Plan> planFor(const KnownArray& array, const UndoSetup& wish);
Result<Plan> planFor(const KnownArray& array, const EnlargeFilesystem& wish);
Result<Plan> planFor(const KnownArray& array, const Rename& wish);
Result<Plan> planFor(const KnownArray& array, const Destroy& wish);

/// The plan for UndoSetup. Destroy has it keep the key, which must last as long as the data.
Result<Plan> planToUndo(const KnownArray& array, bool keepsKey);

} // namespace fivefold
