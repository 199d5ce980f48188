#pragma once

#include "ui/classroom/scenario/json_text.h"
#include "ui/classroom/scenario/scenario.h"

#include <expected>

// Scenarios as JSON. docs/teaching.md describes the format. These functions are thread-safe.
namespace fivefold::ui {

inline constexpr const char* kScenarioFormat = "fivefold-scenario";

QByteArray writeScenario(const Scenario& scenario);

/// Takes UTF-8, UTF-16 or UTF-32.
std::expected<Scenario, ScenarioError> parseScenario(const QByteArray& bytes);

} // namespace fivefold::ui
