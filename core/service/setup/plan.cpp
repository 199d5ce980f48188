#include "core/service/setup/plan.h"

#include "core/service/system/signals.h"

namespace fivefold {
namespace {

/// It stops at a finished step that cannot be taken back, since those before it may need what that one removed.
Message takeBackSteps(std::span<const PlanStep> steps, std::size_t finishedCount) {
    const auto finished = steps.first(finishedCount);
    const auto lasting =
        std::find_if(finished.rbegin(), finished.rend(), [](const auto& step) { return !step.takeBack; });
    const bool isAllReversible = lasting == finished.rend();
    std::vector<Message> leftovers;
    for (auto step = steps.rbegin(); step != lasting; ++step) {
        if (const Status undone = step->takeBack ? step->takeBack() : Status(); !undone) {
            leftovers.push_back(
                Message::tr("This could not be taken back: \"{}\" {}", step->description, undone.error().message));
        }
    }
    if (!leftovers.empty()) {
        return Message::join(leftovers);
    }
    if (!isAllReversible) {
        return Message::tr("Some earlier steps stay done. Mend the cause, and try again.");
    }
    return steps.size() > 1 ? Message::tr("The earlier steps were taken back.") : Message();
}

} // namespace

Status carryOut(const std::vector<PlanStep>& steps) {
    for (std::size_t index = 0; index < steps.size(); ++index) {
        if (signalsCaught() > 0) {
            return fail(ErrorCode::Busy, Message::join({Message::tr("Stopped by a signal."),
                                                        takeBackSteps(std::span(steps).first(index), index)}));
        }
        if (const Status done = steps[index].run(); !done) {
            return fail(done.error().code,
                        Message::join({Message::tr("This step failed: \"{}\"", steps[index].description),
                                       done.error().message, takeBackSteps(std::span(steps).first(index + 1), index)}));
        }
    }
    return {};
}

} // namespace fivefold
