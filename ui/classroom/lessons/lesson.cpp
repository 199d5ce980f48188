#include "ui/classroom/lessons/lesson.h"

#include "ui/classroom/scenario/scenario_file.h"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>

namespace fivefold::ui {
namespace {

/// The files are part of the program, so a fault in one is a fault of the build.
Scenario lessonScenario(const QJsonObject& object, const QString& lessonId) {
    const auto scenario = scenarioFrom(object);
    if (!scenario) {
        qFatal("Lesson %s: %s", qPrintable(lessonId), qPrintable(scenario.error().message()));
    }
    return *scenario;
}

/// A solution gives only the keys of the scene that differ from the start.
QJsonObject withChanges(QJsonObject start, const QJsonObject& changes) {
    for (const QString& key : start.keys()) {
        if (start[key].isObject()) {
            QVariantMap scene = start[key].toObject().toVariantMap();
            scene.insert(changes.toVariantMap());
            start[key] = QJsonObject::fromVariantMap(scene);
        }
    }
    return start;
}

LessonPart lessonPartFrom(const QJsonObject& object, const QString& lessonId) {
    const QJsonObject start = object["start"].toObject();
    LessonPart part{.text = object["text"].toString(),
                    .task = object["task"].toString(),
                    .done = object["done"].toString(),
                    .start = lessonScenario(start, lessonId),
                    .solution = lessonScenario(withChanges(start, object["solution"].toObject()), lessonId)};
    const QVariantMap goal = object["goal"].toObject().toVariantMap();
    for (auto fact = goal.begin(); fact != goal.end(); ++fact) {
        part.goal[fact.key().toStdString()] = fact.value().toString().toStdString();
    }
    return part;
}

QList<Lesson> loadLessons() {
    QList<Lesson> all;
    for (const QFileInfo& info : QDir(":/lessons").entryInfoList(QDir::Files, QDir::Name)) {
        QFile file(info.filePath());
        file.open(QIODevice::ReadOnly);
        const QJsonObject object = QJsonDocument::fromJson(file.readAll()).object();
        Lesson& lesson = all.emplace_back(Lesson{.id = info.baseName(), .title = object["title"].toString()});
        for (const auto& part : object["parts"].toArray()) {
            lesson.parts.append(lessonPartFrom(part.toObject(), lesson.id));
        }
        if (lesson.parts.isEmpty()) {
            qFatal("Lesson %s is not JSON, or has no parts", qPrintable(lesson.id));
        }
    }
    return all;
}

} // namespace

const QList<Lesson>& lessons() {
    static const QList<Lesson> all = loadLessons();
    return all;
}

} // namespace fivefold::ui
