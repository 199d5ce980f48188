#include "ui/classroom/scenario/scenario_file.h"

#include "ui/classroom/scenario/scene_json.h"

namespace fivefold::ui {

QByteArray writeScenario(const Scenario& scenario) {
    QJsonObject object = scenarioJson(scenario);
    object["format"] = kScenarioFormat;
    object["version"] = 1;
    return QJsonDocument(object).toJson();
}

std::expected<Scenario, ScenarioError> parseScenario(const QByteArray& bytes) {
    try {
        return JsonText(bytes).read([](const JsonNode& root) {
            if (root.at("format").value() != kScenarioFormat) {
                root.at("format").fail(
                    QObject::tr("this must be “%1”, so the file is not a scenario.").arg(kScenarioFormat));
            }
            root.at("version").requireVersion(1);
            return scenarioIn(root);
        });
    } catch (const ScenarioError& error) {
        return std::unexpected(error);
    }
}

} // namespace fivefold::ui
