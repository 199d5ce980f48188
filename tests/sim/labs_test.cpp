#include "core/sim/classroom/block_lab.h"
#include "core/sim/classroom/dice.h"
#include "core/sim/classroom/exercise.h"
#include "core/sim/classroom/field_table.h"
#include "tests/support/random.h"
#include "tests/support/test_registry.h"

using namespace fivefold;

class LabsTest : public QObject {
    Q_OBJECT

private slots:
    void everySchemeKeepsItsGuaranteeAndOwnsUpPastIt() {
        Dice dice(test::seededRandom()());
        std::array<int, 4> seen{};
        for (int trial = 0; trial < 3000; ++trial) {
            Stripe stripe;
            stripe.reshape(std::array{Scheme::Raid5, Scheme::Raid6, Scheme::Fivefold}[trial % 3], 2 + dice.below(7),
                           1 + dice.below(12));
            stripe.lost = dice.members(dice.below(std::min(7, stripe.memberCount())), stripe.memberCount());
            const int room = stripe.memberCount() - static_cast<int>(stripe.lost.size());
            for (const int member :
                 dice.members(dice.below(std::min(4, room + 1)), stripe.memberCount(), stripe.lost)) {
                stripe.errors[member] = dice.nonZero(stripe.code().field());
            }
            const StripeReport report = examine(stripe, static_cast<Notation>(trial % 5));
            const bool isRight = report.outcome == StripeOutcome::Clean || report.outcome == StripeOutcome::Recovered;
            QCOMPARE(report.corrected == stripe.written(), isRight);
            QVERIFY(isRight || std::ssize(stripe.lost) + 2 * std::ssize(stripe.errors) > budgetOf(stripe.scheme));
            QCOMPARE_GT(report.steps.size(), 0U);
            QCOMPARE_NE(report.verdict.title.english(), "");
            ++seen[static_cast<std::size_t>(report.outcome)];
        }
        QVERIFY(std::ranges::min(seen) > 50);
    }

    void pointsOutTheTruthAmongTheCandidates() {
        Stripe stripe;
        stripe.reshape(Scheme::Fivefold, 6, 62);
        stripe.errors = {{50, 1}, {55, 2}, {60, 9}};
        const StripeReport report = examine(stripe);
        QVERIFY(report.candidates.formula.english().contains("e(D51) = 1  e(D56) = 2  e(D61) = 9  ← the truth"));
        QVERIFY(report.candidates.formula.english().ends_with(" more"));
    }

    void damageStaysWithItsRole() {
        Stripe stripe{.errors = {{1, 8}, {5, 1}, {10, 3}}, .lost = {6}};
        stripe.reshape(Scheme::Raid6, 3, 4);
        QCOMPARE(stripe.data, (std::vector<Symbol>{3, 6, 7, 0}));
        QVERIFY((stripe.errors == std::map<int, Symbol>{{1, 1}}));
        QCOMPARE(stripe.lost, MemberSet{4});
        stripe.storeText("é!");
        QCOMPARE(stripe.data, (std::vector<Symbol>{0xC3, 0xA9, '!'}));
    }

    void fieldTablesShowTheField() {
        using enum FieldTopic;
        const auto cell = [](FieldTopic topic, int row, int column) {
            return FieldTable(4, topic, Notation::Decimal).cell(row, column).text.english();
        };
        QCOMPARE(cell(Addition, 6, 3), "5");
        QCOMPARE(cell(Multiplication, 6, 7), "1");
        QCOMPARE(cell(Powers, 4, 3), "x+1");
        QCOMPARE(cell(Frobenius, 8, 3), "none");
        QCOMPARE(cell(Quadratics, 1, 6), "2,3");
        QCOMPARE(cell(CubeRoots, 10, 5), "left out");
        QCOMPARE(workThrough({4, Multiplication, 6, 7}, Notation::Decimal)[1].formula.english(), "x⁴+x mod x⁴+x+1 = 1");
        QCOMPARE(workThrough({16, Multiplication, 32768, 32768}, Notation::Hex)[0].formula.english(),
                 "(x¹⁵)(x¹⁵) = x³⁰");
        QCOMPARE(workThrough({5, Frobenius, 1, 0}, Notation::Decimal)[2].formula.english(),
                 "d = 00001, so d₀ + d₃ = 1");
        QCOMPARE(workThrough({8, CubeRoots, 0, 0}, Notation::Decimal)[3].title.english(), "So g¹⁷⁰ is left out");
    }

    void blocksSucceedWhereBytesAreFooled() {
        const BlockReport wide = runExperiment({.dataCount = 254});
        QCOMPARE(wide.outcome, StripeOutcome::Recovered);
        QVERIFY(wide.byteCounts[static_cast<std::size_t>(StripeOutcome::Miscorrected)] > 1800);
        const BlockReport within = runExperiment({.lostCount = 2, .wrongCount = 1, .damagedBytes = 10});
        QCOMPARE(within.byteCounts[static_cast<std::size_t>(StripeOutcome::Recovered)], 4096);
        QCOMPARE(runExperiment({.dataCount = 1, .lostCount = 5, .wrongCount = 5}).wrong.size(), 1U);
    }

    void exerciseAnswersAreWhatWasWritten() {
        for (int seed = 1; seed <= 50; ++seed) {
            const std::vector<Exercise> set = makeExercises(seed);
            QCOMPARE(std::ssize(set), kExerciseCount);
            QVERIFY(set[7].given == makeExercises(seed)[7].given);
            QVERIFY(set[7].given != makeExercises(seed + 1)[7].given);
            const std::vector<Blank>& blanks = set[7].blanks;
            QVERIFY(set[7].stripe->errors.contains(blanks[0].answer));
            QCOMPARE(blanks[3].answer, set[7].stripe->data[blanks[2].answer]);
            for (const Exercise& exercise : set) {
                for (Blank blank : exercise.blanks) {
                    const std::string answer = exercise.answerTo(blank);
                    QVERIFY(exercise.check(blank, " " + answer).value());
                    QVERIFY(!exercise.check(blank, "D99"));
                    blank.answer ^= 1;
                    QVERIFY(!exercise.check(blank, answer).value());
                }
            }
        }
    }
};

FIVEFOLD_TEST(LabsTest)
#include "labs_test.moc"
