// What the drives are asked to move for writes that are gathered, and for streams that are read ahead.
#include "core/array/cache/stream_detector.h"
#include "tests/array/filled_array.h"
#include "tests/support/random.h"

#include <future>

using namespace fivefold;
using namespace fivefold::test;
using namespace std::chrono_literals;

class CachesTest : public QObject {
    Q_OBJECT

    static constexpr std::uint64_t kVolumeBytes = kStripes * kStripe;
    /// What all eleven members hold.
    static constexpr std::uint64_t kMembersBytes = kStripes * 11 * kChunk;
    static constexpr std::uint64_t kPieceBytes = 10 * kBlockSize; ///< No stripe is a whole number of these.

    /// The bytes that `work` made the drives read and write, as parts of what they hold.
    static std::pair<double, double> trafficOf(FilledArray& test, const std::function<void()>& work) {
        const std::uint64_t read = test.bytesRead();
        const std::uint64_t written = test.bytesWritten();
        work();
        return {static_cast<double>(test.bytesRead() - read) / kMembersBytes,
                static_cast<double>(test.bytesWritten() - written) / kMembersBytes};
    }

    /// Each thread has a region of its own, which it streams in and out. Returns its mismatches.
    static int streamRegion(Array& array, Range region, std::uint64_t seed) {
        std::mt19937_64 random(seed);
        std::vector<std::uint8_t> read(kPieceBytes);
        int mismatches = 0;
        for (int round = 0; round < 6; ++round) {
            std::vector<std::uint8_t> bytes = randomBytes(random, region.size());
            for (std::uint64_t at = 0; at < region.size(); at += kPieceBytes) {
                mismatches += array.write(region.begin + at, Bytes(bytes).subspan(at, kPieceBytes)) ? 0 : 1;
            }
            mismatches += round % 3 == 0 || array.flush() ? 0 : 1;
            for (std::uint64_t at = 0; at < region.size(); at += kPieceBytes) {
                if (const std::uint64_t ahead = at + 3 * kPieceBytes; ahead < region.size() && random() % 4 == 0) {
                    const Bytes changed = Bytes(bytes).subspan(ahead, random() % 2 == 0 ? kBlockSize : 100);
                    std::ranges::fill(changed, round);
                    mismatches += array.write(region.begin + ahead, changed) ? 0 : 1;
                }
                const bool isRead = array.read(region.begin + at, read).has_value();
                mismatches += isRead && std::ranges::equal(read, Bytes(bytes).subspan(at, kPieceBytes)) ? 0 : 1;
            }
        }
        return mismatches;
    }

private slots:
    void aStreamOfOddPiecesIsWrittenInWholeStripes_data() {
        QTest::addColumn<bool>("isOverwrite");
        QTest::addColumn<int>("streamCount");
        QTest::newRow("first write") << false << 1;
        QTest::newRow("overwrite") << true << 1;
        QTest::newRow("four first writes at once") << false << 4;
    }
    void aStreamOfOddPiecesIsWrittenInWholeStripes() {
        QFETCH(bool, isOverwrite);
        QFETCH(int, streamCount);
        FilledArray test({.chunkBytes = kChunk, .journalBlocks = 2048, .stripeCount = kStripes, .groupSizes = {6}});
        test.rig.trim({0, isOverwrite ? 0 : kVolumeBytes});
        test.timeDrives();
        const auto [read, written] = trafficOf(test, [&] {
            const std::uint64_t streamBytes = kVolumeBytes / streamCount;
            for (std::uint64_t at = 0; at < streamBytes; at += kPieceBytes) {
                for (int stream = 0; stream < streamCount; ++stream) {
                    test.rig.write(stream * streamBytes + at, kPieceBytes);
                }
            }
            test.rig.flush();
        });
        // The rest is labels, headers in the journal, and the check that each drive is still ours.
        QCOMPARE_LT(read, 0.02);
        QCOMPARE_LT(written, isOverwrite ? 2.1 : 1.1);
        test.rig.kill();
        test.reopen();
        QVERIFY(test.rig.verifyAll());
    }

    void aGatheredWriteIsReadBackAndGoesOutAfterASecond() {
        FilledArray test;
        test.rig.trim({0, kVolumeBytes});
        test.timeDrives();
        const auto waitFor = [&](std::chrono::milliseconds time) {
            test.rig.clock().sleep(time);
            test.array().poll();
        };
        test.rig.write(kChunk, kBlockSize);
        QVERIFY(test.rig.verify({0, kStripe}));
        waitFor(900ms);
        QCOMPARE(test.array().status().writtenBytes, 0);
        waitFor(100ms);
        QCOMPARE(test.array().status().writtenBytes, kStripe);
        QVERIFY(test.rig.verify({0, kStripe}));
    }

    void aTrimOrAnUnalignedWriteComesAfterWhatWasGathered() {
        FilledArray test;
        test.rig.write(0, 4 * kBlockSize);
        test.rig.write(kStripe, 4 * kBlockSize);
        test.rig.trim({100, 2 * kBlockSize + 100});
        test.rig.write(kStripe + 100, 2 * kBlockSize);
        QVERIFY(test.rig.verify({0, 2 * kStripe}));
        test.reopen();
        QVERIFY(test.rig.verifyAll());
    }

    void zerosAndTrimsOfUnwrittenSpaceCostNothing() {
        FilledArray test;
        test.rig.trim({0, kVolumeBytes});
        test.timeDrives();
        const auto [read, written] = trafficOf(test, [&] {
            QVERIFY_OK(test.array().write(100, std::vector<std::uint8_t>(10 * kStripe)));
            QVERIFY_OK(test.array().write(20 * kStripe + kChunk, std::vector<std::uint8_t>(10 * kStripe)));
            QVERIFY_OK(test.array().trim(100, kVolumeBytes - 200));
            QVERIFY_OK(test.array().sync());
        });
        QCOMPARE(written, 0.0);
        QCOMPARE(test.array().status().writtenBytes, 0);
    }

    void streamsReadEachBlockOnce_data() {
        QTest::addColumn<bool>("areDrives");
        QTest::addColumn<int>("streamCount");
        QTest::newRow("on images") << false << 1;
        QTest::newRow("on drives") << true << 1;
        QTest::newRow("two on drives") << true << 2;
    }
    void streamsReadEachBlockOnce() {
        QFETCH(bool, areDrives);
        QFETCH(int, streamCount);
        FilledArray test;
        areDrives ? test.timeDrives() : test.reopen();
        const auto [read, written] = trafficOf(test, [&] {
            const std::uint64_t streamBytes = kVolumeBytes / streamCount;
            for (std::uint64_t at = 0; at < streamBytes; at += kPieceBytes) {
                for (std::uint64_t offset = at; offset < kVolumeBytes; offset += streamBytes) {
                    QVERIFY(test.rig.verify({offset, offset + kPieceBytes}));
                }
            }
        });
        QCOMPARE_LT(read, 1.1);
    }

    void theBackgroundReadsAheadOfAStreamAndAWriteIsNotMissed() {
        FilledArray test;
        test.timeDrives();
        for (std::uint64_t stripe = 0; stripe < 20; ++stripe) {
            test.rig.verify({stripe * kStripe, (stripe + 1) * kStripe});
        }
        test.array().poll();
        QCOMPARE(trafficOf(test, [&] { test.rig.verify({20 * kStripe, 21 * kStripe}); }).first, 0.0);
        test.rig.write(21 * kStripe + 100, 100);
        test.rig.write(22 * kStripe, kBlockSize);
        test.rig.trim({23 * kStripe, 24 * kStripe});
        test.rig.flush();
        QVERIFY(test.rig.verify({21 * kStripe, 25 * kStripe}));
    }

    void aBadBlockAheadFailsOnlyItsOwnReads() {
        FilledArray test;
        test.timeDrives();
        for (const Role role : {d(1), d(2), d(3), d(4), d(5), d(6)}) {
            test.bay(role).drive->makeUnreadable(test.geometry.memberOffset(30 * 4), kBlockSize);
        }
        std::vector<std::uint8_t> bytes(kBlockSize);
        std::vector<std::uint64_t> failed;
        for (std::uint64_t offset = 25 * kStripe; offset < 35 * kStripe; offset += kBlockSize) {
            if (!test.array().read(offset, bytes)) {
                failed.push_back((offset - 30 * kStripe) / kBlockSize);
            }
        }
        QCOMPARE(failed, (std::vector<std::uint64_t>{0, 4, 8, 12, 16, 20}));
    }

    void scatteredReadsAreNoStream() {
        std::mt19937_64 random = seededRandom();
        StreamDetector detector;
        const auto isStream = [&](Range read, Clock::Duration now) {
            return detector.advance(read, now).has_value() || detector.start(read, now).has_value();
        };
        int streamSteps = 0;
        for (int count = 0; count < 1000; ++count) {
            const std::uint64_t offset = random() % (1ULL << 28) * kBlockSize;
            streamSteps += isStream({offset, offset + kBlockSize}, 1ms * count) ? 1 : 0;
            // A stream among them is not crowded out.
            const std::uint64_t next = (1ULL << 50) + count * kPieceBytes;
            QCOMPARE(isStream({next, next + kPieceBytes}, 1ms * count), count > 0);
        }
        QCOMPARE_LT(streamSteps, 3);
    }

    void aLargeReadPassesForAStreamOnlyIfTheLastOneWentOn() {
        constexpr std::uint64_t kMiB = 1 << 20;
        StreamDetector detector;
        QVERIFY(!detector.start({0, kMiB}, 0ms));
        QVERIFY(detector.advance({kMiB, 2 * kMiB}, 1ms));
        QVERIFY(detector.start({100 * kMiB, 101 * kMiB}, 2ms));
        QVERIFY(!detector.start({200 * kMiB, 201 * kMiB}, 3ms));
    }

    /// With the real background threads, and a queue for each drive.
    void streamsFromManyThreadsKeepTheirData() {
        FilledArray test;
        test.timeDrives();
        test.rig.close();
        const auto opened = Array::open(test.rig.pluggedDevices());
        Array& array = **opened;
        std::vector<std::future<int>> streams;
        for (std::uint64_t offset = 0; offset < kVolumeBytes; offset += kVolumeBytes / 6) {
            streams.push_back(std::async(std::launch::async, streamRegion, std::ref(array),
                                         Range{offset, offset + kVolumeBytes / 6}, test.rig.below(1000)));
        }
        while (streams.front().wait_for(5ms) != std::future_status::ready) {
            array.poll();
            QVERIFY_OK(array.rescan({}));
        }
        for (std::future<int>& stream : streams) {
            QCOMPARE(stream.get(), 0);
        }
        QVERIFY_OK(array.sync());
        QCOMPARE(array.scrub({}, test.control)->blocksDamaged + array.writeLossCount(), 0);
    }
};

FIVEFOLD_TEST(CachesTest)
#include "caches_test.moc"
