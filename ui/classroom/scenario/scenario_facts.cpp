#include "ui/classroom/scenario/scenario_facts.h"

#include "core/service/sandbox/picture.h"

namespace fivefold::ui {
namespace {

struct SceneFacts {
    Facts operator()(const StripeScene& scene) const { return factsAtStep(examine(scene.stripe), scene.step); }
    Facts operator()(const FieldChoice& choice) const {
        const FieldTable table(choice.fieldBits, choice.topic, Notation::Decimal);
        return table.factsAt(choice.row, table.isByRow() ? 0 : choice.column);
    }
    Facts operator()(const BlockExperiment& block) const { return runExperiment(block).facts; }
    Facts operator()(const ExerciseScene& /*scene*/) const { return {}; }
    Facts operator()(const ChannelScene& scene) const {
        return factsAtStep(examine(scene.subject, channelPicture()), scene.step);
    }
    template <typename Subject>
    Facts operator()(const SteppedScene<Subject>& scene) const {
        return factsAtStep(examine(scene.subject), scene.step);
    }
};

} // namespace

const std::vector<std::uint8_t>& channelPicture() {
    static const std::vector<std::uint8_t> bytes =
        paintPicture(kChannelPictureSize.width(), kChannelPictureSize.height());
    return bytes;
}

Facts factsOf(const Scenario& scenario) {
    return std::visit(SceneFacts(), scenario.scene);
}

Facts factsAtStep(const LabReport& report, std::optional<int> step) {
    Facts facts = report.facts;
    facts["finished"] = !step || *step + 1 >= std::ssize(report.steps) ? "yes" : "no";
    return facts;
}

} // namespace fivefold::ui
