#pragma once

#include "ui/classroom/scenario/scenario.h"

#include <QJsonObject>

#include <expected>

// Scenarios as JSON. docs/teaching.md describes the format. These functions are thread-safe.
namespace fivefold::ui {

struct ScenarioError {
    QString place; ///< "line 3, column 7" or "stripe.data[2]". Empty where the whole file is at fault.
    QString cause;

    [[nodiscard]] QString message() const { return place.isEmpty() ? cause : place + ": " + cause; }
};

QByteArray writeScenario(const Scenario& scenario);

/// Takes UTF-8, or UTF-16 or UTF-32 with a byte-order mark.
std::expected<Scenario, ScenarioError> parseScenario(const QByteArray& bytes);
std::expected<Scenario, ScenarioError> readScenario(const QString& path);

/// The same without the keys "format" and "version", as lessons hold it.
std::expected<Scenario, ScenarioError> scenarioFrom(const QJsonObject& object);

} // namespace fivefold::ui
