#include "core/sim/classroom/exercise.h"
#include "tests/classroom/student.h"
#include "tests/support/test_registry.h"
#include "ui/classroom/classroom_page.h"
#include "ui/classroom/field/field_model.h"

#include <QAbstractItemModelTester>
#include <QProcess>
#include <QStandardPaths>
#include <QSvgRenderer>
#include <QTemporaryDir>

using namespace fivefold;
using namespace fivefold::ui;

class ClassroomTest : public QObject {
    Q_OBJECT

    struct Lecturer : test::Student<ClassroomPage> {
        Lecturer() {
            chooseFromMenu("file", 0);
            giveFile(FIVEFOLD_SOURCE_DIR "/tests/classroom/fixtures/two-liars-v1.json");
            QTRY_VERIFY_WITH_TIMEOUT(sees("4 of 6"), 30000);
        }
    };

    static QString textOfPdf(const QString& path) {
        QProcess reader;
        reader.start("pdftotext", {"-raw", path, "-"});
        reader.waitForFinished();
        return QString(reader.readAllStandardOutput()).simplified();
    }

    /// The type and the size of all that is shown, on every tab.
    static QStringList sizesIn(Lecturer& user) {
        QStringList sizes;
        for (int tab = 0; tab < 9; ++tab) {
            user.openTab(std::min(tab, 5));
            if (tab >= 5) {
                user.openTab(tab - 5, "codeTabs");
            }
            Lecturer::settle();
            Lecturer::settle();
            QStringList shown;
            for (const QWidget* widget : user.page.findChildren<QWidget*>()) {
                if (widget->isVisible()) {
                    shown << QString("%1 %2 %3: %4 pt, %5 × %6")
                                 .arg(tab)
                                 .arg(widget->metaObject()->className(), widget->objectName())
                                 .arg(widget->font().pointSizeF())
                                 .arg(widget->width())
                                 .arg(widget->height());
                }
            }
            shown.sort();
            sizes << shown;
        }
        return sizes;
    }

private slots:
    void theKeyboardCanChooseWhoseBitsToFlip() {
        Lecturer user;
        user.find("readD3")->setFocus(Qt::TabFocusReason);
        QTest::keyClick(user.find("readD3"), Qt::Key_Return);
        for (int press = 0; press < 20 && !user.find("bit0")->hasFocus(); ++press) {
            QTest::keyClick(user.page.focusWidget(), Qt::Key_Tab);
        }
        QTest::keyClick(user.page.focusWidget(), Qt::Key_Space);
        QCOMPARE(user.text("readD3"), "6");
    }

    void stepsBackAndForth() {
        Lecturer user;
        QVERIFY(user.text("decoderSteps").contains("ζ = 2 (D2), 3 (D5)"));
        QVERIFY(!user.text("decoderSteps").contains("error values"));
        QCOMPARE(user.text("correctedD2"), "?");
        user.click("step");
        QTest::keyClick(&user.page, Qt::Key_PageDown);
        QTRY_COMPARE_WITH_TIMEOUT(user.text("correctedD2"), "14✓", 30000);
        user.click("back");
        QVERIFY(user.sees("5 of 6"));
        user.click("play");
        QVERIFY(user.sees("6 of 6"));
        QCOMPARE(user.text("play"), "Play");
        user.click("play");
        QVERIFY(user.sees("1 of 6"));
        QTRY_VERIFY_WITH_TIMEOUT(!user.sees("1 of 6"), 60'000);
        user.click("reset");
        QVERIFY(user.sees("1 of 6"));
        QCOMPARE(user.text("play"), "Play");
    }

    void addsUpTheChosenCheck() {
        Lecturer user;
        QCOMPARE(user.text("workedCheck"), "s₁ = 3 + 11 + 7 + 0 + 2 + 12 + 15 = 14");
        user.click("pullD1");
        QTest::keyClick(user.find("matrix"), Qt::Key_Down);
        QCOMPARE(user.text("workedCheck"),
                 "s₂ = 1·0 + 2·11 + 4·7 + 8·0 + 3·2 + 6·12 + 1·5 = 0 + 5 + 15 + 0 + 6 + 14 + 5 = 7");
    }

    void tabsAlongTheRows() {
        Lecturer user;
        const auto after = [&](const QString& name) {
            user.find(name)->setFocus();
            QTest::keyClick(user.find(name), Qt::Key_Tab);
            return QApplication::focusWidget()->objectName();
        };
        user.type("dataCount", "3");
        QCOMPARE(after("notation"), "pullD1");
        QCOMPARE(after("pullP5"), "writtenD1");
        QCOMPARE(after("writtenD3"), "readD1");
        QCOMPARE(after("readD3"), "readP1");
        QCOMPARE(after("readP5"), "bit3");
        user.openTab(4);
        user.type("exerciseSeed", "2");
        QCOMPARE(after("homework"), "blank1");
        QCOMPARE(after("blank3"), "check");
    }

    void showsAMiscorrectionForWhatItIs() {
        Lecturer user;
        user.click("step");
        user.click("step");
        user.type("readD6", "7");
        QCOMPARE(user.text("correctedD1"), "9✗");
        QVERIFY(user.text("decoderSteps").contains("It blamed D1 and D4, but the damage is on D2, D5 and D6"));
        QVERIFY(user.text("decoderSteps").contains("← the truth"));
    }

    void refusesValuesOutsideTheField() {
        Lecturer user;
        const Scenario before = user.page.scenario();
        user.type("readD1", "16");
        QVERIFY(user.sees("“16” is outside GF(16)"));
        user.type("writtenD1", "<b>");
        QVERIFY(user.sees("“<b>” is not a value"));
        QCOMPARE(user.text("readD1"), "3");
        QVERIFY(user.page.scenario() == before);
    }

    void changesFieldWidthAndNotation() {
        Lecturer user;
        user.choose("notation", 4);
        QCOMPARE(user.text("readD2"), "x³+x+1");
        user.type("readD2", "x^2 + 1");
        user.choose("notation", 2);
        QCOMPARE(user.text("readD2"), "0101");
        user.choose("field", 14);
        user.type("dataCount", "64");
        user.click("undoDamage");
        user.click("pullD64");
        QVERIFY(user.text("correctedD64").endsWith("✓"));
        user.choose("field", 0);
        user.choose("scheme", 0);
        QCOMPARE(std::get<StripeScene>(user.page.scenario().scene).stripe.memberCount(), 3);
    }

    void storesTextAndFlipsABit() {
        Lecturer user;
        user.click("undoDamage");
        user.type("text", "Hello");
        user.click("pullD1");
        user.click("readD3");
        user.click("bit5");
        for (int step = 0; step < 8; ++step) {
            user.click("step");
        }
        QCOMPARE(user.text("reading"), "As text, the drives return “_eLlo”. The decoder returns “Hello”.");
    }

    void exploresEveryTableOfSmallAndLargeFields() {
        Lecturer user;
        user.openTab(2);
        for (const int field : {0, 1, 14}) {
            user.choose("field", field);
            for (int topic = 0; topic < 6; ++topic) {
                user.choose("topic", topic);
                const QString before = user.text("workings");
                const bool isAtTop = std::get<FieldChoice>(user.page.scenario().scene).row == 0;
                QTest::keyClick(user.find("fieldTable"), isAtTop ? Qt::Key_Down : Qt::Key_Up);
                QVERIFY(user.text("workings") != before);
            }
        }
        FieldModel model;
        const QAbstractItemModelTester tester(&model);
        model.setTable({4, FieldTopic::CubeRoots, Notation::Hex});
    }

    void checksExercises() {
        Lecturer user;
        user.openTab(4);
        user.type("exerciseSeed", "42");
        user.type("blank1", "99");
        QVERIFY(user.sees("0 of 3 right. “99” is outside GF(16)"));
        for (const Exercise& exercise : makeExercises(42)) {
            for (int number = 1; const Blank& blank : exercise.blanks) {
                QVERIFY(!user.text("solution").contains("Answer"));
                user.type("blank" + QString::number(number++),
                          QString::fromStdString(exercise.answerTo(blank)).toLower());
            }
            QCOMPARE(user.text("feedback"), "All right.");
            QVERIFY(user.text("solution").contains("Answer"));
            user.click("nextExercise");
        }
        user.choose("exercise", 7);
        user.click("toLab");
        QVERIFY(user.sees("1 of 6"));
    }

    void aWrongAnswerGetsAHintAndThenTheWorking() {
        Lecturer user;
        user.openTab(4);
        const Exercise exercise = makeExercises(1).front();
        const QString hint = QString::fromStdString(exercise.hint.english());
        user.type("blank1", "a");
        QVERIFY(user.sees("Which is it?"));
        QVERIFY(!user.text("solution").contains(hint));
        user.type("blank1", QString::number(exercise.blanks[0].answer ^ 4));
        QVERIFY(user.text("solution").contains(hint));
        user.type("blank2", QString::number(exercise.blanks[1].answer));
        QVERIFY(!user.text("solution").contains("Answer"));
        user.click("check");
        QVERIFY(user.text("solution").contains("Answer"));
    }

    void savesSheetsWhoseSignsCanBeCopied() {
        if (QStandardPaths::findExecutable("pdftotext").isEmpty()) {
            QSKIP("pdftotext is not installed");
        }
        const QTemporaryDir folder;
        Lecturer user;
        user.openTab(4);
        user.click("worksheet");
        user.giveFile(folder.filePath("sheet"));
        QTRY_VERIFY_WITH_TIMEOUT(QFile::exists(folder.filePath("sheet.pdf")), 30000);
        user.click("homework");
        user.type("students", "2");
        user.type("secret", "otter-maple-lantern");
        user.type("folder", folder.path());
        QTRY_VERIFY_WITH_TIMEOUT(user.sees("Homework 809601 is in"), 60'000);
        for (const char* name : {"sheet.pdf", "questions/student-002.pdf"}) {
            const QString text = textOfPdf(folder.filePath(name)).remove(' ');
            for (const Exercise& exercise : makeExercises(1)) {
                const QString hint = QString::fromStdString(exercise.hint.english()).remove(' ');
                QVERIFY2(text.contains(hint), qPrintable(hint));
            }
            QVERIFY(text.contains("×"));
            QVERIFY(!text.contains("Forney"));
        }
        const QString key = textOfPdf(folder.filePath("keys/student-002-key.pdf"));
        QVERIFY(key.contains("Ω(x) = S(x)·Λ(x) mod x⁴"));
        QVERIFY(key.endsWith("provided that lost + 2 × wrong ≤ 4."));

        // A late student can be added, and the set is known in its PDFs whatever format comes next.
        QTest::qWait(1000);
        for (const auto& [format, file] : {std::pair(0, "student-003.pdf"), {1, "student-003.tex"}}) {
            user.click("homework");
            user.type("students", "3");
            user.type("secret", "otter-maple-lantern");
            user.find<QComboBox>("format")->setCurrentIndex(format);
            user.type("folder", folder.path());
            QTRY_VERIFY_WITH_TIMEOUT(QFile::exists(folder.filePath("questions/") + file), 60'000);
            QTRY_VERIFY_WITH_TIMEOUT(QApplication::activeModalWidget() == nullptr, 60'000);
        }
    }

    void savesAndOpensScenarios() {
        const QTemporaryDir folder;
        Lecturer user;
        user.click("pullP3");
        const Scenario saved = user.page.scenario();
        user.chooseFromMenu("file", 1);
        user.giveFile(folder.filePath("mine"));
        QTRY_VERIFY_WITH_TIMEOUT(QFile::exists(folder.filePath("mine.json")), 30000);
        user.openTab(3);
        user.page.openFile(folder.filePath("mine.json"));
        QTRY_VERIFY_WITH_TIMEOUT(user.page.scenario() == saved, 30000);

        user.page.openFile(folder.path());
        QTRY_VERIFY_WITH_TIMEOUT(user.sees("It holds no lesson."), 30000);
        QVERIFY(user.page.scenario() == saved);
    }

    void exportsEveryView() {
        const QTemporaryDir folder;
        Lecturer user;
        user.type("dataCount", "14");
        for (int tab = 1; tab <= 4; ++tab) {
            user.openTab(tab);
            const QString name = folder.filePath(QString::number(tab));
            for (const char* suffix : {".png", ".svg"}) {
                user.chooseFromMenu("file", 2);
                user.giveFile(name + suffix);
                QTRY_VERIFY_WITH_TIMEOUT(QFile::exists(name + suffix), 30000);
            }
            QCOMPARE(QSvgRenderer(name + ".svg").viewBox().size() * 2, QImage(name + ".png").size());
        }
        QVERIFY(QImage(folder.filePath("1.png")).width() / 2 > user.page.width());
        QVERIFY(QImage(folder.filePath("2.png")).width() / 2 <= user.page.width());
        user.chooseFromMenu("file", 2);
        user.giveFile(folder.filePath("picture.jpg"));
        QVERIFY(user.sees("must end in .png or .svg"));
    }

    void leavingThePresenterRestoresEverySize() {
        Lecturer user;
        sizesIn(user);
        const QStringList before = sizesIn(user);
        user.click("present");
        sizesIn(user);
        user.openTab(1);
        user.type("dataCount", "7");
        user.type("dataCount", "6");
        user.click("present");
        QCOMPARE(sizesIn(user), before);
    }

    void presentsAndComesBack() {
        Lecturer user;
        const QFont usual = user.find("readD2")->font();
        user.click("present");
        QWidget* screen = user.find("readD2")->window();
        QCOMPARE_NE(screen, &user.page);
        QVERIFY(screen->isFullScreen());
        QCOMPARE_GT(ui::fontScale(user.find("decoderSteps")), 1.1);
        QCOMPARE_GT(user.find("readD2")->font().pointSizeF(), usual.pointSizeF());
        Lecturer::activate(screen);
        QTest::keyClick(screen, Qt::Key_PageUp);
        QTRY_VERIFY_WITH_TIMEOUT(user.sees("3 of 6"), 30000);
        QTest::keyClick(screen, Qt::Key_Escape);
        QCOMPARE(user.find("readD2")->window(), &user.page);
        QCOMPARE(user.find("readD2")->font().pointSizeF(), usual.pointSizeF());
        QCOMPARE(ui::fontScale(user.find("decoderSteps")), 1.0);
    }
};

FIVEFOLD_TEST(ClassroomTest)
#include "classroom_test.moc"
