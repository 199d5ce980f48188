#include "core/array/format/label.h"
#include "tests/array/filled_array.h"
#include "tests/support/random.h"

#include <set>

using namespace fivefold;
using namespace fivefold::test;

/// Arrays over GF(2^16).
class WideTest : public QObject {
    Q_OBJECT

    static Geometry wideShape(int dataCount) {
        return {.chunkBytes = kBlockSize,
                .journalBlocks = 32,
                .stripeCount = 3,
                .groupSizes = {dataCount},
                .hasChecksums = true,
                .fieldBits = 16};
    }

private slots:
    void growsPastWhatTheSmallFieldHolds() {
        FilledArray test(wideShape(253));
        Devices more;
        for (int count = 0; count < 4; ++count) {
            more.push_back(test.rig.addBay().drive->open());
        }
        QVERIFY_OK(test.array().grow(std::exchange(more, {}), test.control));
        QVERIFY(test.rig.write(test.geometry.volumeBytes() - 5000, 30000) && test.rig.flush());
        test.corrupt(d(253), {0, 3});
        test.rig.kill();
        test.rig.bays().back().isPlugged = test.bay(p(1)).isPlugged = test.bay(d(200)).isPlugged = false;
        QVERIFY_OK(test.rig.open());
        QCOMPARE(test.state(d(257)), MemberState::Missing);
        QCOMPARE(test.state(p(1)), MemberState::Missing);
        QVERIFY(test.rig.verifyAll());
    }

    void theLongestLabelFits() {
        Label label{.name = std::string(kMaxNameBytes, 'x'), .geometry = wideShape(1)};
        label.geometry.groupSizes.assign(kMaxDataCount, 1);
        label.geometry.expansions.resize(kMaxExpansions);
        label.lineage.resize(kLineageLength);
        label.disowned.resize(kMaxDisowned);
        label.checksumRoot.checksums.resize(kMaxDataCount);
        label.members.resize(kMaxMemberCount + kMaxSpares + kMaxWideReplacements);
        // Those that are being replaced have left, and so have more than the array could bear.
        for (MemberRecord& record : std::span(label.members).first(kMaxWideReplacements + 64)) {
            record.leftIn.resize(kLeftInLength);
        }
        QCOMPARE_LE(encodeLabel(label).size(), kMaxLabelBytes);
    }

    void theListOfLostBlocksKeepsEveryRole() {
        const Geometry geometry = wideShape(kMaxDataCount);
        LostList list;
        list.assign({1, 2}, {RoleSet({d(1), d(255), d(1024)}), RoleSet({d(259), p(1), p(5)})});
        QVERIFY(decodeLostList(encodeLostList(list, geometry).bytes(), geometry).value().runs() == list.runs());
        QCOMPARE(lostRunBytes(geometry), 274U);
    }

    void roleSetsAgreeWithPlainSets() {
        auto random = seededRandom();
        for (const int dataCount : {1, 58, 59, 60, 123, 124, 1024}) {
            QCOMPARE(RoleSet::everyone(dataCount).size(), dataCount + kParityCount);
            QCOMPARE(RoleSet::allData(dataCount).roles().back(), d(dataCount));
            for (int trial = 0; trial < 200; ++trial) {
                std::array<std::set<Role>, 2> plain;
                for (int count = 0; count < 8; ++count) {
                    plain.at(random() % 2).insert(Role::at(static_cast<int>(random() % (dataCount + 5)), dataCount));
                }
                const RoleSet left(std::vector(plain[0].begin(), plain[0].end()));
                const RoleSet right(std::vector(plain[1].begin(), plain[1].end()));
                std::array<std::vector<Role>, 3> expected;
                std::ranges::set_union(plain[0], plain[1], std::back_inserter(expected[0]));
                std::ranges::set_intersection(plain[0], plain[1], std::back_inserter(expected[1]));
                std::ranges::set_difference(plain[0], plain[1], std::back_inserter(expected[2]));
                QVERIFY((left | right).roles() == expected[0]);
                QVERIFY((left & right) == RoleSet(expected[1]));
                QVERIFY(left - right == RoleSet(expected[2]));
                QVERIFY((left - left).empty());
            }
        }
    }
};

FIVEFOLD_TEST(WideTest)
#include "wide_test.moc"
