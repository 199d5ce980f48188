// The small parts under the engine, against brute force.
#include "core/array/types/range_map.h"
#include "core/array/volume/volume_span.h"
#include "tests/array/filled_array.h"
#include "tests/support/random.h"

using namespace fivefold;
using namespace fivefold::test;

class RangesTest : public QObject {
    Q_OBJECT

private slots:
    void rangeMapAgreesWithAnArray() {
        auto random = seededRandom();
        RangeMap<int> map;
        std::array<int, 40> plain{};
        for (int round = 0; round < 3000; ++round) {
            const std::uint64_t begin = random() % 40;
            const Range range{begin, begin + random() % (41 - begin)};
            const int value = static_cast<int>(random() % 3);
            value == 0 ? map.erase(range) : map.assign(range, value);
            std::ranges::fill(std::span(plain).subspan(range.begin, range.size()), value);

            std::size_t runCount = 0;
            for (std::size_t at = 0; at < plain.size(); ++at) {
                QCOMPARE(map.at(at).value_or(0), plain[at]);
                runCount += plain[at] != 0 && (at == 0 || plain[at - 1] != plain[at]) ? 1 : 0;
            }
            QCOMPARE(map.size(), runCount);
        }
    }

    void spansNameExactlyTheBlocksThatTheyTouch() {
        auto random = seededRandom();
        const Geometry geometry{.chunkBytes = 16384, .journalBlocks = 16, .stripeCount = 3, .groupSizes = {3, 1, 2}};
        for (int round = 0; round < 2000; ++round) {
            const std::uint64_t begin = random() % geometry.volumeBytes();
            const Range bytes = Range{begin, begin + 1 + random() % (random() % 2 == 0 ? 20000 : 200000)}.within(
                {0, geometry.volumeBytes()});
            std::uint64_t covered = 0;
            for (const VolumeSpan& span : VolumeSpan::split(geometry, bytes)) {
                for (const Range blocks : span.blocks()) {
                    for (std::uint64_t block = blocks.begin; block < blocks.end; ++block) {
                        const std::uint64_t before = covered;
                        span.forEachShare(
                            block, [&](int index, std::uint64_t offset, std::size_t inBlock, std::size_t length) {
                                QCOMPARE(geometry.volumeOffset(block, index) + inBlock, offset);
                                covered += length;
                            });
                        QVERIFY(covered > before);
                    }
                }
            }
            QCOMPARE(covered, bytes.size());
        }
    }

    void uuidsReadAsPeopleWriteThem() {
        const Uuid uuid = Uuid::fromRandom(0x0123456789ABCDEF, 0xFEDCBA9876543210);
        QCOMPARE(uuid.text(), "efcdab89-6745-4301-9032-547698badcfe");
        QVERIFY(Uuid::parse("{EFCDAB89-6745-4301-9032-547698BADCFE}") == uuid);
        QVERIFY(Uuid::parse("efcdab89674543019032547698badcfe") == uuid);
        QVERIFY(!Uuid::parse("efcdab89-6745-4301-9032-547698badcfg"));
        QVERIFY(!Uuid::parse("demo"));
    }
};

FIVEFOLD_TEST(RangesTest)
#include "ranges_test.moc"
