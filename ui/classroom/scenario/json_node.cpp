#include "ui/classroom/scenario/json_node.h"

#include <QJsonArray>

namespace fivefold::ui {

QStringList JsonNode::keys() const {
    if (exists() && !value_.isObject()) {
        fail(tr("this must be an object, in braces."));
    }
    return value_.toObject().keys();
}

void JsonNode::allowOnly(const QStringList& known) const {
    for (const QString& key : keys()) {
        if (!known.contains(key)) {
            at(key.left(40)).fail(tr("there is no such key. The keys here are %1.").arg(known.join(", ")));
        }
    }
}

JsonNode JsonNode::at(const QString& key) const {
    return JsonNode(value_.toObject().value(key), path_.isEmpty() ? key : path_ + '.' + key);
}

QList<JsonNode> JsonNode::items() const {
    if (exists() && !value_.isArray()) {
        fail(tr("this must be a list, in square brackets."));
    }
    QList<JsonNode> all;
    for (const auto& item : value_.toArray()) {
        all.append(JsonNode(item, path_ + '[' + QString::number(all.size()) + ']'));
    }
    return all;
}

JsonNode JsonNode::laidOver(const JsonNode& base) const {
    QJsonObject object = base.value_.toObject();
    for (const QString& key : keys()) {
        object[key] = at(key).value_;
    }
    return JsonNode(object, path_);
}

void JsonNode::requireVersion(int newest) const {
    if (integer(1, 9999) > newest) {
        fail(tr("the file is from a newer Fivefold. This one reads version %1.").arg(newest));
    }
}

int JsonNode::integer(int least, int most, std::optional<int> ifAbsent) const {
    if (!exists() && ifAbsent) {
        return *ifAbsent;
    }
    const int number = value_.toInt(least - 1);
    if (number < least || number > most) {
        fail(tr("this must be a whole number from %1 to %2, without quotes.").arg(least).arg(most));
    }
    return number;
}

QString JsonNode::text() const {
    if (!exists()) {
        fail(tr("this key is missing."));
    }
    if (!value_.isString()) {
        fail(tr("this must be text, in quotes."));
    }
    return value_.toString();
}

int JsonNode::choice(const QStringList& names, std::optional<int> ifAbsent) const {
    if (!exists() && ifAbsent) {
        return *ifAbsent;
    }
    const qsizetype index = names.indexOf(value_.toString().trimmed().toLower());
    if (index < 0) {
        fail(tr("this must be one of %1.").arg(names.join(", ")));
    }
    return static_cast<int>(index);
}

} // namespace fivefold::ui
