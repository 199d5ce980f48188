// Real threads on one array. These are the tests that TSan is for.
#include "core/device/forwarding_device.h"
#include "tests/array/filled_array.h"
#include "tests/support/random.h"

#include <future>
#include <latch>
#include <thread>

using namespace fivefold;
using namespace fivefold::test;

class ConcurrencyTest : public QObject {
    Q_OBJECT

    static constexpr std::uint64_t kWriters = 4;
    static constexpr std::uint64_t kCellBytes = 3000;

    /// Writers own interleaved cells, so they share stripes and blocks but never bytes. Returns its mismatches.
    static int writeAndReadCells(Array& array, std::vector<std::uint8_t>& expected, std::uint64_t writer,
                                 std::uint64_t seed) {
        std::mt19937_64 random(seed);
        int mismatches = 0;
        for (int count = 0; count < 400; ++count) {
            const std::uint64_t offset =
                (random() % (expected.size() / kCellBytes / kWriters) * kWriters + writer) * kCellBytes;
            const Bytes cell = Bytes(expected).subspan(offset, kCellBytes);
            std::vector<std::uint8_t> bytes(kCellBytes);
            mismatches += array.read(offset, bytes) && std::ranges::equal(bytes, cell) ? 0 : 1;
            const bool isTrim = random() % 8 == 0;
            std::ranges::copy(isTrim ? std::vector<std::uint8_t>(kCellBytes) : randomBytes(random, kCellBytes),
                              cell.begin());
            mismatches += (isTrim ? array.trim(offset, kCellBytes) : array.write(offset, cell)) ? 0 : 1;
            mismatches += random() % 16 != 0 || (random() % 4 == 0 ? array.sync() : array.flush()) ? 0 : 1;
        }
        return mismatches;
    }

private slots:
    void readersWritersJobsAndOrdersRunTogether_data() { addRowsForBothFormats(); }
    void readersWritersJobsAndOrdersRunTogether() {
        QFETCH(bool, hasChecksums);
        FilledArray test({.chunkBytes = 8192,
                          .journalBlocks = 64,
                          .stripeCount = 24,
                          .groupSizes = {6},
                          .hasChecksums = hasChecksums});
        test.rig.trim({12 * 6 * 8192, test.geometry.volumeBytes()});
        test.rig.close();
        const auto opened = Array::open(test.rig.pluggedDevices());
        Array& array = **opened;
        std::vector<std::uint8_t> expected(test.geometry.volumeBytes());
        QVERIFY_OK(array.read(0, expected));

        std::vector<std::future<int>> writers;
        writers.reserve(kWriters);
        for (std::uint64_t writer = 0; writer < kWriters; ++writer) {
            writers.push_back(std::async(std::launch::async, writeAndReadCells, std::ref(array), std::ref(expected),
                                         writer, test.rig.below(1000)));
        }
        const std::jthread watcher([&](const std::stop_token& stop) {
            while (!stop.stop_requested() && array.status().lostCount <= 2) {
                array.poll();
                std::this_thread::sleep_for(std::chrono::milliseconds(1));
            }
        });
        std::uint64_t damaged = 0;
        for (int round = 0; round < 3 || writers.back().wait_for(std::chrono::seconds(0)) != std::future_status::ready;
             ++round) {
            const Role role = Role::at(round % 11, 6);
            QVERIFY_OK(array.setOffline(role));
            QVERIFY_OK(array.replace({{Role::at((round + 5) % 11, 6), test.rig.addBay().drive->open()}}));
            damaged += array.scrub({}, test.control)->blocksDamaged;
            QVERIFY_OK(array.setOnline(role));
            QVERIFY_OK(array.rescan({}));
            damaged += array.rebuild(test.control)->blocksDamaged;
        }
        for (std::future<int>& writer : writers) {
            QCOMPARE(writer.get(), 0);
        }

        std::vector<std::uint8_t> actual(expected.size());
        QVERIFY_OK(array.read(0, actual));
        QVERIFY(actual == expected);
        QVERIFY_OK(array.sync());
        QCOMPARE(damaged + array.scrub({}, test.control)->blocksDamaged + array.status().blocks.corrected, 0);
        QCOMPARE(array.status().state, ArrayState::Healthy);
    }

    void aFlushWithNothingToDoPassesACheckpoint() {
        struct Held final : ForwardingDevice {
            using ForwardingDevice::ForwardingDevice;
            Status flush() override {
                if (isArmed.exchange(false)) {
                    entered.count_down();
                    released.wait();
                }
                return inner().flush();
            }
            std::atomic<bool> isArmed = false;
            std::latch entered{1};
            std::latch released{1};
        };
        FilledArray test;
        test.rig.close();
        Devices devices = test.rig.pluggedDevices();
        const auto held = std::make_shared<Held>(devices[0]);
        devices[0] = held;
        const auto opened = Array::open(devices);
        Array& array = **opened;
        QVERIFY_OK(array.write(0, test.rig.noise(kBlockSize)));
        QVERIFY_OK(array.flush());
        held->isArmed = true;
        auto sync = std::async(std::launch::async, [&] { return array.sync(); });
        held->entered.wait();
        auto flush = std::async(std::launch::async, [&] { return array.flush(); });
        const bool hasPassed = flush.wait_for(std::chrono::seconds(20)) == std::future_status::ready;
        held->released.count_down();
        QVERIFY(hasPassed);
        QVERIFY_OK(flush.get());
        QVERIFY_OK(sync.get());
    }

    /// The trim leaves the stripe blank, and so frees all of it, unless the write has got there first.
    void aTrimNeverTakesAWriteBesideItAlong() {
        FilledArray test({.chunkBytes = 16384, .journalBlocks = 256, .stripeCount = 2, .groupSizes = {6}});
        test.rig.trim({0, test.geometry.volumeBytes()});
        test.rig.close();
        const auto opened = Array::open(test.rig.pluggedDevices());
        Array& array = **opened;
        const std::vector<std::uint8_t> bytes = test.rig.noise(100);
        constexpr std::uint64_t kBeside = 2 * kBlockSize;
        std::vector<std::uint8_t> read(bytes.size());
        for (int round = 0; round < 500; ++round) {
            QVERIFY_OK(array.write(0, bytes));
            QVERIFY_OK(array.trim(kBeside, bytes.size()));
            QVERIFY_OK(array.flush());
            std::atomic<int> absentCount = 2;
            const auto meet = [&] {
                for (--absentCount; absentCount > 0;) {
                    std::this_thread::yield();
                }
            };
            auto trim = std::async(std::launch::async, [&] { return meet(), array.trim(0, bytes.size()); });
            meet();
            QVERIFY_OK(array.write(kBeside, bytes));
            QVERIFY_OK(trim.get());
            QVERIFY_OK(array.read(kBeside, read));
            QCOMPARE(read, bytes);
        }
    }

    void largeCallsAndJobsShareThreadsAndReportInOrder() {
        FilledArray test({.chunkBytes = 65536, .journalBlocks = 512, .stripeCount = 24, .groupSizes = {6}});
        test.rig.close();
        const auto opened = Array::open(test.rig.pluggedDevices(), {}, {.threadCount = 4});
        Array& array = **opened;
        std::vector<std::uint8_t> expected = test.rig.noise(test.geometry.volumeBytes());
        QVERIFY_OK(array.trim(0, expected.size() / 2));
        const std::size_t third = expected.size() / 3 + 1000;
        auto other = std::async(std::launch::async, [&] { return array.write(0, Bytes(expected).first(third)); });
        QVERIFY_OK(array.write(third, Bytes(expected).subspan(third)));
        QVERIFY_OK(other.get());
        QVERIFY_OK(array.sync());

        const auto spoil = [&](int index) {
            test.rig.bays()[index].drive->overwrite(test.geometry.dataOffset(),
                                                    test.rig.noise(test.geometry.dataLength()));
        };
        spoil(2);
        const Result<JobReport> scrub = array.scrub({}, test.control);
        QCOMPARE(scrub->damage.size(), 1);
        QVERIFY((scrub->damage[0].blocks == Range{0, 384}));
        QCOMPARE(scrub->blocksRepaired, 384);

        spoil(4);
        QVERIFY_OK(array.setOffline(Role::data(1)));
        QVERIFY_OK(array.replace({{Role::data(1), test.rig.addBay().drive->open()}}));
        QCOMPARE(array.rebuild(test.control)->wrong.at(Role::data(5)), 384);
        QVERIFY(array.drill({Role::data(2), Role::data(3), Role::parity(1)}, test.control)->passed());

        spoil(5);
        std::vector<std::uint8_t> actual(expected.size());
        QVERIFY_OK(array.read(0, actual));
        QVERIFY(actual == expected);
        QCOMPARE(array.scrub({}, test.control)->blocksDamaged, 0);
    }

    void aBlockIsReadWhollyOldOrWhollyNew() {
        FilledArray test({.chunkBytes = 4096, .journalBlocks = 16, .stripeCount = 2, .groupSizes = {6}});
        QVERIFY_OK(test.array().write(0, std::vector<std::uint8_t>(6 * kBlockSize)));
        auto writer = std::async(std::launch::async, [&] {
            bool isGood = true;
            for (int value = 0; value < 256; ++value) {
                isGood &=
                    test.array().write(0, std::vector<std::uint8_t>(6 * kBlockSize, value)) && test.array().flush();
            }
            return isGood;
        });
        std::vector<std::uint8_t> bytes(6 * kBlockSize);
        for (int last = 0; last < 255 && !QTest::currentTestFailed(); last = bytes[0]) {
            QVERIFY_OK(test.array().read(0, bytes));
            QCOMPARE_GE(bytes[0], last);
            QCOMPARE(bytes, std::vector<std::uint8_t>(bytes.size(), bytes[0]));
        }
        QVERIFY(writer.get());
        QCOMPARE(test.array().status().blocks.corrected, 0);
    }
};

FIVEFOLD_TEST(ConcurrencyTest)
#include "concurrency_test.moc"
