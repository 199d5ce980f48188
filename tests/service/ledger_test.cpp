#include "core/service/api/sets.h"
#include "core/service/record/recorder.h"
#include "tests/support/private_home.h"
#include "tests/support/random.h"
#include "tests/support/test_registry.h"

#include <set>

using namespace fivefold;

class LedgerTest : public QObject {
    Q_OBJECT

    static Geometry geometry() { return *Geometry::forVolume(4, 1 << 30); }
    static Damage pastRepair(Range blocks) { return {.blocks = blocks, .verdict = BlockVerdict::Uncorrectable}; }

    static Snapshot snapshotOf(const Ledger& ledger) {
        Snapshot snapshot;
        ledger.fill(snapshot);
        return snapshot;
    }

private slots:
    void rangesBehaveAsASetOfNumbers() {
        std::mt19937_64 random = test::seededRandom();
        std::vector<Range> ranges;
        std::set<std::uint64_t> numbers;
        for (int step = 0; step < 2000; ++step) {
            const std::uint64_t begin = random() % 200;
            const Range range{begin, begin + 1 + random() % 12};
            const auto taken = std::erase_if(numbers, [&](std::uint64_t number) { return range.contains(number); });
            if (step % 2 == 0) {
                QCOMPARE(removeRange(ranges, range), taken);
            } else {
                addRange(ranges, range);
                for (std::uint64_t number = range.begin; number < range.end; ++number) {
                    numbers.insert(number);
                }
            }
            QCOMPARE(totalSizeOf(ranges), numbers.size());
        }
    }

    void aPassKeepsWhatItMetAndDropsWhatItDidNot() {
        Ledger ledger;
        ledger.note(pastRepair({0, 4}));
        ledger.passes[JobKind::Scrub] = {.unconfirmed = ledger.uncorrectable};
        ledger.note(pastRepair({2, 3}));
        ledger.note(pastRepair({10, 20}));
        QVERIFY(ledger.noteReadable({12, 30}));
        ledger.noteFullPass({.view = {.report = {.blocksUncorrectable = 11}}}, geometry());
        QCOMPARE(ledger.uncorrectable, (std::vector<Range>{{2, 3}, {10, 12}}));
        QCOMPARE(snapshotOf(ledger).syndromes.uncorrectableBlocks, 3U);
        QCOMPARE(snapshotOf(ledger).areLostRangesCut, false);
        QVERIFY(ledger.noteReadable({0, 100}));
        QCOMPARE(snapshotOf(ledger).syndromes.uncorrectableBlocks, 0U);
    }

    void sharesThatStillReadAreKeptOverARestart() {
        const test::PrivateHome home;
        const std::vector first{Role::data(1)};
        const std::vector two{Role::data(1), Role::data(2)};
        {
            Recorder recorder(home.path("history.db"), geometry());
            recorder.onDamage({.blocks = {0, 10}, .verdict = BlockVerdict::Uncorrectable, .verified = two});
            recorder.onDamage({.blocks = {2, 4}, .verdict = BlockVerdict::Uncorrectable, .verified = first});
            recorder.onDamage(pastRepair({4, 6}));
            recorder.onBlocksReplaced({8, 9});
        }
        const Recorder recorder(home.path("history.db"), geometry());
        ArrayStatus status{.geometry = geometry(),
                           .members = std::vector<MemberStatus>(9, {.state = MemberState::Online})};
        using Runs = std::vector<std::pair<Range, std::vector<Role>>>;
        const auto runs = [&] {
            Runs all;
            for (const auto& [blocks, verified] : recorder.uncorrectableBlocks(status)) {
                all.emplace_back(blocks, verified);
            }
            return all;
        };
        QCOMPARE(runs(), (Runs{{{0, 2}, two}, {{2, 4}, first}, {{4, 6}, {}}, {{6, 8}, two}, {{9, 10}, two}}));
        status.members[1].state = MemberState::Missing;
        QCOMPARE(runs().front().second, first);
    }

    void aListThatIsNotWholeSaysSo() {
        QCOMPARE(snapshotOf({.uncorrectableAtScrub = 5, .uncorrectable = {{0, 4}}}).areLostRangesCut, true);
        Ledger ledger;
        for (std::uint64_t run = 0; run <= Snapshot::kMaxLostRanges; ++run) {
            ledger.note(pastRepair({2 * run, 2 * run + 1}));
        }
        QCOMPARE(snapshotOf(ledger).areLostRangesCut, true);
    }

    void dropoutsAddUpOverRestartsUntilTheDriveIsReplaced() {
        const test::PrivateHome home;
        const auto totalAfter = [&](std::initializer_list<std::uint64_t> counts, bool isReplaced = false) {
            Recorder recorder(home.path("history.db"), geometry());
            Snapshot snapshot{.array = {.geometry = geometry(), .members = {{.role = Role::data(1)}}}};
            if (isReplaced) {
                recorder.amend([](Ledger& ledger) { ledger.forget(Role::data(1)); });
            }
            for (const std::uint64_t count : counts) {
                snapshot.array.members[0].counters.dropouts = count;
                recorder.observe([&] { return snapshot.array; });
            }
            recorder.fill(snapshot);
            return snapshot.members[0].dropouts;
        };
        QCOMPARE(totalAfter({0, 1, 1, 3}), 3U);
        QCOMPARE(totalAfter({0, 2}), 5U);
        QCOMPARE(totalAfter({0, 1}, true), 1U);
    }
};

FIVEFOLD_TEST(LedgerTest)
#include "ledger_test.moc"
