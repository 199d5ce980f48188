#pragma once

#include "ui/classroom/scenario/json_node.h"

#include <QHash>
#include <QJsonDocument>

namespace fivefold::ui {

inline constexpr qint64 kLargestJsonBytes = qint64{256} * 1024;

/// A file's JSON, with the line of each key, which Qt's parser does not keep. A fault throws a ScenarioError.
class JsonText {
public:
    /// Takes UTF-8, UTF-16 or UTF-32. A fault names the line, the column and the cause.
    explicit JsonText(const QByteArray& bytes);

    [[nodiscard]] JsonNode root() const { return JsonNode(document_.object()); }

    /// Calls the reader with the root, and adds the line to any fault that it throws.
    [[nodiscard]] auto read(const auto& reader) const {
        try {
            return reader(root());
        } catch (ScenarioError& error) {
            error.line = lineOf(error.place);
            throw;
        }
    }

    /// Qt would keep the last of two equal keys, and say nothing.
    void refuseRepeatedKeys() const;
    void refuseStrayBackslashes() const;

private:
    void findLines(const QString& text);
    /// For a key that is absent, that of the object that lacks it.
    [[nodiscard]] int lineOf(QString path) const;

    QJsonDocument document_;
    QHash<QString, int> lines_;
    QString strayBackslash_; ///< The place of the first.
    QString repeated_;
};

/// Reads no more of a regular file than shows whether it is too large. Throws a ScenarioError.
QByteArray readJsonFile(const QString& path);

} // namespace fivefold::ui
