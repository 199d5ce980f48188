#pragma once

#include "ui/classroom/scenario/scenario_error.h"

#include <QCoreApplication>
#include <QJsonObject>

#include <optional>

namespace fivefold::ui {

/// A JSON value with its path in the file. A value of the wrong shape throws a ScenarioError that names the place.
class JsonNode {
    Q_DECLARE_TR_FUNCTIONS(fivefold::ui::JsonNode)

public:
    explicit JsonNode(QJsonValue value, QString path = {}) : value_(std::move(value)), path_(std::move(path)) {}

    [[nodiscard]] bool exists() const { return !value_.isUndefined(); }
    [[nodiscard]] const QJsonValue& value() const { return value_; }
    [[noreturn]] void fail(const QString& cause) const { throw ScenarioError{path_, cause}; }

    /// An absent object or list is an empty one.
    [[nodiscard]] QStringList keys() const;
    void allowOnly(const QStringList& known) const;
    [[nodiscard]] JsonNode at(const QString& key) const;
    [[nodiscard]] QList<JsonNode> items() const;
    /// This object, with the keys that it lacks taken from another.
    [[nodiscard]] JsonNode laidOver(const JsonNode& base) const;

    [[nodiscard]] int integer(int least, int most, std::optional<int> ifAbsent = {}) const;
    [[nodiscard]] QString text() const;
    /// The index of the text among the names, in any case.
    [[nodiscard]] int choice(const QStringList& names, std::optional<int> ifAbsent = {}) const;
    void requireVersion(int newest) const;

private:
    QJsonValue value_;
    QString path_;
};

} // namespace fivefold::ui
