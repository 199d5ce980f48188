// The volume: its layout, its edges, unwritten space, growing, and a full disk.
#include "tests/array/filled_array.h"

using namespace fivefold;
using namespace fivefold::test;

class VolumeTest : public QObject {
    Q_OBJECT

private slots:
    void chunksLieVerbatimOnTheirMembers() {
        FilledArray test;
        std::vector<std::uint8_t> chunk(kChunk);
        for (const std::uint64_t number : {0, 1, 5, 6, 599}) {
            QVERIFY_OK(test.array().read(number * kChunk, chunk));
            QVERIFY(test.rig.bays()[number % 6].drive->peek(test.geometry.dataOffset() + number / 6 * kChunk, kChunk) ==
                    chunk);
        }
    }

    void worksAtEveryWidth_data() {
        QTest::addColumn<int>("dataCount");
        QTest::addColumn<uint>("chunkBytes");
        QTest::newRow("1 + 5") << 1 << 65536U;
        QTest::newRow("254 + 5") << 254 << 4096U;
        QTest::newRow("chunks larger than a slice") << 2 << (1U << 20);
    }
    void worksAtEveryWidth() {
        QFETCH(int, dataCount);
        QFETCH(uint, chunkBytes);
        FilledArray test({.chunkBytes = chunkBytes, .journalBlocks = 64, .stripeCount = 2, .groupSizes = {dataCount}});
        const std::uint64_t size = test.geometry.volumeBytes();
        test.unplug({p(1), p(5)});
        for (int count = 0; count < 6; ++count) {
            const std::uint64_t offset = test.rig.below(size);
            test.rig.write(offset, 1 + test.rig.below(size - offset));
        }
        test.rig.flush();
        test.rig.kill();
        test.reopen();
        test.corrupt(d(dataCount), {0, 2});
        QVERIFY(test.rig.verifyAll());
        QCOMPARE(test.member(d(dataCount)).counters.wrongBlocks, 2);
    }

    void refusesRangesPastTheEnd() {
        FilledArray test;
        const std::uint64_t size = test.geometry.volumeBytes();
        std::vector<std::uint8_t> bytes(2);
        QVERIFY_FAILS(test.array().write(size - 1, bytes), ErrorCode::OutOfRange, "past the end");
        QVERIFY_FAILS(test.array().read(UINT64_MAX, bytes), ErrorCode::OutOfRange, "past the end");
        QVERIFY_FAILS(test.array().trim(1, UINT64_MAX), ErrorCode::OutOfRange, "past the end");
        QVERIFY_OK(test.array().write(size, {}));
        QVERIFY(test.isAsFilled());
    }

    void onlyWrittenSpaceCostsTime() {
        const Geometry geometry = *Geometry::forMembers(8, 10'000'000'000'000);
        Rig rig(geometry, 1);
        for (int index = 0; index < 13; ++index) {
            rig.addBay().drive->overwrite(geometry.dataOffset(), rig.noise(1 << 20));
        }
        QVERIFY_OK(rig.create());
        QVERIFY(rig.verify({0, 1 << 20}));
        const SimulatedDrive& drive = *rig.bays()[0].drive;
        QVERIFY(drive.bytesWritten() <= 16 << 10);

        rig.write(geometry.volumeBytes() - 100, 100);
        rig.write(1000, 4 << 20);
        rig.close();
        QVERIFY2(drive.bytesWritten() < 800 << 10, "ten stripes, each written once");
        QVERIFY_OK(rig.open());
        QCOMPARE(rig.array().status().writtenBytes, 10 * 8 * kDefaultChunkBytes);
        QCOMPARE(rig.array().writtenStripes({0, geometry.stripeCount}, 10).size(), 2);
        JobControl control;
        QCOMPARE(rig.array().scrub({}, control)->blocksChecked, 160);
        QVERIFY(rig.verifyAll());

        rig.trim({0, geometry.volumeBytes()});
        rig.close();
        QVERIFY_OK(rig.open());
        QCOMPARE(rig.array().status().writtenBytes, 0);
        QVERIFY(rig.verifyAll());
        QVERIFY(drive.bytesRead() < 4 << 20);
    }

    void growLeavesOldDataAndParityInPlace() {
        FilledArray test;
        Bay& added = test.rig.addBay();
        added.drive->overwrite(test.geometry.dataOffset(), test.rig.noise(test.geometry.dataLength()));
        QVERIFY(*test.array().grow({added.drive->open(), test.rig.addBay().drive->open()}, test.control));
        QVERIFY(test.dataArea(test.bay(p(4))) == test.filledAreas[9]);
        const std::uint64_t oldSize = kStripes * kStripe;
        QCOMPARE(test.array().status().geometry.volumeBytes(), oldSize + 2 * kStripes * kChunk);
        QVERIFY(test.rig.verify({oldSize - 10, oldSize + 2 * kStripes * kChunk}));

        test.rig.write(oldSize - 10, 9 * kChunk);
        test.rig.trim({0, oldSize});
        // The new group's nine chunks keep their five stripes, and the others are blank in both groups.
        QCOMPARE(test.array().status().writtenBytes, 5 * 8 * kChunk);
        test.unplug({d(1), p(1), p(2)});
        test.rig.unplug(added);
        test.reopen();
        QVERIFY(test.rig.verifyAll());
    }

    void fullDiskFailsWritesButNoMember() {
        FilledArray test;
        test.rig.trim({50 * kStripe, kStripes * kStripe});
        test.reopen();
        test.rig.setDiskFull(true);
        QVERIFY_FAILS(test.array().write(60 * kStripe, test.rig.noise(10)), ErrorCode::NoSpace, "no space");
        test.rig.write(0, 10 * kStripe);
        QVERIFY_FAILS(test.array().flush(), ErrorCode::NoSpace, "no space");
        QCOMPARE(test.array().status().state, ArrayState::Healthy);
        QVERIFY(test.rig.verifyAll());

        test.rig.setDiskFull(false);
        QVERIFY(test.rig.write(60 * kStripe, 10));
        QVERIFY(test.rig.flush());
        test.rig.kill();
        test.reopen();
        QCOMPARE(test.array().status().state, ArrayState::Healthy);
        QVERIFY(test.rig.verifyAll());
    }

    void committedBlocksWithTooFewRecordsAreLostAndNeverGuessed_data() {
        QTest::addColumn<bool>("doMembersReturn");
        QTest::newRow("the members return") << true;
        QTest::newRow("the admin gives up") << false;
    }
    void committedBlocksWithTooFewRecordsAreLostAndNeverGuessed() {
        QFETCH(bool, doMembersReturn);
        FilledArray test;
        for (const std::uint64_t offset : {std::uint64_t{0}, kStripe}) {
            test.rig.write(offset, 100);
            test.rig.flush();
        }
        test.rig.kill();
        for (const Role role : {d(1), d(2), d(3)}) {
            test.bay(role).drive->overwrite((1 << 20) + kBlockSize, test.rig.noise(8));
        }
        test.bay(d(4)).isPlugged = test.bay(d(5)).isPlugged = false;
        test.reopen();
        std::vector<std::uint8_t> bytes(100);
        QVERIFY(!test.array().read(0, bytes));
        QCOMPARE(test.array().status().heldBlocks, 1);
        QVERIFY_FAILS(test.array().write(0, bytes), ErrorCode::ReadOnly, "Bring the others back");
        QVERIFY_FAILS(test.array().addSpare(test.rig.addBay().drive->open()), ErrorCode::ReadOnly, "accept the loss");
        QVERIFY_FAILS(test.array().replace({{d(4), test.rig.addBay().drive->open()}}), ErrorCode::ReadOnly,
                      "accept the loss");
        QVERIFY(test.rig.verify({kStripe, 2 * kStripe}));
        if (doMembersReturn) {
            test.plugBack({d(4), d(5)});
            QVERIFY(test.rig.verifyAll());
            QCOMPARE(test.array().status().state, ArrayState::Healthy);
        } else {
            QVERIFY_OK(test.array().replace({{d(4), test.rig.addBay().drive->open()}}, false, Loss::Accept));
            QCOMPARE(test.array().status().heldBlocks, 0);
            QCOMPARE(test.array().status().lostBlocks, 1);
            QVERIFY_FAILS(test.array().read(0, bytes), ErrorCode::Uncorrectable, "list of lost blocks");
            QVERIFY(test.rig.write(kStripe, 10));
        }
    }

    void geometryRefusesNonsenseAndLeavesSlack() {
        QVERIFY_FAILS(Geometry::forVolume(0, 1), ErrorCode::InvalidArgument, "1 to 254");
        QVERIFY_FAILS(Geometry::forVolume(255, 1), ErrorCode::InvalidArgument, "1 to 254");
        QVERIFY_FAILS(Geometry::forVolume(8, 0), ErrorCode::InvalidArgument, "more than zero");
        QVERIFY_FAILS(Geometry::forVolume(8, 1, 12288), ErrorCode::InvalidArgument, "power of two");
        QVERIFY_FAILS(Geometry::forVolume(1, UINT64_MAX), ErrorCode::InvalidArgument, "16 PiB");
        QVERIFY_FAILS(Geometry::forMembers(8, 1 << 20), ErrorCode::TooSmall, "at least");
        QCOMPARE(Geometry::forVolume(6, 1 << 20)->volumeBytes(), 3 * 6 * kDefaultChunkBytes);
        for (const std::uint64_t size : {8ULL << 20, 1ULL << 30, 10'000'000'000'000ULL}) {
            const Geometry geometry = *Geometry::forMembers(8, size);
            QVERIFY(geometry.memberBytes() <= size - size / 2000);
            QVERIFY(geometry.dataLength() + (40 << 20) > size - size / 750);
        }
    }

    void fullMemberCanBeTakenOutAndLosesNoWrite() {
        FilledArray test;
        test.bay(d(1)).drive->setFaults({.isFull = true});
        test.rig.write(0, 10 * kStripe);
        QVERIFY_FAILS(test.array().flush(), ErrorCode::NoSpace, "drive0");
        QVERIFY_FAILS(test.array().rescan({}), ErrorCode::NoSpace, "drive0");
        test.replace(d(1));
        test.rebuild();
        QVERIFY(test.rig.flush());
        test.reopen();
        QCOMPARE(test.array().status().state, ArrayState::Healthy);
        QVERIFY(test.rig.verifyAll());
    }

    void transactionThatOnlyAnAbsentMemberGotNeverComesBack() {
        FilledArray test;
        test.rig.write(0, 1);
        test.rig.flush();
        QVERIFY_OK(test.array().sync());
        bool wasOnlyOnD1 = false;
        for (std::uint64_t cut = 0; !wasOnlyOnD1; ++cut) {
            const std::vector<std::uint8_t> journal = test.bay(d(1)).drive->peek(1 << 20, kBlockSize);
            test.rig.trim({0, kStripe});
            test.rig.power().cutAfter(cut);
            QVERIFY(!test.rig.flush());
            wasOnlyOnD1 = test.bay(d(1)).drive->peek(1 << 20, kBlockSize) != journal;
            test.rig.power().restore(); // The drives keep their caches, as after a kill.
            test.rig.kill();
            test.bay(d(1)).isPlugged = !wasOnlyOnD1;
            test.reopen();
        }
        QVERIFY(test.rig.verifyAll());
        test.rig.close();
        test.bay(d(1)).isPlugged = true;
        test.reopen();
        QVERIFY(test.rig.verifyAll());
        QCOMPARE(test.array().status().writtenBytes, kStripes * kStripe);
    }
};

FIVEFOLD_TEST(VolumeTest)
#include "volume_test.moc"
