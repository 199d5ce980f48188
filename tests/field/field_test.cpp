#include "core/field/notation.h"
#include "tests/support/random.h"
#include "tests/support/test_registry.h"

#include <set>

using namespace fivefold;

class FieldTest : public QObject {
    Q_OBJECT

    static Symbol longMultiply(const Field& field, unsigned a, unsigned b) {
        unsigned product = 0;
        for (; b != 0; b >>= 1U) {
            product ^= (b & 1U) != 0 ? a : 0;
            a <<= 1U;
            a ^= (a >> field.bits()) != 0 ? field.polynomial() : 0;
        }
        return static_cast<Symbol>(product);
    }

private slots:
    void everyPolynomialIsPrimitive() {
        for (int bits = 2; bits <= 16; ++bits) {
            const Field& field = Field::of(bits);
            for (int value = 1; value < field.size(); ++value) {
                QCOMPARE(field.exp(field.log(value)), value);
            }
        }
        QVERIFY_THROWS_EXCEPTION(std::out_of_range, Field::of(1));
        QVERIFY_THROWS_EXCEPTION(std::out_of_range, Field::of(17));
    }

    void tablesAgreeWithLongMultiplication() {
        auto random = test::seededRandom();
        for (int bits = 2; bits <= 16; ++bits) {
            const Field& field = Field::of(bits);
            for (int trial = 0; trial < 3000; ++trial) {
                const auto a = static_cast<Symbol>(random() % field.size());
                const auto b = static_cast<Symbol>(random() % field.size());
                QCOMPARE(field.multiply(a, b), longMultiply(field, a, b));
                QVERIFY(b == 0 || field.divide(field.multiply(a, b), b) == a);
                QCOMPARE(field.squareRoot(field.square(a)), a);
            }
        }
    }

    void solvesEveryQuadraticOfTheSmallFields() {
        for (int bits = 2; bits <= 6; ++bits) {
            const Field& field = Field::of(bits);
            for (int pair = 0; pair < field.size() * field.size(); ++pair) {
                const auto b = static_cast<Symbol>(pair >> bits);
                const auto c = static_cast<Symbol>(pair & field.order());
                std::set<Symbol> expected;
                for (int z = 0; z < field.size(); ++z) {
                    if (field.multiply(z, z ^ b) == c) {
                        expected.insert(z);
                    }
                }
                const auto roots = field.solveQuadratic(b, c);
                QVERIFY(expected == (roots ? std::set<Symbol>(roots->begin(), roots->end()) : std::set<Symbol>{}));
            }
        }
    }

    void exactlyHalfAreSolvable() {
        for (int bits = 2; bits <= 16; ++bits) {
            const Field& field = Field::of(bits);
            int solvable = 0;
            for (int d = 0; d < field.size(); ++d) {
                if (const auto roots = field.solveQuadratic(1, d)) {
                    QCOMPARE(field.multiply((*roots)[0], (*roots)[1]), d);
                    ++solvable;
                }
            }
            QCOMPARE(solvable, field.size() / 2);
        }
        QCOMPARE(Field::of(4).solvabilityMask(), 0b1000);
        QCOMPARE(Field::of(5).solvabilityMask(), 0b1001);
        QCOMPARE(Field::of(6).solvabilityMask(), 0b100000);
        QCOMPARE(Field::of(8).solvabilityMask(), 0b100000);
    }

    void everyNotationReadsBack() {
        using enum Notation;
        for (const int bits : {2, 5, 8, 12}) {
            const Field& field = Field::of(bits);
            for (int value = 0; value < field.size(); ++value) {
                for (const Notation notation : {Decimal, Hex, Binary, Power, Polynomial}) {
                    QCOMPARE(parseSymbol(field, formatSymbol(field, value, notation), notation).value(), value);
                }
            }
        }
        QCOMPARE(formatSymbol(Field::of(4), 11, Power), "g⁷");
        QCOMPARE(formatSymbol(Field::of(4), 11, Polynomial), "x³+x+1");
        QCOMPARE(formatSymbol(Field::of(5), 11, Hex), "0B");
    }

    void readsValuesAsPeopleTypeThem() {
        const Field& field = Field::of(4);
        for (const char* text : {"11", " 11\r\n", "011", "0xB", "0Xb", "0b1011", "g^7", "G^22", "X^3 + x + 1"}) {
            QCOMPARE(parseSymbol(field, text).value(), 11);
        }
        for (const char* text : {"16", "0x10", "x^4", "x^99", "99999999999999999999999"}) {
            QCOMPARE(parseSymbol(field, text).error().kind, SymbolParseError::Kind::OutsideField);
        }
        for (const char* text : {"", "-1", "1.5", "1 1", "0x", "B", "g^", "x+", "1²", "١"}) {
            QCOMPARE(parseSymbol(field, text).error().kind, SymbolParseError::Kind::NotAValue);
        }
        QCOMPARE(parseSymbol(field, "16").error().message.english(),
                 "“16” is outside GF(16), whose values run from 0 to 15.");
    }
};

FIVEFOLD_TEST(FieldTest)
#include "field_test.moc"
