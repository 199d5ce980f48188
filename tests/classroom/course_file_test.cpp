#include "tests/classroom/student.h"
#include "tests/support/test_registry.h"
#include "ui/classroom/classroom_page.h"
#include "ui/classroom/file_drop.h"
#include "ui/classroom/lessons/course_file.h"

#include <QMimeData>
#include <QStringEncoder>
#include <QTemporaryDir>

using namespace fivefold;
using namespace fivefold::ui;

class CourseFileTest : public QObject {
    Q_OBJECT

    static QByteArray fixture(const QString& name = "lesson-v1.json") {
        QFile file(FIVEFOLD_SOURCE_DIR "/tests/classroom/fixtures/" + name);
        file.open(QIODevice::ReadOnly);
        return file.readAll();
    }

    static QString put(const QTemporaryDir& folder, const QString& name, const QByteArray& bytes) {
        QFile file(folder.filePath(name));
        file.open(QIODevice::WriteOnly);
        file.write(bytes);
        return file.fileName();
    }

    /// The lessons' titles, or the fault.
    static QString titlesIn(const QString& path) {
        const auto file = readClassroomFile(path);
        if (!file) {
            return file.error().message();
        }
        QStringList titles;
        for (const Lesson& lesson : std::get<QList<Lesson>>(*file)) {
            titles << lesson.title;
        }
        return titles.join('|');
    }

private slots:
    void ourOwnLessonsPassTheSameChecks() {
        const QString titles = titlesIn(FIVEFOLD_SOURCE_DIR "/resources/lessons");
        QVERIFY2(titles.count('|') + 1 == lessons().size(), qPrintable(titles));
    }

    void readsVersionOneHoweverItWasSaved() {
        const QTemporaryDir folder;
        for (const QByteArray& bytes : QList<QByteArray>{
                 fixture(), "\xEF\xBB\xBF" + fixture().replace("\n", "\r\n"), fixture().replace("\n", "\r"),
                 QStringEncoder(QStringConverter::Utf16LE, QStringConverter::Flag::WriteBom)(QString(fixture())),
                 fixture().replace("\"flipped\": 1,", "\"flipped\": 1.0, \"finished\": true,"),
                 '{' + fixture().mid(fixture().indexOf("\"title\""))}) {
            QCOMPARE(titlesIn(put(folder, "lesson", bytes)), "Week 3: <b>one</b> flip");
        }
    }

    void namesTheLineAndKeyOfAFault_data() {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QString>("start");
        const auto row = [](const char* from, const char* to, const char* start) {
            QTest::newRow(start) << fixture().replace(from, to).replace("\n", "\r\n") << start;
        };
        row("Flip bit 5.", R"(Flip \alpha.)", "line 8, column 27: write");
        row("Flip bit 5.", R"(\\\n\" \times 5)", "line 8, column 29: write");
        row("\"task\"", "\u00a0\"tsak\"", "line 8, parts[0].tsak: there is no such key");
        row("\"task\"", "\"taks\"", "line 8, parts[0].taks: there is no such key");
        row("\"task\": \"Flip bit 5.\",", "", "line 6, parts[0].task: this key is missing");
        row("\"done\"", "\"task\"", "line 9, parts[0].task: this key is given twice");
        row("1, 0, 1, 1", "1, 0,\n2, 1", "line 11, parts[0].start.bits.data[2]: this must be a whole number");
        row("[5]", "[8]", "line 12, parts[0].solution.flipped[0]: this must be a whole number from 1 to 7");
        row("\"AC\"", "\"AB\"", "line 11, parts[0].goal.failing: the solution makes this “AC”, not “AB”");
        row("\"failing\"", "\"fails\"", "line 11, parts[0].goal.fails: the solution gives no such fact");
        row("\"flipped\": 1, \"failing\": \"AC\"", "", "line 11, parts[0].goal: this needs a fact");
        row("\"version\": 1", "\"version\": 2", "line 3, version: the file is from a newer");
        row("5.\",\n            \"done", "5.\"\n            \"done", "line 9, column 13: this is not JSON (");
        row("\"Flip bit 5.\"", "“Flip bit 5.”", "line 8, column 20: this is not JSON, whose quotes");
        row("Flip", "Fl\xEFp", "line 8, column 24: this is not Unicode");
    }

    void namesTheLineAndKeyOfAFault() {
        QFETCH(QByteArray, bytes);
        QFETCH(QString, start);
        QCOMPARE(titlesIn(put(QTemporaryDir(), "lesson.json", bytes)).left(start.size()), start);
    }

    void readsAFolderInTheOrderOfItsNumbers() {
        const QTemporaryDir folder;
        put(folder, "scenario.json", fixture("two-liars-v1.json"));
        QVERIFY(!isForClassroom(folder.path()));
        QVERIFY(titlesIn(folder.path()).startsWith("It holds no lesson"));
        put(folder, "week 10.JSON", fixture().replace("Week 3: <b>one</b> flip", "Ten"));
        put(folder, "Week 2.json", fixture().replace("Week 3: <b>one</b> flip", "Two"));
        put(folder, "._Week 2.json", "junk");
        put(folder, "notes.txt", "junk");
        QVERIFY(isForClassroom(folder.path()));
        QVERIFY(!isForClassroom("tank"));
        QCOMPARE(titlesIn(folder.path()), "Two|Ten");
        put(folder, "week 3.json", fixture().replace("[5]", "[8]"));
        QVERIFY(titlesIn(folder.path()).startsWith("week 3.json, line 12, parts[0].solution"));
    }

    void aDroppedLessonIsTaughtAndTicked() {
        test::Student<ClassroomPage> student;
        acceptDroppedFile(&student.page, [&](const QString& path) { student.page.openFile(path); });
        QMimeData file;
        file.setUrls({QUrl::fromLocalFile(FIVEFOLD_SOURCE_DIR "/tests/classroom/fixtures/lesson-v1.json")});
        QDragEnterEvent enter({9, 9}, Qt::MoveAction | Qt::CopyAction, &file, Qt::LeftButton, Qt::ShiftModifier);
        QDropEvent drop({9, 9}, Qt::MoveAction | Qt::CopyAction, &file, Qt::LeftButton, Qt::ShiftModifier);
        QCoreApplication::sendEvent(&student.page, &enter);
        QCoreApplication::sendEvent(&student.page, &drop);
        QCOMPARE(drop.dropAction(), Qt::CopyAction);
        QTRY_VERIFY_WITH_TIMEOUT(student.sees("Week 3: <b>one</b> flip"), 30000);
        const auto isTicked = [&] {
            return student.find<QComboBox>("lesson")->currentData(Qt::AccessibleDescriptionRole) == "Finished";
        };
        student.click("showMe");
        QVERIFY(student.sees("A and C fail"));
        QVERIFY(!isTicked());
        student.click("showMe");
        student.click("read5");
        QVERIFY(isTicked());
        student.chooseFromMenu("file", 4);
        QVERIFY(student.sees("Lesson 1 of 16"));
    }
};

FIVEFOLD_TEST(CourseFileTest)
#include "course_file_test.moc"
