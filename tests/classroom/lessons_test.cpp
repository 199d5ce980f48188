#include "tests/classroom/student.h"
#include "tests/support/test_registry.h"
#include "ui/classroom/classroom_page.h"
#include "ui/classroom/lessons/lesson.h"

#include <QTableView>

using namespace fivefold;
using namespace fivefold::ui;

class LessonsTest : public QObject {
    Q_OBJECT

    using Learner = test::Student<ClassroomPage>;

    /// For a stripe or a Reed-Solomon word.
    static void edit(Learner& student, const auto& from, const auto& to) {
        for (int member = 0; member < std::ssize(to.written()); ++member) {
            const QString name = QString::fromStdString(to.code().name(member));
            if (member < std::ssize(to.data) && from.data[member] != to.data[member]) {
                student.type("written" + name, "0x" + QString::number(to.data[member], 16));
            }
            if ((from.read()[member] ^ from.written()[member]) != (to.read()[member] ^ to.written()[member])) {
                student.type("read" + name, "0x" + QString::number(to.read()[member], 16));
            }
            if (hasMember(from.lost, member) != hasMember(to.lost, member)) {
                student.click("pull" + name);
            }
        }
    }

    static void stepOn(Learner& student, const auto& from, const auto& to) {
        for (int step = from.step.value_or(0); step < to.step.value_or(0); ++step) {
            student.click("step");
        }
    }

    static void perform(Learner& student, const StripeScene& from, const StripeScene& to) {
        if (from.stripe.scheme != to.stripe.scheme) {
            student.choose("scheme", student.find<QComboBox>("scheme")->findData(static_cast<int>(to.stripe.scheme)));
        }
        edit(student, from.stripe, to.stripe);
        stepOn(student, from, to);
    }

    static void perform(Learner& student, const ReedSolomonScene& from, const ReedSolomonScene& to) {
        edit(student, from.subject, to.subject);
        stepOn(student, from, to);
    }

    static void perform(Learner& student, const BitScene& from, const BitScene& to) {
        for (const int position : positionsIn(from.subject.written() ^ to.subject.written())) {
            student.click("written" + QString::number(position));
        }
        for (const int position : positionsIn(from.subject.flipped ^ to.subject.flipped)) {
            student.click("read" + QString::number(position));
        }
    }

    static void perform(Learner& student, const BoundsScene& /*from*/, const BoundsScene& to) {
        student.choose("alphabet", to.subject.symbolBits - 1);
        student.type("codeData", QString::number(to.subject.dataCount));
        student.type("codeDistance", QString::number(to.subject.distance));
    }

    static void perform(Learner& student, const ChannelScene& /*from*/, const ChannelScene& to) {
        student.choose("channelCode", static_cast<int>(to.subject.code));
        student.choose("noise", to.subject.hasBursts ? 1 : 0);
        student.type("flips", QString::number(to.subject.flips));
    }

    static void perform(Learner& student, const FieldChoice& /*from*/, const FieldChoice& to) {
        auto* table = student.find<QTableView>("fieldTable");
        const QModelIndex cell = table->model()->index(to.row, to.column);
        table->scrollTo(cell);
        QTest::mouseClick(table->viewport(), Qt::LeftButton, {}, table->visualRect(cell).center());
    }

    static void perform(Learner& student, const BlockExperiment& /*from*/, const BlockExperiment& to) {
        student.type("blockData", QString::number(to.dataCount));
        student.type("blockWrong", QString::number(to.wrongCount));
        student.type("blockBytes", QString::number(to.damagedBytes));
    }

    static void perform(Learner& /*student*/, const ExerciseScene& /*from*/, const ExerciseScene& /*to*/) {
        QFAIL("No lesson uses the exercises");
    }

    static bool isDone(Learner& student) { return student.text("taskStatus").contains("Done"); }

private slots:
    void init() { QFile::remove(qEnvironmentVariable("XDG_CONFIG_HOME") + "/fivefold/classroom.ini"); }

    void everyLessonCanBeDoneByHand() {
        Learner student;
        QCOMPARE(lessons().size(), 16);
        for (const Lesson& lesson : lessons()) {
            for (const LessonPart& part : lesson.parts) {
                QVERIFY2(student.sees(lesson.title), qPrintable(part.task));
                QVERIFY2(student.sees(part.text), qPrintable(part.task));
                QVERIFY2(student.sees(part.task), qPrintable(part.task));
                QVERIFY2(!isDone(student), qPrintable(part.task));
                std::visit([&]<class Scene>(
                               const Scene& from) { perform(student, from, std::get<Scene>(part.solution.scene)); },
                           part.start.scene);
                QVERIFY2(isDone(student), qPrintable(part.task));
                QVERIFY2(student.sees(part.done), qPrintable(part.task));
                student.click("next");
            }
        }
        QVERIFY(std::holds_alternative<ExerciseScene>(student.page.scenario().scene));
    }

    void resumesAtTheLessonLastOpen() {
        Learner().choose("lesson", 3);
        QVERIFY(Learner().sees("Lesson 4 of 16"));
    }

    void aWrongMoveDoesNotCountAndHelpIsAtHand() {
        Learner student;
        student.choose("lesson", 6);
        student.click("pullD4");
        QVERIFY(!isDone(student));
        student.click("showMe");
        QCOMPARE(student.text("taskStatus"), "Shown, 1 of 5");
        QCOMPARE(student.text("readD6"), "lost");
        student.click("showMe");
        QVERIFY(!isDone(student));
        QCOMPARE(student.text("readD6"), "12");
        student.click("previous");
        QVERIFY(student.sees("Lesson 6 of 16"));
        QVERIFY(student.sees("3 of 3"));
    }

    void aTaskDoesNotPassInTheMiddleOfTyping() {
        Learner student;
        student.choose("lesson", 2);
        QWidget* field = student.find("readD2");
        field->setFocus();
        QTest::keyClick(field, Qt::Key_A, Qt::ControlModifier);
        QTest::keyClicks(field, "1");
        QCOMPARE(student.text("taskStatus"), "Press Enter, 1 of 3");
        QTest::keyClicks(field, "4\r");
        QCOMPARE(student.text("taskStatus"), "Try it, 1 of 3");
        QTest::keyClicks(field, "1\t");
        QVERIFY(isDone(student));
    }

    void skippingToTheLastPartEarnsNoTick() {
        Learner student;
        student.choose("lesson", 5);
        student.click("next");
        student.click("next");
        student.click("pullD5");
        QVERIFY(isDone(student));
        QCOMPARE(student.find<QComboBox>("lesson")->currentData(Qt::AccessibleDescriptionRole), "");
    }

    void playInTheLabLeavesTheLessonAlone() {
        Learner student;
        student.choose("lesson", 5);
        const Scenario before = student.page.scenario();
        student.openTab(1);
        student.click("pullD2");
        const Scenario inLab = student.page.scenario();
        student.openTab(0);
        QVERIFY(student.page.scenario() == before);
        QVERIFY(!isDone(student));
        student.openTab(1);
        QVERIFY(student.page.scenario() == inLab);
    }

    void pageDownAloneLeadsThroughTheCourse() {
        Learner user;
        user.choose("lesson", 0);
        for (int press = 0; press < 400 && !user.sees("Be the decoder"); ++press) {
            QTest::keyClick(&user.page, Qt::Key_PageDown);
            Learner::settle();
        }
        QVERIFY(user.sees("Be the decoder"));
    }
};

FIVEFOLD_TEST(LessonsTest)
#include "lessons_test.moc"
