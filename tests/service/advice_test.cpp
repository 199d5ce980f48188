#include "core/service/advice/advice.h"
#include "core/service/advice/alerts.h"
#include "core/service/owner/group_rights.h"
#include "core/service/record/damage_log.h"
#include "tests/support/test_registry.h"

using namespace fivefold;

class AdviceTest : public QObject {
    Q_OBJECT

    static constexpr std::int64_t kHour = 3600000;

    /// 4 + 5, whose first members are in these states.
    static Snapshot snapshotWith(const std::vector<MemberState>& states) {
        Snapshot snapshot;
        snapshot.array.geometry = *Geometry::forVolume(4, 1 << 20);
        for (std::size_t index = 0; index < 9; ++index) {
            snapshot.array.members.push_back(
                {Role::at(static_cast<int>(index), 4), index < states.size() ? states[index] : MemberState::Online});
        }
        snapshot.members.resize(9);
        snapshot.array.lostCount = static_cast<int>(states.size());
        snapshot.array.state = states.empty() ? ArrayState::Healthy : ArrayState::Degraded;
        return snapshot;
    }

private slots:
    void oneLostAndOneWrongUseThreeOfFour() {
        Snapshot snapshot = snapshotWith({MemberState::Missing});
        snapshot.members[2].isWrong = true;
        advise(snapshot, {});
        QCOMPARE(snapshot.protection.used(snapshot.array.geometry), 3);
        QCOMPARE(snapshot.headline.title.english(), "Degraded. All data is readable.");
        QCOMPARE(snapshot.headline.detail.english(),
                 "D1 is missing. D3 has returned wrong data. Every read is being corrected.");
        QCOMPARE(snapshot.headline.next, Action::Replace);
        QCOMPARE(snapshot.headline.nextMembers, std::vector{Role::data(1)});
    }

    void withChecksumsAWrongMemberUsesOneAndFiveLostAreStillChecked() {
        Snapshot snapshot = snapshotWith({MemberState::Missing});
        snapshot.array.geometry.hasChecksums = true;
        snapshot.members[2].isWrong = true;
        advise(snapshot, {});
        QCOMPARE(snapshot.protection.used(snapshot.array.geometry), 2);
        for (const bool hasChecksums : {false, true}) {
            snapshot = snapshotWith(std::vector(5, MemberState::Missing));
            snapshot.array.geometry.hasChecksums = hasChecksums;
            advise(snapshot, {});
            QCOMPARE(snapshot.headline.detail.english().contains("Nothing can be checked"), !hasChecksums);
        }
    }

    void gapsInTheChecksumsAreToldAndAlerted() {
        Snapshot snapshot = snapshotWith({});
        std::vector<Alert> standing;
        snapshot.array.checksumGaps.unknown = 3;
        advise(snapshot, {});
        QCOMPARE(snapshot.headline.severity, Severity::Attention);
        QCOMPARE(snapshot.headline.next, Action::Scrub);
        QCOMPARE(reviewAlerts(standing, snapshot, 0).at(0).key, "checksums");
        snapshot.array.checksumGaps.contradicted = 1;
        advise(snapshot, {});
        QCOMPARE(snapshot.headline.severity, Severity::Danger);
        QCOMPARE(reviewAlerts(standing, snapshot, 0).at(0).severity, Severity::Danger);
        snapshot.array.checksumGaps = {};
        reviewAlerts(standing, snapshot, 0);
        QVERIFY(standing.empty());
    }

    void blocksThatWaitForAbsentMembersAreNotCalledReadable() {
        Snapshot snapshot = snapshotWith({MemberState::Missing, MemberState::Missing});
        snapshot.array.heldBlocks = 1;
        snapshot.array.readOnlyReason = Message::plain("After a crash, a block waits.");
        advise(snapshot, {});
        QCOMPARE(snapshot.headline.severity, Severity::Danger);
        QCOMPARE(snapshot.headline.detail.english(), "D1 and D2 are missing. After a crash, a block waits.");
        QCOMPARE(snapshot.headline.next, Action::Rescan);
        std::vector<Alert> standing;
        QCOMPARE(reviewAlerts(standing, snapshot, 0).back().key, "data");
    }

    void allowsOnlyWhatIsSafe() {
        Snapshot snapshot = snapshotWith(std::vector(3, MemberState::Offline));
        advise(snapshot, {});
        QCOMPARE(snapshot.members[8].allowed, (std::vector{Action::Replace, Action::SetOffline}));
        QVERIFY(!allows(snapshot.allowed, Action::Storm));
        QVERIFY(!allows(snapshot.allowed, Action::Grow));
        snapshot = snapshotWith(std::vector(4, MemberState::Offline));
        advise(snapshot, {.unfinishedJob = JobView{}});
        QCOMPARE(snapshot.members[8].allowed, std::vector{Action::Replace});
        QVERIFY(allows(snapshot.allowed, Action::Pause));
        QVERIFY(!allows(snapshot.allowed, Action::Scrub));
    }

    void aLossAlertsOnceAndAgainAfterItWasMended() {
        std::vector<Alert> standing;
        QVERIFY(reviewAlerts(standing, snapshotWith({MemberState::Offline}), 0).empty());
        QCOMPARE(reviewAlerts(standing, snapshotWith({MemberState::Missing}), 0).size(), 1U);
        QVERIFY(reviewAlerts(standing, snapshotWith({MemberState::Rebuilding}), kHour).empty());
        QVERIFY(reviewAlerts(standing, snapshotWith({MemberState::Missing}), 2 * kHour).empty());
        QVERIFY(reviewAlerts(standing, snapshotWith({}), 3 * kHour).empty());
        QVERIFY(standing.empty());
        QCOMPARE(reviewAlerts(standing, snapshotWith({MemberState::Failed}), 4 * kHour).size(), 1U);
    }

    void aClimbingCountIsNewsOnlyNowAndThen() {
        std::vector<Alert> standing;
        Snapshot snapshot = snapshotWith({});
        const auto newsAt = [&](std::uint64_t blocks, std::int64_t atMs) {
            snapshot.members[0].wrongBlocks = blocks;
            return reviewAlerts(standing, snapshot, atMs).size();
        };
        QCOMPARE(newsAt(4, 0), 1U);
        QVERIFY(acknowledgeAlert(standing, "wrong:D1"));
        QVERIFY(!acknowledgeAlert(standing, "wrong:D2"));
        QCOMPARE(newsAt(5, 2 * kHour), 0U);
        QCOMPARE(newsAt(8, 2 * kHour), 1U);
        QVERIFY(!standing[0].isAcknowledged);
        QCOMPARE(newsAt(900, 2 * kHour + 1), 0U);
        QCOMPARE(newsAt(900, 3 * kHour), 1U);
    }

    void aScrubIsDueAfterItsInterval() {
        ArrayStatus status = snapshotWith({}).array;
        status.scrub.lastFinishedAt = 10 * 86400;
        const std::int64_t due = 40 * 24 * kHour;
        QVERIFY(isScrubDue(status, {}, 0, due));
        QVERIFY(!isScrubDue(status, {}, 0, due - 1));
        QVERIFY(!isScrubDue(status, {}, due - kHour, due));
        QVERIFY(!isScrubDue(status, {.scrubEveryDays = 0}, 0, due));
    }

    void timesInTheFutureHoldNothingBack() {
        constexpr std::int64_t kNow = 1000 * kHour;
        constexpr std::int64_t kFuture = 9000 * kHour;
        const auto isDue = [](std::int64_t createdMs, std::int64_t finishedMs, std::int64_t triedMs) {
            ArrayStatus status = snapshotWith({}).array;
            status.createdAt = createdMs / 1000;
            status.scrub.lastFinishedAt = finishedMs / 1000;
            return isScrubDue(status, {}, triedMs, kNow);
        };
        QCOMPARE(isDue(kHour, kFuture, kFuture), true);
        QCOMPARE(isDue(kFuture, 0, 0), true);
        QCOMPARE(isDue(kHour, kHour, kFuture), true);
        QCOMPARE(isDue(kFuture, kNow, 0), false);
        QCOMPARE(isDue(kHour, kNow + kHour, 0), false);

        Snapshot snapshot = snapshotWith({});
        snapshot.members[0].wrongBlocks = 100;
        std::vector<Alert> standing{{.key = "wrong:D1", .level = 1, .timeMs = kNow}};
        QCOMPARE(reviewAlerts(standing, snapshot, kFuture, {{"wrong:D1", 1000}}).size(), 0U);
        standing[0].timeMs = kFuture;
        QCOMPARE(reviewAlerts(standing, snapshot, kNow).size(), 1U);
    }

    void aLackOfSpaceIsToldWithTheWayOut() {
        for (Snapshot snapshot : {snapshotWith({}), snapshotWith({MemberState::Offline})}) {
            snapshot.array.outOfSpace = {Role::data(2)};
            advise(snapshot, {});
            QCOMPARE(snapshot.headline.severity, Severity::Attention);
            QVERIFY(snapshot.headline.detail.english().contains("no space left for D2"));
            QVERIFY(snapshot.headline.detail.english().contains("trim"));
            QCOMPARE(reviewAlerts(snapshot.alerts, snapshot, 0).at(0).key, "space");
            snapshot.array.outOfSpace.clear();
            advise(snapshot, {});
            QCOMPARE(snapshot.alerts.size(), 0U);
        }
    }

    void anUnreliableMemberIsNeverCalledHealthy() {
        Snapshot snapshot = snapshotWith({});
        snapshot.array.members[2].isUnreliable = true;
        snapshot.array.members[2].detail = Message::plain("It dropped out 3 times.");
        advise(snapshot, {});
        QCOMPARE(snapshot.headline.severity, Severity::Attention);
        QCOMPARE(snapshot.headline.title.english(), "A drive is unreliable. All data is readable.");
        QVERIFY(snapshot.headline.detail.english().starts_with("D3 is unreliable. It dropped out 3 times."));
        QCOMPARE(snapshot.headline.nextMembers, std::vector{Role::data(3)});
        const Alert alert = reviewAlerts(snapshot.alerts, snapshot, 0).at(0);
        QCOMPARE(alert.key, "unreliable:D3");
        QCOMPARE(alert.message.english(), "D3 is unreliable. It dropped out 3 times.");
    }

    void aDriveThatIsSetAsideIsExplainedAndTrustIsNotUrged() {
        for (const auto& [obstacle, next] : {std::pair{Obstacle::Reused, Action::Replace},
                                             {Obstacle::Held, Action::Rescan},
                                             {Obstacle::WriteProtected, Action::Rescan},
                                             {Obstacle::None, Action::Trust}}) {
            Snapshot snapshot = snapshotWith({MemberState::Missing});
            snapshot.array.setAside = {
                {"/dev/x", SetAsideReason::Duplicate, Role::data(1), Message::plain("/dev/x is so."), obstacle}};
            advise(snapshot, {});
            QCOMPARE(snapshot.headline.next, next);
            QCOMPARE(snapshot.headline.detail.english().starts_with("D1 is missing. /dev/x is so."),
                     obstacle != Obstacle::None);
            snapshot.array.state = ArrayState::Failed;
            advise(snapshot, {});
            QCOMPARE(snapshot.headline.next, obstacle == Obstacle::None ? Action::Trust : Action::Rescan);
        }
    }

    void theGroupMayNotChangeASmartType() {
        const KnownArray array{.care = {.smartTypes = {{{Role::data(1), "sat"}}}}};
        QVERIFY(checkGroupMay(SetCare{{.scrubEveryDays = 7}}, array));
        QVERIFY(checkGroupMay(SetCare{array.care}, array));
        QVERIFY(!checkGroupMay(SetCare{{.smartTypes = {{{Role::data(1), "scsi"}}}}}, array));
    }

    void aMillionWrongBlocksMakeOneEventAndAFewRanges() {
        const Geometry geometry = *Geometry::forVolume(4, 1ULL << 40);
        DamageLog log;
        Damage damage{.verdict = BlockVerdict::Located, .isRepaired = true, .wrong = {Role::data(2)}};
        for (std::uint64_t run = 0; run < 100000; ++run) {
            damage.blocks = {20 * run, 20 * run + 10};
            log.note(damage, geometry);
        }
        QCOMPARE(log.takeCorrections().size(), 16U);
        const std::vector<Event> events = log.takeEvents(false);
        QCOMPARE(events.size(), 1U);
        QVERIFY(events[0].message.english().contains("D2 wrong in 3.8 GiB"));
        log.note(damage, geometry);
        QVERIFY(log.takeEvents(false).empty());
        QCOMPARE(log.takeEvents(true).size(), 1U);
    }
};

FIVEFOLD_TEST(AdviceTest)
#include "advice_test.moc"
