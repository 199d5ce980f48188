#include "core/sim/classroom/bit_lab.h"
#include "core/sim/classroom/bounds_lab.h"
#include "core/sim/classroom/channel_lab.h"
#include "core/sim/classroom/dice.h"
#include "core/sim/classroom/reed_solomon_lab.h"
#include "core/sim/classroom/stripe_lab.h"
#include "tests/support/random.h"
#include "tests/support/test_registry.h"

#include <bit>
#include <cmath>

using namespace fivefold;

class CodesTest : public QObject {
    Q_OBJECT

    /// The digits of a number, in the base of the field's size.
    static std::vector<Symbol> wordNumber(int number, int bits, int length) {
        std::vector<Symbol> word;
        word.reserve(length);
        for (int at = 0; at < length; ++at) {
            word.push_back(static_cast<Symbol>(number >> at * bits & ((1 << bits) - 1)));
        }
        return word;
    }

private slots:
    void reedSolomonGivesTheParityOfTheQrStandard() {
        const std::vector<Symbol> word = ReedSolomonWord::qrExample().written();
        QCOMPARE(std::vector(word.begin() + 16, word.end()),
                 (std::vector<Symbol>{0xA5, 0x24, 0xD4, 0xC1, 0xED, 0x36, 0xC7, 0x87, 0x2C, 0x55}));
    }

    void reedSolomonAgreesWithASearchOfEveryCodeword() {
        Dice dice(test::seededRandom()());
        int refused = 0;
        for (int trial = 0; trial < 6000; ++trial) {
            const int dataCount = 1 + dice.below(2);
            const ReedSolomon code(Field::of(3), dataCount, 1 + dice.below(7 - dataCount));
            const std::vector<Symbol> word = wordNumber(dice.below(1 << 21), 3, code.memberCount());
            const MemberSet lost = dice.members(dice.below(code.memberCount() + 1) * (trial % 2), code.memberCount());
            std::vector<Symbol> nearest;
            for (int data = 0; data < 1 << 3 * dataCount; ++data) {
                const std::vector<Symbol> codeword = code.encode(wordNumber(data, 3, dataCount));
                int cost = 0;
                for (int member = 0; member < code.memberCount(); ++member) {
                    cost += hasMember(lost, member) ? 1 : codeword[member] != word[member] ? 2 : 0;
                }
                nearest = cost <= code.parityCount() ? codeword : nearest;
            }
            QCOMPARE(code.decode(word, lost).codeword, nearest);
            refused += nearest.empty() ? 1 : 0;
        }
        QVERIFY(refused > 600 && refused < 5400);
    }

    void reedSolomonSpendsItsWholeBudgetInEveryField() {
        Dice dice(test::seededRandom()());
        for (int trial = 0; trial < 300; ++trial) {
            ReedSolomonWord word;
            word.reshape(Field::kMinBits + trial % 15, 1 + dice.below(64), 1 + dice.below(40));
            const int count = word.code().memberCount();
            const int wrongCount = dice.below(word.parityCount / 2 + 1);
            word.lost = dice.members(word.parityCount - 2 * wrongCount, count);
            for (const int member : dice.members(wrongCount, count, word.lost)) {
                word.errors[member] = dice.nonZero(Field::of(word.fieldBits));
            }
            const ReedSolomonReport report = examine(word, static_cast<Notation>(trial % 5));
            QCOMPARE(report.corrected, word.written());
            QCOMPARE(report.facts.at("step forney"), "yes");
        }
    }

    void binaryCodesHaveTheDistanceThatTheyClaim() {
        for (std::size_t kind = 0; kind < kBinaryCodeNames.size(); ++kind) {
            BitWord word{static_cast<BinaryCodeKind>(kind)};
            const BinaryCode& code = word.code();
            int lightest = code.length;
            for (word.data = 0; word.data < 1U << code.dataCount(); ++word.data) {
                QCOMPARE(code.dataOf(word.written()), word.data);
                lightest = word.data == 0 ? lightest : std::min(lightest, std::popcount(word.written()));
                for (word.flipped = 0; word.flipped < 1U << code.length; ++word.flipped) {
                    const BitReport report = examine(word);
                    const int flips = std::popcount(word.flipped);
                    QCOMPARE(report.corrected == word.written(), flips <= code.radius());
                    QVERIFY(2 * flips != code.distance || report.outcome == StripeOutcome::Detected);
                }
            }
            QCOMPARE(lightest, code.distance);
        }
        QCOMPARE(examine(BitWord()).facts.at("written"), "0110011");
    }

    void boundsKnowTheFamousCodes() {
        const auto verdict = [](CodeSize size) {
            const Facts facts = examine(size).facts;
            return facts.at("singleton") + ' ' + facts.at("hamming") + ' ' + facts.at("exists");
        };
        QCOMPARE(verdict({1, 7, 4, 3}), "holds met yes");
        QCOMPARE(verdict({1, 7, 5, 3}), "met broken no");
        QCOMPARE(verdict({1, 23, 12, 7}), "holds met open");
        QCOMPARE(verdict({1, 90, 78, 5}), "holds met open");
        QCOMPARE(verdict({1, 255, 1, 255}), "met met yes");
        QCOMPARE(verdict({2, 21, 18, 3}), "holds met yes");
        QCOMPARE(verdict({8, 255, 223, 33}), "met holds yes");
        QCOMPARE(verdict({8, 13, 8, 7}), "broken holds no");
        QCOMPARE(verdict({1, 1, 1, 1}), "met met yes");
        QCOMPARE(ballSizes(1, 23)[3].format(), "2048");
        QCOMPARE(ballSizes(1, 64).back().format(), "≈1.84 × 10¹⁹");
        QCOMPARE(ballSizes(8, 255).back().ceilingLog2(), 2040);
    }

    void theChannelAgreesWithItsFormula() {
        auto random = test::seededRandom();
        const std::vector<std::uint8_t> bytes = test::randomBytes(random, 40'001);
        for (const Noise noise : {Noise{0.02, 0}, Noise{0.03, 1}, Noise{0.05, 12}}) {
            for (std::size_t index = 0; index < kChannelCodeNames.size(); ++index) {
                const auto code = static_cast<ChannelCode>(index);
                const Transmission sent = transmit(code, bytes, noise, random());
                const double expected = expectedFailureRate(code, noise);
                // A burst fails neighbouring words together, which widens the spread.
                const double spread =
                    std::sqrt(expected / static_cast<double>(sent.words) * (noise.burstBits > 1 ? 6 : 1));
                QCOMPARE_LT(std::abs(sent.failureRate() - expected), 5 * spread);
                QCOMPARE_GT(expected, 8 * spread);
            }
        }
        const double binomial = 1 - std::pow(0.99, 7) - 7 * 0.01 * std::pow(0.99, 6);
        QCOMPARE_LT(std::abs(expectedFailureRate(ChannelCode::Hamming, {0.01, 0}) / binomial - 1), 1e-9);
        const Transmission mended = transmit(ChannelCode::ReedSolomon, bytes, {0.0002, 0}, random());
        QVERIFY(mended.received != bytes);
        QVERIFY(mended.decoded == bytes);
    }

    void checksumsMakeALiarCostOneAndAreNeverFooled() {
        Dice dice(test::seededRandom()());
        for (int trial = 0; trial < 1500; ++trial) {
            Stripe stripe{.scheme = Scheme::Checksummed};
            stripe.lost = dice.members(dice.below(5), stripe.memberCount());
            for (const int member : dice.members(dice.below(5), stripe.memberCount(), stripe.lost)) {
                stripe.errors[member] = dice.nonZero(stripe.code().field());
            }
            const StripeReport report = examine(stripe);
            QVERIFY(report.corrected == stripe.written() || stripe.lost.size() + stripe.errors.size() > 4);
            QVERIFY(report.outcome != StripeOutcome::Miscorrected);
        }
    }
};

FIVEFOLD_TEST(CodesTest)
#include "codes_test.moc"
