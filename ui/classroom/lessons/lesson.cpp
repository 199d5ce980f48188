#include "ui/classroom/lessons/lesson.h"

#include "ui/classroom/scenario/json_text.h"
#include "ui/classroom/scenario/scenario_facts.h"
#include "ui/classroom/scenario/scene_json.h"
#include "ui/language/text.h"

#include <QDir>

namespace fivefold::ui {
namespace {

constexpr int kMostLessonParts = 50;

struct LessonFileText {
    Q_DECLARE_TR_FUNCTIONS(fivefold::ui::Lesson)
};

QString wordsIn(const JsonNode& place, int most) {
    QString words = place.text().trimmed();
    if (words.isEmpty() || words.size() > most) {
        place.fail(LessonFileText::tr("this must have from 1 to %1 characters.").arg(most));
    }
    return words;
}

std::string factIn(const JsonNode& place) {
    const QJsonValue& value = place.value();
    if (value.isBool()) {
        return value.toBool() ? "yes" : "no";
    }
    return (value.isDouble() ? QString::number(value.toDouble(), 'g', 12) : place.text().trimmed()).toStdString();
}

/// A task that is done from the start, or that its own solution does not do, would leave the student stuck.
void tryTask(const LessonPart& part, const JsonNode& goal) {
    const Facts solved = factsOf(part.solution);
    for (const auto& [name, wanted] : part.goal) {
        const auto found = solved.find(name);
        if (found == solved.end()) {
            QStringList names;
            for (const auto& fact : solved) {
                names << qt(fact.first);
            }
            goal.at(qt(name)).fail(
                LessonFileText::tr("the solution gives no such fact. It gives: %1.").arg(names.mid(0, 60).join(", ")));
        }
        if (found->second != wanted) {
            goal.at(qt(name)).fail(LessonFileText::tr("the solution makes this “%1”, not “%2”.")
                                       .arg(qt(found->second), qt(wanted).left(40)));
        }
    }
    if (meets(factsOf(part.start), part.goal)) {
        goal.fail(LessonFileText::tr("this needs a fact that does not hold at the start."));
    }
}

LessonPart lessonPartIn(const JsonNode& place, bool triesTask) {
    constexpr int longest = 2000;
    place.allowOnly({"text", "task", "done", "start", "solution", "goal"});
    LessonPart part;
    part.text = wordsIn(place.at("text"), longest);
    part.task = wordsIn(place.at("task"), longest);
    part.done = wordsIn(place.at("done"), longest);
    part.start = scenarioIn(place.at("start"));
    part.solution = changedScenario(place.at("start"), place.at("solution"));
    for (const QString& name : place.at("goal").keys()) {
        part.goal[name.toStdString()] = factIn(place.at("goal").at(name));
    }
    if (triesTask) {
        tryTask(part, place.at("goal"));
    }
    return part;
}

QList<Lesson> loadLessons() {
    QList<Lesson> all;
    for (const QFileInfo& info : QDir(":/lessons").entryInfoList(QDir::Files, QDir::Name)) {
        try {
            all.append(lessonIn(JsonText(readJsonFile(info.filePath())), info.baseName(), false));
        } catch (const ScenarioError& error) {
            // The files are part of the program, so a fault in one is a fault of the build.
            qFatal("Lesson %s: %s", qPrintable(info.baseName()), qPrintable(error.message()));
        }
    }
    return all;
}

} // namespace

Lesson lessonIn(const JsonText& json, const QString& id, bool triesTasks) {
    json.refuseRepeatedKeys();
    json.refuseStrayBackslashes();
    return json.read([&](const JsonNode& root) {
        if (root.at("format").exists() && root.at("format").value() != kLessonFormat) {
            root.at("format").fail(
                LessonFileText::tr("this must be “%1”, so the file is not a lesson.").arg(kLessonFormat));
        }
        if (root.at("version").exists()) {
            root.at("version").requireVersion(1);
        }
        root.allowOnly({"format", "version", "title", "parts"});
        Lesson lesson{.id = id, .title = wordsIn(root.at("title"), 100).simplified()};
        const QList<JsonNode> parts = root.at("parts").items();
        if (parts.isEmpty() || parts.size() > kMostLessonParts) {
            root.at("parts").fail(LessonFileText::tr("a lesson has from 1 to %1 parts.").arg(kMostLessonParts));
        }
        for (const JsonNode& part : parts) {
            lesson.parts.append(lessonPartIn(part, triesTasks));
        }
        return lesson;
    });
}

bool LessonPart::needsEveryControl() const {
    const auto shapeOf = [](const Scenario& scenario) -> std::array<int, 3> {
        if (const auto* scene = std::get_if<StripeScene>(&scenario.scene)) {
            return {scene->stripe.fieldBits, scene->stripe.memberCount(), static_cast<int>(scene->stripe.scheme)};
        }
        if (const auto* scene = std::get_if<ReedSolomonScene>(&scenario.scene)) {
            return {scene->subject.fieldBits, static_cast<int>(scene->subject.data.size()), scene->subject.parityCount};
        }
        return {};
    };
    return shapeOf(start) != shapeOf(solution);
}

const QList<Lesson>& lessons() {
    static const QList<Lesson> all = loadLessons();
    return all;
}

} // namespace fivefold::ui
