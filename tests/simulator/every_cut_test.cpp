#include "tests/simulator/effort.h"
// Cuts the power at every single write and flush of short workloads.
#include "core/array/types/layout.h"
#include "tests/simulator/world/rig.h"
#include "tests/support/random.h"
#include "tests/support/test_registry.h"

using namespace fivefold;
using namespace fivefold::test;

class EveryCutTest : public QObject {
    Q_OBJECT

    using Script = std::function<void(Rig&)>;
    static constexpr std::uint64_t kStripeBytes = 3 * 8192;

    static Geometry smallGeometry() {
        QFETCH_GLOBAL(bool, hasChecksums);
        // With checksums, enough for a tree of two levels.
        return {.chunkBytes = 8192,
                .journalBlocks = 16,
                .stripeCount = hasChecksums ? 300U : 6U,
                .groupSizes = {3},
                .hasChecksums = hasChecksums};
    }

    static void createAndFill(Rig& rig) {
        rig.expect(rig.create(), "create");
        rig.write(0, 4 * kStripeBytes);
        rig.flush();
    }

    static void writeAndTrim(Rig& rig) {
        rig.write(700, 5000) && rig.write(4 * kStripeBytes + 512, 9000) && rig.flush() &&
            rig.write(kStripeBytes - 100, kStripeBytes + 300) && rig.trim({2 * kStripeBytes - 50, 3 * kStripeBytes}) &&
            rig.write(2 * kStripeBytes + 4096, 4096) && rig.flush() && rig.write(8192, 512) &&
            rig.expect(rig.array().sync(), "sync");
    }

    /// Unplugs members, from among the first `candidates` bays, until `lostAlready` have become four.
    static void loseUpToFour(Rig& rig, int lostAlready, std::size_t firstCandidate, std::size_t endCandidate) {
        for (int lost = lostAlready; lost < kCorrectionBudget;) {
            Bay& bay = rig.bays()[firstCandidate + rig.below(endCandidate - firstCandidate)];
            lost += std::exchange(bay.isPlugged, false) ? 1 : 0;
        }
    }

    static void verifyBothWays(Rig& rig) {
        rig.expect(rig.open({.readOnly = true}), "read-only open");
        rig.verifyAll();
        rig.kill();
        rig.expect(rig.open(), "open");
        rig.verifyAll();
        rig.write(kStripeBytes / 2, kStripeBytes);
        rig.close();
        rig.expect(rig.open(), "reopen");
        rig.verifyAll();
    }

    /// Runs `prepare`, then `work` with the cut at each of its operations in turn, then `afterwards`.
    static void cutEverywhere(const Script& prepare, const Script& work, const Script& afterwards) {
        const std::uint64_t seed = seededRandom()();
        std::uint64_t cut = 0;
        for (bool wasCut = true; wasCut; cut += kSeedDivisor) {
            try {
                Rig rig(smallGeometry(), seed + cut);
                prepare(rig);
                rig.power().cutAfter(cut);
                work(rig);
                wasCut = !rig.power().isOn();
                rig.kill();
                afterwards(rig);
            } catch (const Violation& violation) {
                QFAIL(qPrintable(QStringLiteral("cut at operation %1: %2").arg(cut).arg(violation.what())));
            }
        }
        qInfo("cut %llu times", static_cast<unsigned long long>(cut / kSeedDivisor - 1));
        QVERIFY(cut > 50);
    }

private slots:
    void initTestCase_data() {
        QTest::addColumn<bool>("hasChecksums");
        QTest::newRow("format 1") << false;
        QTest::newRow("format 2") << true;
    }

    /// Overwrites, first writes and a trim, under both leaves. Afterwards the most members that the format allows are
    /// wrong in all of their checksums and data.
    void aCheckpointThenWrongMembers() {
        const Geometry geometry = smallGeometry();
        cutEverywhere(
            [&](Rig& rig) {
                createAndFill(rig);
                rig.expect(rig.array().sync(), "sync");
                rig.write(700, kStripeBytes);
                rig.write(geometry.volumeBytes() - kStripeBytes, kStripeBytes);
                rig.trim({3 * kStripeBytes, 4 * kStripeBytes});
                rig.flush();
            },
            [](Rig& rig) { rig.expect(rig.array().sync(), "sync"); },
            [&](Rig& rig) {
                const Range coded = Layout(geometry).codedBytes();
                for (int count = 0; count < geometry.rule().mostWrong(0); ++count) {
                    SimulatedDrive& drive = *rig.bays()[rig.below(8)].drive;
                    for (const std::uint64_t offset : drive.allocatedOffsets(coded.begin, coded.end)) {
                        drive.overwrite(offset, rig.noise(kBlockSize));
                    }
                }
                verifyBothWays(rig);
                JobControl control;
                QCOMPARE(rig.array().scrub({}, control)->blocksWithoutChecksums, 0);
            });
    }

    void expand() {
        if (!smallGeometry().hasChecksums) {
            QSKIP("Format 1 cannot be expanded.");
        }
        cutEverywhere(
            [](Rig& rig) {
                createAndFill(rig);
                rig.close();
                rig.enlargeDrives(4ULL << 30);
                rig.expect(rig.open(), "open");
            },
            [](Rig& rig) {
                rig.expect(rig.array().expand(), "expand") && rig.write(smallGeometry().volumeBytes() - 3000, 20000) &&
                    rig.flush();
            },
            [](Rig& rig) {
                loseUpToFour(rig, 0, 0, 8);
                verifyBothWays(rig);
            });
    }

    void writesThenFourLost() {
        cutEverywhere(createAndFill, writeAndTrim, [](Rig& rig) {
            loseUpToFour(rig, 0, 0, 8);
            verifyBothWays(rig);
        });
    }

    void degradedWritesThenTwoMoreLost() {
        cutEverywhere(
            [](Rig& rig) {
                createAndFill(rig);
                rig.unplug(rig.bays()[0]);
                rig.unplug(rig.bays()[7]);
            },
            writeAndTrim,
            [](Rig& rig) {
                loseUpToFour(rig, 2, 1, 7);
                rig.bays()[0].isPlugged = rig.oneIn(2); // Stale, so it still counts.
                verifyBothWays(rig);
            });
    }

    void writesThenTwoJournalsDamagedAndTwoLost() {
        cutEverywhere(createAndFill, writeAndTrim, [](Rig& rig) {
            const std::uint64_t journalOffset = 1 << 20;
            for (const std::size_t index : {0, 3}) {
                for (std::uint64_t block = rig.below(2); block < smallGeometry().journalBlocks;
                     block += 1 + rig.below(2)) {
                    rig.bays()[index].drive->overwrite(journalOffset + block * kBlockSize + rig.below(40),
                                                       rig.noise(8));
                }
            }
            loseUpToFour(rig, 2, 4, 8);
            verifyBothWays(rig);
        });
    }

    /// The first recovery lacks two members, and the second lacks two others.
    void recoveryItself() {
        cutEverywhere(
            [](Rig& rig) {
                createAndFill(rig);
                rig.write(100, 2 * kStripeBytes);
                rig.flush();
                rig.write(3 * kStripeBytes + 5, 6000);
                rig.power().cutAfter(rig.below(40));
                rig.flush();
                rig.kill();
                rig.bays()[1].isPlugged = rig.bays()[4].isPlugged = false;
            },
            [](Rig& rig) { rig.expect(rig.open(), "open"); },
            [](Rig& rig) {
                loseUpToFour(rig, 2, 0, 8);
                rig.bays()[1].isPlugged = rig.bays()[4].isPlugged = true;
                verifyBothWays(rig);
            });
    }

    /// Either the array is there and healthy, or the same command can be given again; forced, if the very first label
    /// was torn.
    void create() {
        cutEverywhere([](Rig&) {}, [](Rig& rig) { rig.expect(rig.create(), "create"); },
                      [](Rig& rig) {
                          if (!rig.open()) {
                              const Status created = rig.create();
                              const bool isLabelTorn =
                                  !created && created.error().message.english().contains("is damaged");
                              rig.expect(isLabelTorn ? rig.create(true) : created, "second create");
                          }
                          QCOMPARE(rig.array().status().state, ArrayState::Healthy);
                          rig.write(0, kStripeBytes);
                          rig.close();
                          verifyBothWays(rig);
                      });
    }

    /// D1 is gone, and P1 still works while it is copied.
    void replaceAndRebuild() {
        cutEverywhere(
            [](Rig& rig) {
                createAndFill(rig);
                rig.unplug(rig.bays()[0]);
            },
            [](Rig& rig) {
                JobControl control;
                control.limitBytesPerSecond = kStripeBytes;
                control.onProgress = [&](const Progress&) { rig.write(rig.below(4 * kStripeBytes), 900); };
                const Status replaced = rig.array().replace(
                    {{Role::data(1), rig.addBay().drive->open()}, {Role::parity(1), rig.addBay().drive->open()}});
                rig.expect(replaced, "replace") && rig.expect(rig.array().rebuild(control), "rebuild");
            },
            [](Rig& rig) {
                loseUpToFour(rig, 1, 1, 10);
                verifyBothWays(rig);
            });
    }

    void grow() {
        cutEverywhere(
            createAndFill,
            [](Rig& rig) {
                JobControl control;
                Bay& added = rig.addBay();
                added.drive->overwrite(smallGeometry().dataOffset(), rig.noise(6 * kStripeBytes / 3));
                rig.expect(rig.array().grow({added.drive->open(), rig.addBay().drive->open()}, control), "grow") &&
                    rig.write(smallGeometry().volumeBytes() - 3000, 20000) && rig.flush();
            },
            [](Rig& rig) {
                loseUpToFour(rig, 0, 0, 10);
                verifyBothWays(rig);
            });
    }
};

FIVEFOLD_TEST(EveryCutTest)
#include "every_cut_test.moc"
