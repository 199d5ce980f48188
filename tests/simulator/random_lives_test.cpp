#include "tests/simulator/effort.h"
#include "tests/simulator/world/past_the_bound.h"
#include "tests/support/test_registry.h"

using namespace fivefold;
using namespace fivefold::test;

class RandomLivesTest : public QObject {
    Q_OBJECT

    /// What went wrong with the first seed that failed with these words, or nothing.
    template <typename Life = Simulation>
    static QString firstViolation(const SimulationOptions& options, std::uint64_t seedCount, Coverage& coverage,
                                  std::string_view words = {}) {
        const std::uint64_t first = qEnvironmentVariable("FIVEFOLD_SEED", "0").toULongLong();
        qInfo("seeds from %llu", static_cast<unsigned long long>(first));
        for (std::uint64_t seed = first; seed < first + seedCount; ++seed) {
            try {
                Life(seed, options, coverage).run();
            } catch (const Violation& violation) {
                if (std::string_view(violation.what()).contains(words)) {
                    return QStringLiteral("seed %1: %2").arg(seed).arg(violation.what());
                }
            }
        }
        return {};
    }

private slots:
    void init() {
        const QByteArrayList sanitized{"keepsEveryPromise", "keepsThemWithFourThreads", "pastTheBoundIsRightOrFails"};
        if (kSeedDivisor > 1 && !sanitized.contains(QTest::currentTestFunction())) {
            QSKIP("This is slow under the sanitizers.");
        }
    }

    void keepsEveryPromise_data() {
        QTest::addColumn<bool>("hasChecksums");
        QTest::newRow("format 1") << false;
        QTest::newRow("format 2") << true;
    }
    void keepsEveryPromise() {
        QFETCH(bool, hasChecksums);
        Coverage coverage;
        QCOMPARE(firstViolation({.checksums = hasChecksums ? Checksums::With : Checksums::Without}, 300 / kSeedDivisor,
                                coverage),
                 QString());
        if (kSeedDivisor > 1) {
            return; // Too few seeds ran to cover everything.
        }
        for (const char* what : {"write",
                                 "write stream",
                                 "read stream",
                                 "idle",
                                 "lagging",
                                 "trim",
                                 "scrub",
                                 "rebuild",
                                 "grow",
                                 "replace",
                                 "power cut",
                                 "kill",
                                 "outage",
                                 "full disk",
                                 "unplug",
                                 "return",
                                 "bit rot",
                                 "lost and misdirected writes",
                                 "read errors",
                                 "write errors",
                                 "failed flush",
                                 "blocks corrected",
                                 "journals recovered",
                                 "recoveries cut short",
                                 "read-only replays",
                                 "members rebuilt",
                                 "reused",
                                 "shifted",
                                 "shrunk",
                                 "write-protected",
                                 "slow",
                                 "flapping",
                                 "hung write",
                                 "slow members dropped"}) {
            QVERIFY2(coverage[what] >= 20, what);
        }
        // A member must drop out several times in one life for this.
        QCOMPARE_GT(coverage["flappers failed"], 0U);
        QCOMPARE(coverage["expand"] > 0 && coverage["checksum pages mended"] > 0, hasChecksums);
    }

    /// The order of their transfers varies, so a failure here may take a few runs of its seed to see again.
    void keepsThemWithFourThreads() {
        Coverage coverage;
        QCOMPARE(firstViolation({.threadCount = 4}, 100 / kSeedDivisor, coverage), QString());
        QCOMPARE(firstViolation({.checksums = Checksums::With, .threadCount = 4}, 100 / kSeedDivisor, coverage),
                 QString());
    }

    /// So few seeds draw one that the ranges above could miss them.
    void keepsThemPastTheSmallField() {
        std::uint64_t seed = qEnvironmentVariable("FIVEFOLD_SEED", "0").toULongLong();
        const auto widthOf = [](std::mt19937_64 random) { return drawGeometry(random, Checksums::With).dataCount(); };
        while (widthOf(std::mt19937_64(seed)) <= kMaxNarrowDataCount) {
            ++seed;
        }
        qInfo("seed %llu", static_cast<unsigned long long>(seed));
        Coverage coverage;
        QVERIFY_THROWS_NO_EXCEPTION(Simulation(seed, {.checksums = Checksums::With}, coverage).run());
        QCOMPARE_GT(coverage["write"], 0U);
    }

    void pastTheBoundIsRightOrFails() {
        Coverage coverage;
        QCOMPARE(firstViolation<PastTheBound>({}, 400 / kSeedDivisor, coverage), QString());
        if (kSeedDivisor > 1) {
            return;
        }
        for (const char* what : {"read past the bound", "read without a checksum", "reads refused", "shares salvaged",
                                 "checksums restored", "rebuilds past the bound"}) {
            QVERIFY2(coverage[what] > 0, what);
        }
    }

    void losesDataWithTheChecksumsOff() {
        Coverage coverage;
        const SimulationOptions options{
            .checksums = Checksums::With, .safeguards = {.checksums = false}, .checksBlame = false};
        const QString violation = firstViolation(options, 300, coverage);
        QVERIFY2(violation.contains("wrong data") || violation.contains("cannot be read") ||
                     violation.contains("uncorrectable"),
                 qPrintable(violation));
        QVERIFY(!firstViolation<PastTheBound>(options, 50, coverage).isEmpty());
    }

    void replaysASeedExactly() {
        Coverage first;
        Coverage second;
        QCOMPARE(firstViolation({}, 5, first), firstViolation({}, 5, second));
        QVERIFY(first == second);
    }

    void losesDataWithTheJournalOff() {
        Coverage coverage;
        const QString violation =
            firstViolation({.safeguards = {.journal = false}, .checksBlame = false}, 300, coverage);
        qInfo() << violation;
        QVERIFY(violation.contains("wrong data") || violation.contains("cannot be read") ||
                violation.contains("uncorrectable"));
    }

    void writesToAStrangerWithoutTheCheckOfPlacement() {
        Coverage coverage;
        const QString violation = firstViolation({.safeguards = {.checkPlacement = false}, .checksBlame = false}, 300,
                                                 coverage, "no longer ours");
        QVERIFY2(violation.contains("no longer ours"), qPrintable(violation));
    }

    void rollsAMemberBackUnlessLateWritesAreAwaited() {
        Coverage coverage;
        const QString violation = firstViolation({.safeguards = {.awaitLateWrites = false}}, 1000, coverage);
        QVERIFY2(violation.contains("was wrong in block"), qPrintable(violation));
    }

    void returnsWrongDataUnlessLateMembersAreBounded() {
        Coverage coverage;
        const QString violation =
            firstViolation({.safeguards = {.boundLateMembers = false}, .checksBlame = false}, 1000, coverage);
        QVERIFY2(violation.contains("wrong data") || violation.contains("cannot be read"), qPrintable(violation));
    }

    void returnsWrongDataWithoutTheCheckBeforeAPartialWrite() {
        Coverage coverage;
        const QString violation =
            firstViolation({.safeguards = {.checkBeforePartialWrite = false}, .checksBlame = false}, 300, coverage);
        qInfo() << violation;
        QVERIFY(violation.contains("wrong data") || violation.contains("cannot be read") ||
                violation.contains("uncorrectable"));
    }
};

FIVEFOLD_TEST(RandomLivesTest)
#include "random_lives_test.moc"
