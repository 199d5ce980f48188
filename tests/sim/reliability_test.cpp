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

    /// Drives that fail independently and are repaired one at a time, until more than `tolerance` are lost at once.
    static Chain plainChain(int driveCount, int tolerance, double failuresPerHour, double repairHours) {
        Chain chain(tolerance + 1);
        for (int lost = 0; lost <= tolerance; ++lost) {
            (lost < tolerance ? chain[lost].failure : chain[lost].outcome) = (driveCount - lost) * failuresPerHour;
            chain[lost].repair = lost > 0 ? 1 / repairHours : 0;
        }
        return chain;
    }

    /// One array's life, event by event: wrong blocks really wait for scrubs that really come on a calendar.
    static Life live(std::mt19937_64& random, const PlannedScheme& scheme, const ReliabilityInputs& in) {
        const auto wait = [&](double rate) {
            return rate > 0 ? std::exponential_distribution(rate)(random) : INFINITY;
        };
        const double scrubHours = in.scrubDays * 24;
        Life life;
        int lost = 0;
        std::vector<double> scrubDue; // For each wrong block that has been left waiting.
        for (double now = 0;;) {
            const int working = in.dataCount + scheme.parityCount - lost;
            const int shelves = (working + in.shelfDrives - 1) / in.shelfDrives;
            const std::array waits{wait(working * in.failurePercentPerYear / 100 / kHoursPerYear),
                                   wait(shelves * in.shelfPercentPerYear / 100 / kHoursPerYear),
                                   wait(in.batchPercentPerYear / 100 / kHoursPerYear),
                                   wait(lost > 0 ? 1 / in.rebuildHours() : 0),
                                   wait(working * in.wrongBlocksPerDriveYear / kHoursPerYear)};
            const auto event = std::ranges::min_element(waits) - waits.begin();
            now += waits[event];
            if (now > in.years * kHoursPerYear) {
                return life;
            }
            std::erase_if(scrubDue, [&](double due) { return due < now; });
            if (event <= 2) {
                const int dead = event == 0 ? 1
                                 : event == 1
                                     ? std::min<int>(in.shelfDrives, working - random() % shelves * in.shelfDrives)
                                     : std::binomial_distribution(working, in.batchKillPercent / 100)(random);
                std::erase_if(scrubDue, [&](double) { return static_cast<int>(random() % working) < dead; });
                lost += dead;
                if (!scheme.rule.covers(lost, 0)) {
                    return {true, true, life.wasCorrupted};
                }
                life.wasCorrupted |= !scrubDue.empty() && !scheme.rule.covers(lost, 1);
            } else if (event == 3) {
                life.lostData |=
                    lost-- == scheme.rule.budget && wait(in.unreadablePerBit) < working * in.driveBytes * 8;
            } else if (scheme.rule.covers(lost, 1)) {
                scrubDue.push_back(std::ceil(now / scrubHours) * scrubHours);
            } else {
                life.wasCorrupted |= lost > 0 || static_cast<int>(random() % working) < in.dataCount;
            }
        }
    }

    static void compareWithLives(const PlannedScheme& scheme, const ReliabilityInputs& inputs, const Chances& model) {
        auto random = test::seededRandom();
        constexpr int lives = 40000;
        std::array<int, 4> counts{};
        for (int trial = 0; trial < lives; ++trial) {
            const Life life = live(random, scheme, inputs);
            counts = {counts[0] + life.lostData, counts[1] + life.lostArray, counts[2] + life.wasCorrupted,
                      counts[3] + (life.lostData || life.wasCorrupted)};
        }
        const std::array chances{model.loss[0], model.arrayLoss[0], model.corruption[0], model.lossOrCorruption[0]};
        for (std::size_t at = 0; at < chances.size(); ++at) {
            const double seen = static_cast<double>(counts[at]) / lives;
            qInfo("%s: model %.4f, simulated %.4f", scheme.name.english().c_str(), chances[at], seen);
            // The chain forgets that a block was already waiting at an earlier failure, so it runs a few percent high.
            const double slack = 4 * std::sqrt(chances[at] * (1 - chances[at]) / lives) + (at >= 2 ? 0.03 * seen : 0);
            QCOMPARE_GT(chances[at], 0.003);
            QCOMPARE_LT(std::abs(seen - chances[at]), slack);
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
        ReliabilityInputs inputs{.failurePercentPerYear = 120,
                                 .rebuildBytesPerSecond = 20e6,
                                 .unreadablePerBit = 3e-16,
                                 .wrongBlocksPerDriveYear = 0.25,
                                 .scrubDays = 10,
                                 .years = 1,
                                 .shelfPercentPerYear = 0,
                                 .batchPercentPerYear = 0};
        const Forecast alone = forecast(inputs).value();
        for (const SchemeForecast& model : alone.schemes) {
            compareWithLives(model.scheme, inputs, model.independent);
        }
        inputs.failurePercentPerYear = 20;
        inputs.shelfPercentPerYear = 15;
        inputs.shelfDrives = 3;
        inputs.batchPercentPerYear = 50;
        const Forecast together = forecast(inputs).value();
        for (const SchemeForecast& model : together.schemes) {
            compareWithLives(model.scheme, inputs, model.overall);
        }
    }

    void doesNotFlatterUs() {
        const Forecast usual = forecast({}).value();
        const auto chance = [&](std::string_view key) { return usual.of(key).independent.lossOrCorruption.back(); };
        QCOMPARE(formatChance(usual.of("fivefold").independent.loss.back()).english(), "1 in 1.1 billion");
        QCOMPARE(formatChance(chance("fivefold")).english(), "1 in 16 million");
        QCOMPARE_LT(chance("reed_solomon"), chance("fivefold_checksums"));
        QCOMPARE_LT(chance("fivefold_checksums"), chance("fivefold"));
        QCOMPARE_LT(chance("raidz3"), chance("triple"));
        QCOMPARE_GT(usual.of("fivefold").overall.lossOrCorruption.back(), 1000 * chance("fivefold"));
    }

    void oneShelfForAllIsTheEndOfEveryScheme() {
        const Forecast result =
            forecast(
                {.failurePercentPerYear = 0, .shelfPercentPerYear = 1, .shelfDrives = 24, .batchPercentPerYear = 0})
                .value();
        for (const SchemeForecast& scheme : result.schemes) {
            QVERIFY(isNear(scheme.overall.arrayLoss.back(), 1 - std::exp(-0.1), 1e-9));
        }
    }

    void scrubbingMoreOftenHelps() {
        const auto corruption = [](double days) {
            return forecast({.scrubDays = days})->of("raid6").independent.corruption.back();
        };
        QVERIFY(corruption(7) < corruption(30) / 2);
    }

    void staysFiniteAtTheEndsOfItsRanges() {
        for (unsigned corner = 0; corner < 128; ++corner) {
            const auto end = [&](const InputRange& range, int bit) {
                return corner >> bit & 1U ? range.most : range.least;
            };
            const auto result =
                forecast({static_cast<int>(end(kDataCountRange, 0)), end(kDriveBytesRange, 1), end(kFailureRange, 2),
                          end(kRebuildRange, 3), end(kUnreadableRange, 4), end(kWrongBlocksRange, 5),
                          end(kScrubRange, 6), 2, end(kFailureRange, 1), static_cast<int>(end(kShelfDrivesRange, 2)),
                          end(kFailureRange, 3), end(kBatchKillRange, 4)});
            for (const SchemeForecast& scheme : result.value().schemes) {
                QCOMPARE_GE(scheme.overall.loss[1], scheme.overall.arrayLoss[1] * (1 - 1e-9));
                QCOMPARE_LE(scheme.overall.lossOrCorruption[1], 1);
                QCOMPARE_GE(scheme.overall.corruption[0], 0);
                QCOMPARE_GT(scheme.meanYearsToLoss, 0);
            }
        }
    }

    void refusesNonsense() {
        QCOMPARE(forecast({.dataCount = 0}).error().message.english(),
                 "The number of data drives must be from 1 to 1024, not 0.");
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
