// What drills and revivals make of the pages of checksums.
#include "tests/array/filled_array.h"

using namespace fivefold;
using namespace fivefold::test;

class ChecksumPagesTest : public QObject {
    Q_OBJECT

    static constexpr std::uint64_t kStripesPerPage = kChecksumsPerLeaf * kBlockSize / kChunk;
    static constexpr std::uint64_t kBytesPerPage = kStripesPerPage * kStripe;

    static void overwriteLeaf(FilledArray& test, Role role, std::uint64_t leaf,
                              const std::vector<std::uint8_t>& bytes) {
        for (const int slot : {0, 1}) {
            test.bay(role).drive->overwrite(Layout(test.geometry).checksumPageOffset({0, leaf}, slot), bytes);
        }
    }

    static void failWithOneStale(FilledArray& test, Role stale, const std::vector<Role>& lost) {
        test.unplug({stale});
        test.rig.write(3 * kStripe, 100);
        test.rig.close();
        test.bay(stale).isPlugged = true;
        for (const Role role : lost) {
            test.bay(role).isPlugged = false;
        }
    }

private slots:
    void aDrillFollowsTheChecksumsRule() {
        FilledArray test(withChecksums());
        test.corrupt(d(1), {0, 400});
        QVERIFY(test.array().drill({d(2), d(3), p(1)}, test.control)->passed());
        test.corrupt(d(6), {0, 7});
        QCOMPARE(test.array().drill({d(2), d(3), p(1), p(2)}, test.control)->blocksFailed, 7);
    }

    void aDrillMeetsDamagedPagesAsTheLossWould() {
        FilledArray test(withChecksums(6, 3 * kStripesPerPage));
        overwriteLeaf(test, d(5), 1, test.rig.noise(kBlockSize));
        QVERIFY(test.array().drill({d(1), d(2), d(3)}, test.control)->passed());
        overwriteLeaf(test, d(5), 1, test.rig.noise(kBlockSize));
        QCOMPARE(test.array().drill({d(1), d(2), d(3), d(4)}, test.control)->blocksFailed, kChecksumsPerLeaf);
    }

    void aRevivalKeepsTheChecksumsOfWhatHasNotChanged_data() {
        QTest::addColumn<std::vector<Role>>("lost");
        QTest::newRow("data") << std::vector{d(2), d(3), d(4), d(5)};
        QTest::newRow("both") << std::vector{d(2), d(3), d(4), p(1)};
    }
    void aRevivalKeepsTheChecksumsOfWhatHasNotChanged() {
        QFETCH(std::vector<Role>, lost);
        FilledArray test(withChecksums(6, 3 * kStripesPerPage));
        failWithOneStale(test, d(1), lost);
        test.reopen();
        QCOMPARE(test.array().status().state, ArrayState::Failed);
        test.rebuild();
        test.reopen();
        QVERIFY(test.rig.verify({kBytesPerPage, 3 * kBytesPerPage}));
        for (const Role role : lost) {
            test.replace(role);
        }
        test.rebuild();
        test.corrupt(d(1), {kChecksumsPerLeaf, kChecksumsPerLeaf + 9});
        QVERIFY(test.rig.verify({kBytesPerPage, 3 * kBytesPerPage}));
        QCOMPARE(test.member(d(1)).counters.wrongBlocks, 9);
    }

    void membersThatReturnAfterARevivalBringTheRestBack() {
        FilledArray test(withChecksums(6, 3 * kStripesPerPage));
        failWithOneStale(test, d(1), {d(2), d(3), d(4), d(5)});
        test.reopen();
        test.rebuild();
        test.plugBack({d(2), d(3), d(4), d(5)});
        QCOMPARE(test.state(d(2)), MemberState::Stale);
        test.rebuild();
        QVERIFY(!test.scrub().badChecksumPages.contains(d(2)));
        QVERIFY(test.rig.verifyAll());
    }

    void aRevivalDoesNotBelieveAWipedPage() {
        FilledArray test(withChecksums(6, 3 * kStripesPerPage));
        failWithOneStale(test, d(1), {d(2), d(3), d(4), d(5)});
        overwriteLeaf(test, d(1), 1, std::vector<std::uint8_t>(kBlockSize));
        test.reopen();
        test.rebuild();
        std::vector<std::uint8_t> bytes(kBlockSize);
        QVERIFY(!test.array().read(kBytesPerPage, bytes));
        QVERIFY(test.rig.verify({2 * kBytesPerPage, 3 * kBytesPerPage}));
    }
};

FIVEFOLD_TEST(ChecksumPagesTest)
#include "checksum_pages_test.moc"
