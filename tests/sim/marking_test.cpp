#include "core/sim/classroom/exercise.h"
#include "core/sim/classroom/spelling.h"
#include "tests/support/test_registry.h"

using namespace fivefold;

class MarkingTest : public QObject {
    Q_OBJECT

    /// The value, or the message.
    static QString read(const char* text, int bits = 4, Notation notation = Notation::Decimal) {
        const auto value = readSymbol(Field::of(bits), text, notation);
        return value ? QString::number(*value) : QString::fromStdString(value.error().message.english());
    }

private slots:
    void takesEverySpellingWithOneMeaning() {
        for (const char* ten : {"10",      " 10 ",         "10.",           "10.0",    "+10",    "= 10",
                                "１０",    "\uFEFF10\r\n", "1010",          "1 0 1 0", "0b1010", "1010b",
                                "1010₂",   "(1010)_2",     "00001010",      "A",       "0xA",    "0X0a",
                                "0A",      "Ah",           "A₁₆",           "#A",      "g^9",    "G^9",
                                "a^9",     "α⁹",           "$\\alpha^{9}$", "g^(9)",   "g ^ 9",  "g**9",
                                "g9",      "a9",           "g^-6",          "g^(−6)",  "g⁻⁶",    "g^24",
                                "g²⁴",     "x^9",          "x^3+x",         "x + x³",  "x3 + x", "a^3 + a",
                                "(x³ + x)"}) {
            QVERIFY2(read(ten) == "10", qPrintable(ten + (": " + read(ten))));
        }
        QCOMPARE(read("g^-5"), "7");
        QCOMPARE(read("g^(10)"), "7");
        QCOMPARE(read("0010"), "2");
        QCOMPARE(read("101"), "5");
        QCOMPARE(read("07"), "7");
        QCOMPARE(read("00"), "0");
        QCOMPARE(read("b"), "11");
        QCOMPARE(read("g"), "2");
        QCOMPARE(read("a", 4, Notation::Hex), "10");
        QCOMPARE(read("12", 4, Notation::Hex), "12");
        QCOMPARE(read("12", 8, Notation::Hex), "18");
        QCOMPARE(read("0b", 8, Notation::Hex), "11");
        QCOMPARE(read("0b11", 16), "3");
    }

    void asksWhereThereAreTwo() {
        QVERIFY(read("a").contains("could mean 2 or 10"));
        QVERIFY(read("011").contains("could mean 11 or 3"));
        QVERIFY(read("12", 8, Notation::Binary).contains("could mean 12 or 18"));
        QVERIFY(readRole("3", 5, 5).error().message.english().contains("D3 or P3"));
        const Exercise exercise;
        QVERIFY(exercise.check({.answer = 2}, "10").error().message.english().contains("decimal or binary"));
        QVERIFY(exercise.check({.answer = 10}, "10").value());
    }

    void refusesWhatIsNoAnswer() {
        for (const char* text :
             {"", "()", "-3", "1 1", "6+3", "g^", "g^1.5", "1,5", "x^3+", "g^99999999999999999999", "\xFF"}) {
            QVERIFY2(read(text).contains("is not a value"), text);
        }
        for (const char* text : {"16", "0x10", "10000", "g^5+g^4", "99999999999999999999999"}) {
            QVERIFY2(read(text).contains("is outside GF(16)"), text);
        }
    }

    void readsMembersCountsAndBits() {
        for (const char* text : {"D3", "d 3", "D₃", "D_3", "$D_{3}$", "Ｄ３", "D3."}) {
            QVERIFY2(readRole(text, 5, 4) == Role::data(3), text);
        }
        QVERIFY(!readRole("P5", 5, 4));
        QCOMPARE(readCount("2,048").value(), 2048);
        QVERIFY(!readCount("2,5"));
        QCOMPARE(readBits("0, 1, 1, 0", 4).value(), 6);
        QVERIFY(!readBits("110", 4));
    }

    void takesAPairInEitherOrderButNotCrossed() {
        int pairs = 0;
        for (const Exercise& exercise : makeExercises(3)) {
            if (!exercise.isPair) {
                continue;
            }
            ++pairs;
            const auto rightAmong = [&](const std::vector<int>& order) {
                std::vector<std::string> texts;
                texts.reserve(order.size());
                for (const int index : order) {
                    texts.push_back(exercise.answerTo(exercise.blanks[index]));
                }
                return std::ranges::count(exercise.mark(texts), BlankMark::Kind::Right, &BlankMark::kind);
            };
            QCOMPARE(rightAmong({0, 1, 2, 3}), 4);
            QCOMPARE(rightAmong({2, 3, 0, 1}), 4);
            QCOMPARE(rightAmong({0, 1, 0, 1}), exercise.blanks[1].answer == exercise.blanks[3].answer ? 3 : 2);
            QCOMPARE(rightAmong({2, 1, 0, 3}), exercise.blanks[1].answer == exercise.blanks[3].answer ? 4 : 2);
        }
        QCOMPARE(pairs, 3);
    }
};

FIVEFOLD_TEST(MarkingTest)
#include "marking_test.moc"
