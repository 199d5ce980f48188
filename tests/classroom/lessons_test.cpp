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

    static void perform(Learner& student, const StripeScene& from, const StripeScene& to) {
        const Code code = to.stripe.code();
        for (int member = 0; member < to.stripe.memberCount(); ++member) {
            const QString name = QString::fromStdString(code.name(member));
            if (code.isData(member) && from.stripe.data[member] != to.stripe.data[member]) {
                student.type("written" + name, "0x" + QString::number(to.stripe.data[member], 16));
            }
            if (!from.stripe.errors.contains(member) && to.stripe.errors.contains(member)) {
                student.type("read" + name, "0x" + QString::number(to.stripe.read()[member], 16));
            }
            if (hasMember(from.stripe.lost, member) != hasMember(to.stripe.lost, member)) {
                student.click("pull" + name);
            }
        }
        for (int step = from.step.value_or(0); step < to.step.value_or(0); ++step) {
            student.click("step");
        }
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
    }

    static void perform(Learner& /*student*/, const ExerciseScene& /*from*/, const ExerciseScene& /*to*/) {
        QFAIL("No lesson uses the exercises");
    }

    static bool isDone(Learner& student) { return student.text("taskStatus").contains("Done"); }

private slots:

    void everyLessonCanBeDoneByHand() {
        Learner student;
        QCOMPARE(lessons().size(), 9);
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
        QVERIFY(Learner().sees("Lesson 4 of 9"));
    }

    void aWrongMoveDoesNotCountAndHelpIsAtHand() {
        Learner student;
        student.choose("lesson", 6);
        student.click("pullD4");
        QVERIFY(!isDone(student));
        student.click("showMe");
        QVERIFY(isDone(student));
        QCOMPARE(student.text("readD6"), "lost");
        student.click("showMe");
        QVERIFY(!isDone(student));
        QCOMPARE(student.text("readD6"), "12");
        student.click("previous");
        QVERIFY(student.sees("Lesson 6 of 9"));
        QVERIFY(student.sees("3 of 3"));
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
