#include "core/sim/reliability/chain.h"
#include "core/sim/reliability/forecast.h"
#include "tests/support/random.h"
#include "tests/support/test_registry.h"

#include <cmath>

using namespace fivefold;

class ReliabilityTest : public QObject {
    Q_OBJECT

    static bool isNear(double value, double expected, double relative) {
        return std::abs(value - expected) <= relative * expected;
    }

    struct Life {
        bool lostData = false;
        bool lostArray = false;
        bool wasCorrupted = false;
    };

    /// One array's life, event by event: wrong blocks really wait for scrubs that really come on a calendar.
    static Life live(std::mt19937_64& random, Scheme scheme, const ReliabilityInputs& in) {
        const auto wait = [&](double rate) { return std::exponential_distribution(rate)(random); };
        const int drives = in.dataCount + parityCountOf(scheme);
        const double scrubHours = in.scrubDays * 24;
        Life life;
        int lost = 0;
        std::vector<double> scrubDue; // For each wrong block that has been left waiting.
        for (double now = 0;;) {
            const std::array waits{wait((drives - lost) * in.failurePercentPerYear / 100 / kHoursPerYear),
                                   lost > 0 ? wait(1 / in.rebuildHours()) : INFINITY,
                                   wait((drives - lost) * in.wrongBlocksPerDriveYear / kHoursPerYear)};
            const auto event = std::ranges::min_element(waits) - waits.begin();
            now += waits[event];
            if (now > in.years * kHoursPerYear) {
                return life;
            }
            std::erase_if(scrubDue, [&](double due) { return due < now; });
            if (event == 0) {
                std::erase_if(scrubDue, [&](double) { return random() % (drives - lost) == 0; });
                if (++lost > budgetOf(scheme)) {
                    return {true, true, life.wasCorrupted};
                }
                life.wasCorrupted |= !scrubDue.empty() && lost + 2 > budgetOf(scheme);
            } else if (event == 1) {
                const double bitsRead = (drives - lost) * in.driveBytes * 8;
                life.lostData |= lost-- == budgetOf(scheme) && wait(in.unreadablePerBit) < bitsRead;
            } else if (lost + 2 <= budgetOf(scheme)) {
                scrubDue.push_back(std::ceil(now / scrubHours) * scrubHours);
            } else {
                life.wasCorrupted |= lost > 0 || static_cast<int>(random() % drives) < in.dataCount;
            }
        }
    }

private slots:
    void sizesTakeTheUnitThatFits() {
        QCOMPARE(formatDriveBytes(4'194'304).english(), "4.19 MB");
        QCOMPARE(formatDriveBytes(999.6e9).english(), "1 TB");
    }

    void matchesTheCheckValues() {
        QVERIFY(isNear(meanHoursToEnd(plainChain(9, 1, 1e-6, 24)), 5.789398e8, 1e-6));
        QVERIFY(isNear(meanHoursToEnd(plainChain(10, 2, 1e-6, 24)), 2.412307e12, 1e-6));
        QVERIFY(isNear(meanHoursToEnd(plainChain(13, 4, 1e-6, 24)), 1.952651e19, 1e-6));
    }

    void keepsTheDigitsOfTinyChances() {
        for (const double repairHours : {24.0, 1e-4}) {
            const Chain chain = plainChain(13, 4, 1e-6, repairHours);
            const std::vector<double> chances = outcomeChances(chain, kHoursPerYear, 10);
            QVERIFY(isNear(chances[9] - chances[8], kHoursPerYear / meanHoursToEnd(chain), 1e-6));
        }
        QVERIFY(isNear(outcomeChances(plainChain(3, 0, 1e-4, 24), 1000, 2)[1], 1 - std::exp(-0.6), 1e-12));
    }

    void agreesWithMonteCarlo() {
        auto random = test::seededRandom();
        const ReliabilityInputs inputs{.failurePercentPerYear = 120,
                                       .rebuildBytesPerSecond = 20e6,
                                       .unreadablePerBit = 3e-16,
                                       .wrongBlocksPerDriveYear = 0.25,
                                       .scrubDays = 10,
                                       .years = 1};
        constexpr int lives = 40000;
        const Forecast expected = forecast(inputs).value();
        for (const SchemeForecast& model : expected.schemes) {
            std::array<int, 3> counts{};
            for (int trial = 0; trial < lives; ++trial) {
                const Life life = live(random, model.scheme, inputs);
                counts = {counts[0] + life.lostData, counts[1] + life.lostArray, counts[2] + life.wasCorrupted};
            }
            const std::array chances{model.loss[0], model.arrayLoss[0], model.corruption[0]};
            for (std::size_t at = 0; at < 3; ++at) {
                const double seen = static_cast<double>(counts[at]) / lives;
                qInfo("%s: model %.4f, simulated %.4f", nameOf(model.scheme).english().c_str(), chances[at], seen);
                // The chain forgets that a block was already waiting at an earlier failure, so it runs a few percent
                // high.
                const double slack =
                    4 * std::sqrt(chances[at] * (1 - chances[at]) / lives) + (at == 2 ? 0.03 * seen : 0);
                QCOMPARE_GT(chances[at], 0.01);
                QCOMPARE_LT(std::abs(seen - chances[at]), slack);
            }
        }
    }

    void scrubbingMoreOftenHelps() {
        const auto corruption = [](double days) { return forecast({.scrubDays = days})->schemes[1].corruption.back(); };
        QVERIFY(corruption(7) < corruption(30) / 2);
    }

    void staysFiniteAtTheEndsOfItsRanges() {
        for (unsigned corner = 0; corner < 128; ++corner) {
            const auto end = [&](const InputRange& range, int bit) {
                return corner >> bit & 1U ? range.most : range.least;
            };
            const auto result = forecast({static_cast<int>(end(kDataCountRange, 0)), end(kDriveBytesRange, 1),
                                          end(kFailureRange, 2), end(kRebuildRange, 3), end(kUnreadableRange, 4),
                                          end(kWrongBlocksRange, 5), end(kScrubRange, 6), 2});
            for (const SchemeForecast& scheme : result.value().schemes) {
                QCOMPARE_GE(scheme.loss[1], scheme.arrayLoss[1] * (1 - 1e-9));
                QCOMPARE_LE(scheme.loss[1], 1);
                QCOMPARE_GE(scheme.corruption[0], 0);
                QCOMPARE_GT(scheme.meanYearsToLoss, 0);
            }
        }
    }

    void refusesNonsense() {
        QCOMPARE(forecast({.dataCount = 0}).error().message.english(),
                 "The number of data drives must be from 1 to 254, not 0.");
        QVERIFY(!forecast({.failurePercentPerYear = NAN}));
        QVERIFY(!forecast({.rebuildBytesPerSecond = 0}));
    }

    void wordsChances() {
        QCOMPARE(formatChance(0).english(), "none");
        QCOMPARE(formatChance(0.996).english(), "over 99%");
        QCOMPARE(formatChance(0.123).english(), "12%");
        QCOMPARE(formatChance(1 / 3449.0).english(), "1 in 3,400");
        QCOMPARE(formatChance(1 / 999'999.0).english(), "1 in 1 million");
        QCOMPARE(formatChance(1 / 2.14e11).english(), "1 in 210 billion");
        QCOMPARE(formatChance(1 / 3e18).english(), "1 in 3.0 × 10¹⁸");
        QCOMPARE(formatYears(INFINITY).english(), "never");
    }
};

FIVEFOLD_TEST(ReliabilityTest)
#include "reliability_test.moc"
