#pragma once

#include "ui/classroom/scenario/json_node.h"
#include "ui/classroom/scenario/scenario.h"

// The part of a scenario that files and lessons have in common. A fault throws a ScenarioError.
namespace fivefold::ui {

QJsonObject scenarioJson(const Scenario& scenario);

Scenario scenarioIn(const JsonNode& root);

/// The scenario at `start`, with some keys of its scene changed.
Scenario changedScenario(const JsonNode& start, const JsonNode& changes);

} // namespace fivefold::ui
