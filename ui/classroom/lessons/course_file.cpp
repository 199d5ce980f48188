#include "ui/classroom/lessons/course_file.h"

#include "ui/classroom/scenario/scenario_file.h"

#include <QDir>
#include <QRegularExpression>

namespace fivefold::ui {
namespace {

constexpr int kMostCourseFiles = 100;

/// Puts "week 2" before "week 10", in any locale.
QString sortingName(const QFileInfo& info) {
    static const QRegularExpression pieces("\\d+|\\D+");
    QString name;
    for (const auto& piece : pieces.globalMatch(info.completeBaseName().toLower())) {
        name += piece.captured()[0].isDigit() ? piece.captured().rightJustified(12, '0') : piece.captured();
    }
    return name;
}

QFileInfoList jsonFilesIn(const QString& folder) {
    QFileInfoList files = QDir(folder).entryInfoList({"*.json"}, QDir::Files, QDir::Name);
    std::ranges::stable_sort(files, {}, sortingName);
    return files;
}

/// A lesson may leave out its format.
bool isLesson(const JsonNode& root) {
    return root.at("format").value() == kLessonFormat || root.at("parts").exists() ||
           (root.at("title").exists() && !root.at("format").exists());
}

QList<Lesson> lessonsInFolder(const QString& folder) {
    const QFileInfoList files = jsonFilesIn(folder);
    if (files.size() > kMostCourseFiles) {
        throw ScenarioError{{}, QObject::tr("It holds more than %1 JSON files.").arg(kMostCourseFiles)};
    }
    QList<Lesson> course;
    for (const QFileInfo& info : files) {
        try {
            const JsonText json(readJsonFile(info.filePath()));
            if (json.root().at("format").value() != kScenarioFormat || isLesson(json.root())) {
                course.append(lessonIn(json, info.canonicalFilePath(), true));
            }
        } catch (ScenarioError& error) {
            error.file = info.fileName();
            throw;
        }
    }
    if (course.isEmpty()) {
        throw ScenarioError{{}, QObject::tr("It holds no lesson. A lesson's name ends in .json.")};
    }
    return course;
}

QByteArray startOfFile(const QString& path, qint64 bytes) {
    QFile file(path);
    // Without its zeros, UTF-16 or UTF-32 can be searched as ASCII.
    return file.open(QIODevice::ReadOnly) ? file.read(bytes).replace('\0', "") : QByteArray();
}

} // namespace

std::expected<ClassroomFile, ScenarioError> readClassroomFile(const QString& path) {
    try {
        const QFileInfo info(path);
        if (info.isDir()) {
            return lessonsInFolder(path);
        }
        const QByteArray bytes = readJsonFile(path);
        if (const JsonText json(bytes); isLesson(json.root())) {
            return QList{lessonIn(json, info.canonicalFilePath(), true)};
        }
        const auto scenario = parseScenario(bytes);
        if (!scenario) {
            return std::unexpected(scenario.error());
        }
        return *scenario;
    } catch (const ScenarioError& error) {
        return std::unexpected(error);
    }
}

bool isForClassroom(const QString& path) {
    const QFileInfo info(path);
    if (info.isDir()) {
        return std::ranges::any_of(jsonFilesIn(path).mid(0, kMostCourseFiles), [](const QFileInfo& each) {
            const QByteArray bytes = startOfFile(each.filePath(), kLargestJsonBytes);
            return bytes.contains("\"parts\"") || bytes.contains(kLessonFormat);
        });
    }
    // A file that happens to have an array's name must not hide that array.
    const bool hasJsonName = info.suffix().toLower() == "json";
    return info.isFile() ? hasJsonName || path.contains('/') || startOfFile(path, 16).contains('{') : hasJsonName;
}

} // namespace fivefold::ui
