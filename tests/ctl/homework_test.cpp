#include "tests/ctl/shell.h"

#include <QDir>
#include <QRegularExpression>
#include <QXmlStreamReader>

using namespace fivefold::test;

class HomeworkTest : public QObject {
    Q_OBJECT

    static constexpr int kTopics = 13;

    static Ran set(const Shell& shell, const QString& options, const QString& secret = "otter-maple-lantern") {
        return shell.ctl("homework --secret \"" + secret + "\" " + options);
    }

    /// A sheet without its title, which names the student.
    static QString numbersOn(const Shell& shell, const QString& folder, int student) {
        return QString(shell.read(folder + QString::asprintf("/questions/student-%03d.html", student)))
            .section("</h1>", 1);
    }

    struct Question {
        QString type;
        QMap<QString, QString> parts;
    };

    /// Holds the file to "Moodle XML format" at docs.moodle.org: a quiz of questions, whose parts wrap their text.
    static QList<Question> questionsIn(const QByteArray& xml) {
        QList<Question> questions;
        QXmlStreamReader reader(xml);
        const bool isQuiz = reader.readNextStartElement() && reader.name() == u"quiz";
        while (isQuiz && reader.readNextStartElement() && reader.name() == u"question") {
            Question& question = questions.emplace_back(Question{reader.attributes().value("type").toString()});
            while (reader.readNextStartElement()) {
                const QString name = reader.name().toString() + ' ' + reader.attributes().value("format").toString();
                if (name == "penalty ") {
                    question.parts[name] = reader.readElementText();
                } else if (reader.readNextStartElement() && reader.name() == u"text") {
                    question.parts[name] = reader.readElementText();
                    reader.skipCurrentElement();
                }
            }
        }
        return reader.hasError() || !reader.isEndElement() ? QList<Question>() : questions;
    }

private slots:
    void numbersFollowFromTheSecretAndTheStudentAlone() {
        const Shell shell;
        const Ran ran = set(shell, "--students 40 --format html --out a --topics hamming --json");
        EXPECT_EXIT(ran, 0);
        // From Python's hashlib.pbkdf2_hmac and hmac, so that sheets that are out can always be made again.
        QCOMPARE(ran.json()["set"], "809601");
        QSet<QString> sheets;
        for (int student = 1; student <= 40; ++student) {
            sheets << numbersOn(shell, "a", student);
        }
        QCOMPARE(sheets.size(), 40);
        EXPECT_EXIT(set(shell, "--students 3 --format HTML --out b --topics Hamming,", " otter-maple-lantern\u00A0"),
                    0);
        QCOMPARE(numbersOn(shell, "b", 3), numbersOn(shell, "a", 3));
        EXPECT_EXIT(set(shell, "--students 3 --format html --out c --topics hamming two_liars"), 0);
        QVERIFY(numbersOn(shell, "c", 3).endsWith(numbersOn(shell, "a", 3).section("</h3>", 1)));
        EXPECT_EXIT(set(shell, "--students 3 --format html --out d --topics hamming,two-liars", "otter-maple-lanterm"),
                    0);
        QCOMPARE_NE(numbersOn(shell, "d", 3), numbersOn(shell, "c", 3));
    }

    void keysAreApartAndNotReplacedByAccident() {
        const Shell shell;
        const QString options = "--students 1 --format html --out a";
        EXPECT_SAYS(set(shell, options), 0, "Keep to yourself: a/keys");
        const QByteArray key = shell.read("a/keys/student-001-key.html");
        QCOMPARE(key.count("<ol>"), kTopics);
        QVERIFY(!key.contains("otter"));
        QVERIFY(!numbersOn(shell, "a", 1).contains("<ol>"));
        QVERIFY(!QFile::permissions(shell.path("a/keys/student-001-key.html")).testFlag(QFile::ReadOther));
        EXPECT_EXIT(set(shell, options), 0);
        EXPECT_SAYS(set(shell, options, "other"), 2, "is already there");
        QCOMPARE(shell.read("a/keys/student-001-key.html"), key);
        EXPECT_EXIT(set(shell, "--students 2 --format html --out a"), 0);
        EXPECT_SAYS(set(shell, options + " --replace", "other"), 0, "A secret this short");
        QCOMPARE(QDir(shell.path("a/questions")).entryList(QDir::Files), {"student-001.html"});
        QCOMPARE_NE(shell.read("a/keys/student-001-key.html"), key);
    }

    void twoSetsNeverShareAFolder() {
        const Shell shell;
        EXPECT_EXIT(set(shell, "--students 2 --format moodle --out a"), 0);
        EXPECT_EXIT(set(shell, "--students 2 --format html --out a"), 0);
        const QString latex = "--students 1 --format latex --out a";
        EXPECT_SAYS(set(shell, latex, "other"), 2, "moodle.xml is already there");
        EXPECT_EXIT(set(shell, latex + " --replace", "other"), 0);
        QCOMPARE(QDir(shell.path("a")).entryList(QDir::Files), QStringList());
        QCOMPARE(QDir(shell.path("a/questions")).entryList(QDir::Files), {"student-001.tex"});
        QCOMPARE(QDir(shell.path("a/keys")).entryList(QDir::Files), {"student-001-key.tex"});
    }

    void theLatexCompiles() {
        if (!hasTools({"pdflatex"})) {
            QSKIP("pdflatex is not installed");
        }
        const Shell shell;
        EXPECT_EXIT(set(shell, "--students 30 --format latex --out a"), 0);
        for (const QString folder : {"a/questions/", "a/keys/"}) {
            const QStringList names = QDir(shell.path(folder)).entryList(QDir::Files);
            QCOMPARE(names.size(), 30);
            for (const QString& name : names) {
                QVERIFY2(std::ranges::all_of(shell.read(folder + name), [](char byte) { return (byte & 0x80) == 0; }),
                         qPrintable(name));
            }
            const Ran ran =
                shell.tool("pdflatex -interaction=nonstopmode -halt-on-error -jobname=out " + folder + names[0]);
            EXPECT_EXIT(ran, 0);
            QVERIFY(!ran.out.contains("Overfull"));
            QVERIFY(!shell.read("out.log").contains("Missing character"));
            QVERIFY(shell.read("out.pdf").startsWith("%PDF"));
        }
    }

    void moodleMarksWhatTheKeySays() {
        const Shell shell;
        EXPECT_EXIT(set(shell, "--students 2 --format moodle --out a"), 0);
        const QByteArray xml = shell.read("a/moodle.xml");
        QVERIFY(xml.startsWith("<?xml version=\"1.0\""));
        const QList<Question> questions = questionsIn(xml);
        QCOMPARE(questions.size(), 3 * kTopics);
        // In a cloze field these signs would need escaping, and * would match anything.
        const QRegularExpression field("<p>([^<]*): \\{1:SHORTANSWER:=([^~}#/\"\\\\*]+)(~=[^~}#/\"\\\\*]+)*\\}");
        for (int index = 0; index < questions.size(); ++index) {
            const auto& [type, parts] = questions[index];
            if (index % 3 == 0) {
                QCOMPARE(type, "category");
                QVERIFY(parts["category "].startsWith("$course$/"));
                continue;
            }
            QCOMPARE(type, "cloze");
            QCOMPARE(parts.keys(),
                     QStringList({"generalfeedback html", "hint html", "name ", "penalty ", "questiontext html"}));
            QStringList answers;
            for (const auto& match : field.globalMatch(parts["questiontext html"])) {
                answers << match.captured(1) + ": " + match.captured(2);
            }
            QCOMPARE(answers.size(), parts["questiontext html"].count('{'));
            const QString key = shell.read(QString("a/keys/student-00%1-key.html").arg(index % 3));
            QVERIFY2(key.contains("<p><b>" + answers.join("; ") + "</b></p>"), qPrintable(answers.join("; ")));
        }
        QVERIFY(xml.contains(":=10~=A~=0xA~=0x0A~=1010~="));
    }

    void refusesByName() {
        const Shell shell;
        shell.write("file", "x");
        EXPECT_SAYS(set(shell, "--students 0 --format html --out a"), 2, "from 1 to 999");
        EXPECT_SAYS(set(shell, "--students 1000000 --format html --out a"), 2, "up to 999");
        EXPECT_SAYS(set(shell, "--students 1 --format pdf --out a"), 2, "latex, html or moodle");
        EXPECT_SAYS(set(shell, "--students 1 --format html --out a", " "), 2, "must not be empty");
        EXPECT_SAYS(set(shell, "--students 1 --format html --out a --topics golay"), 2, "no topic “golay”");
        EXPECT_SAYS(set(shell, "--students 1 --format html --out a --topics ,"), 2, "at least one topic");
        EXPECT_SAYS(set(shell, "stray --students 1 --format html --out a"), 2, "in quotes");
        EXPECT_SAYS(set(shell, "--students 1 --format html --out file"), 2, "Could not make the folder");
        QVERIFY(!QFile::exists(shell.path("a")));
    }
};

FIVEFOLD_TEST(HomeworkTest)
#include "homework_test.moc"
