#include "core/device/descriptor.h"
#include "core/service/setup/plan.h"
#include "core/service/system/places.h"

#include <fcntl.h>
#include <sys/file.h>

namespace fivefold {
namespace {

/// Two tasks at once could each take the volume for blank, or lose the other's line of fstab.
Result<Descriptor> lockAgainstOtherTasks() {
    std::error_code ignored;
    std::filesystem::create_directories(serviceFolder(), ignored);
    std::filesystem::permissions(serviceFolder(), std::filesystem::perms{0755}, ignored);
    Descriptor lock(::open((serviceFolder() + "/tasks.lock").c_str(), O_RDONLY | O_CREAT | O_CLOEXEC, 0600));
    if (lock && ::flock(lock.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        return fail(ErrorCode::Busy,
                    Message::tr("Another array is being set up or changed. Try again when it is done."));
    }
    return lock;
}

} // namespace

Result<TaskReport> performTask(const AdminTask& task) {
    const Result<Descriptor> lock = !task.isDryRun && ::geteuid() == 0 ? lockAgainstOtherTasks() : Descriptor();
    FIVEFOLD_TRY(lock);
    Result<Plan> plan = std::visit([&](const auto& wish) { return planFor(task.array, wish); }, task.work);
    FIVEFOLD_TRY(plan);
    TaskReport& report = plan->report;
    std::ranges::transform(plan->steps, std::back_inserter(report.steps), &PlanStep::description);
    if (task.isDryRun) {
        return report;
    }
    if (report.needsRoot && ::geteuid() != 0) {
        report.obstacle = Message::tr("This needs root. Use `sudo fivefoldctl`.");
    }
    if (!report.obstacle.empty()) {
        return fail(ErrorCode::InvalidArgument, Message::join({report.obstacle, Message::tr("Nothing was changed.")}));
    }
    FIVEFOLD_TRY(carryOut(plan->steps));
    return report;
}

} // namespace fivefold
