#include "ui/classroom/scenario/json_text.h"

#include <QFile>
#include <QFileInfo>
#include <QRegularExpression>
#include <QStringDecoder>

namespace fivefold::ui {
namespace {

/// The index of the quote that closes the string which opens at `start`, or the text's size.
qsizetype endOfString(const QString& text, qsizetype start) {
    qsizetype at = start + 1;
    while (at < text.size() && text[at] != '"') {
        at += text[at] == '\\' ? 2 : 1;
    }
    return std::min(at, text.size());
}

/// Names the common mistakes in hand-written JSON, for which Qt's messages are vague.
QString causeOf(const QJsonParseError& error, const QString& upToFault) {
    // A lesson's own text may hold any of the signs that are looked for.
    QString bare;
    for (qsizetype at = 0; at < upToFault.size(); ++at) {
        bare += upToFault[at];
        at = upToFault[at] == '"' ? endOfString(upToFault, at) : at;
    }
    if (bare.trimmed().isEmpty()) {
        return QObject::tr("the file is empty.");
    }
    if (bare.contains('`')) {
        return QObject::tr("this is not JSON. Take away the ``` lines around it.");
    }
    if (bare.contains(QRegularExpression(R"(//|/\*|#)"))) {
        return QObject::tr("this is not JSON, which has no comments.");
    }
    if (bare.contains(QRegularExpression(R"(,\s*[\]}])"))) {
        return QObject::tr("this is not JSON, which allows no comma after the last item.");
    }
    if (bare.contains(QRegularExpression("[“”„‘’']"))) {
        return QObject::tr("this is not JSON, whose quotes are straight and double.");
    }
    return QObject::tr("this is not JSON (%1).").arg(error.errorString());
}

QString placeAfter(const QString& before) {
    return QObject::tr("line %1, column %2")
        .arg(before.count('\n') + 1)
        .arg(std::max<qsizetype>(1, before.size() - before.lastIndexOf('\n') - 1));
}

/// Qt drops the backslash of \alpha, and makes control characters of \beta and \times. Empty where there is none.
QString placeOfStrayBackslash(const QString& text) {
    for (qsizetype at = text.indexOf('\\'); at >= 0 && at + 2 < text.size(); at = text.indexOf('\\', at + 2)) {
        const bool isTab = text[at + 1] == 't' && !text[at + 2].isLower();
        if (!isTab && !QStringView(uR"("\/nru)").contains(text[at + 1])) {
            return placeAfter(text.left(at + 1));
        }
    }
    return {};
}

} // namespace

JsonText::JsonText(const QByteArray& bytes) {
    if (bytes.size() > kLargestJsonBytes) {
        throw ScenarioError{{}, QObject::tr("It is over 256 KiB, which no scenario or lesson is.")};
    }
    QStringDecoder decoder(QStringConverter::encodingForData(bytes, u'{').value_or(QStringConverter::Utf8));
    QString text = QString(decoder(bytes)).replace("\r\n", "\n").replace('\r', '\n');
    if (decoder.hasError()) {
        throw ScenarioError{placeAfter(text.left(text.indexOf(QChar::ReplacementCharacter) + 1)),
                            QObject::tr("this is not Unicode. Save the file as UTF-8.")};
    }
    for (qsizetype at = 0; at < text.size(); ++at) {
        // Text from a web page is often indented with no-break spaces.
        text[at] = text[at].category() == QChar::Separator_Space ? u' ' : text[at];
        at = text[at] == '"' ? endOfString(text, at) : at;
    }
    strayBackslash_ = placeOfStrayBackslash(text);
    const QByteArray utf8 = text.toUtf8();
    QJsonParseError error;
    document_ = QJsonDocument::fromJson(utf8, &error);
    if (error.error != QJsonParseError::NoError) {
        throw ScenarioError{placeAfter(QString::fromUtf8(utf8.left(error.offset))),
                            causeOf(error, QString::fromUtf8(utf8.left(error.offset + 3)))};
    }
    findLines(text);
}

/// The text is known to be JSON by now, so its brackets, commas and strings are all that need following.
void JsonText::findLines(const QString& text) {
    struct Level {
        QString path;
        bool isList;
        int count = 0;
    };
    // No key of ours lies deeper, and the paths of a hostile file would fill the memory.
    constexpr qsizetype longestPath = 120;
    QList<Level> levels;
    QString path;
    bool startsItem = false;
    int line = 1;
    for (qsizetype at = 0; at < text.size(); ++at) {
        const QChar sign = text[at];
        const qsizetype end = sign == '"' ? endOfString(text, at) : at;
        if (!sign.isSpace() && std::exchange(startsItem, false) && sign != ']' && sign != '}') {
            Level& level = levels.last();
            path = level.isList ? level.path + '[' + QString::number(level.count++) + ']'
                                : (level.path.isEmpty() ? "" : level.path + '.') + text.mid(at + 1, end - at - 1);
            path.truncate(longestPath);
            repeated_ = repeated_.isEmpty() && lines_.contains(path) && path.size() < longestPath ? path : repeated_;
            lines_[path] = line;
        }
        if (sign == '{' || sign == '[') {
            levels.append({path, sign == '['});
        } else if (sign == '}' || sign == ']') {
            levels.removeLast();
        }
        startsItem |= sign == '{' || sign == '[' || sign == ',';
        line += static_cast<int>(QStringView(text).mid(at, end - at + 1).count('\n'));
        at = end;
    }
}

int JsonText::lineOf(QString path) const {
    while (!path.isEmpty() && !lines_.contains(path)) {
        path.truncate(std::max(path.lastIndexOf('.'), path.lastIndexOf('[')));
    }
    return lines_.value(path);
}

void JsonText::refuseRepeatedKeys() const {
    if (!repeated_.isEmpty()) {
        throw ScenarioError{repeated_, QObject::tr("this key is given twice."), lineOf(repeated_)};
    }
}

void JsonText::refuseStrayBackslashes() const {
    if (!strayBackslash_.isEmpty()) {
        throw ScenarioError{strayBackslash_, QObject::tr("write \\\\ for a backslash. LaTeX is not typeset here.")};
    }
}

QByteArray readJsonFile(const QString& path) {
    if (const QFileInfo info(path); info.exists() && !info.isFile()) {
        throw ScenarioError{{}, QObject::tr("It is not a regular file.")};
    }
    QFile file(path);
    if (!file.open(QIODevice::ReadOnly)) {
        throw ScenarioError{{}, file.errorString()};
    }
    return file.read(kLargestJsonBytes + 1);
}

} // namespace fivefold::ui
