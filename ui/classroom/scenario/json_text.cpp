#include "ui/classroom/scenario/json_text.h"

#include "ui/classroom/scenario/scenario_file.h"

#include <QObject>
#include <QRegularExpression>
#include <QStringDecoder>

namespace fivefold::ui {

namespace {

/// Names the common mistakes in hand-written JSON, for which Qt's messages are vague.
QString causeOf(const QJsonParseError& error, const QString& upToFault) {
    if (upToFault.trimmed().isEmpty()) {
        return QObject::tr("the file is empty.");
    }
    if (upToFault.contains('`')) {
        return QObject::tr("this is not JSON. Take away the ``` lines around it.");
    }
    if (upToFault.contains(QRegularExpression(R"(//|/\*|#)"))) {
        return QObject::tr("this is not JSON, which has no comments.");
    }
    if (upToFault.contains(QRegularExpression(R"(,\s*[\]}])"))) {
        return QObject::tr("this is not JSON, which allows no comma after the last item.");
    }
    return QObject::tr("this is not JSON (%1).").arg(error.errorString());
}

} // namespace

QJsonDocument parseJsonText(const QByteArray& bytes) {
    QStringDecoder decoder(QStringConverter::encodingForData(bytes, u'{').value_or(QStringConverter::Utf8));
    const QByteArray text = QString(decoder(bytes)).toUtf8();
    QJsonParseError error;
    QJsonDocument document = QJsonDocument::fromJson(text, &error);
    if (error.error != QJsonParseError::NoError) {
        const QString before = QString::fromUtf8(text.left(error.offset));
        throw ScenarioError{QObject::tr("line %1, column %2")
                                .arg(before.count('\n') + 1)
                                .arg(std::max<qsizetype>(1, before.size() - before.lastIndexOf('\n') - 1)),
                            causeOf(error, QString::fromUtf8(text.left(error.offset + 2)))};
    }
    return document;
}

} // namespace fivefold::ui
