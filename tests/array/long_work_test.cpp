// Long work: resuming, limits, and giving way.
#include "core/array/metadata/allocation_map.h"
#include "tests/array/filled_array.h"

using namespace fivefold;
using namespace fivefold::test;

class LongWorkTest : public QObject {
    Q_OBJECT

    /// Paces the job to ten seconds of simulated time, and calls `act` once, when it has done `percent`.
    static void atPercent(FilledArray& test, std::uint64_t percent, const std::function<void()>& act) {
        test.control.limitBytesPerSecond = kStripes * kStripe / 10;
        test.control.onProgress = [=, isDone = false](const Progress& progress) mutable {
            if (progress.doneBytes * 100 >= progress.totalBytes * percent && !std::exchange(isDone, true)) {
                act();
            }
        };
    }

    static void cutPowerNow(FilledArray& test) {
        test.rig.power().cutAfter(0);
        test.rig.power().spendOperation();
    }

private slots:
    void aRebuildThatLosesTooManyCountsNothingThatItDidNotDecode() {
        FilledArray test;
        test.replace(Role::data(1));
        test.control.onProgress = [&](const Progress&) {
            for (int index = 1; index <= 6; ++index) {
                test.rig.unplug(test.rig.bays()[index]);
            }
        };
        const std::uint64_t cleanBefore = test.array().status().blocks.clean;
        QVERIFY_FAILS(test.array().rebuild(test.control), ErrorCode::TooManyLost, "members are lost");
        QCOMPARE(test.array().status().blocks.clean, cleanBefore);
    }

    void aJobResumesARecoveryThatWaitedForSpace_data() {
        QTest::addColumn<bool>("isGrow");
        QTest::newRow("rebuild") << false;
        QTest::newRow("grow") << true;
    }
    void aJobResumesARecoveryThatWaitedForSpace() {
        QFETCH(bool, isGrow);
        FilledArray test;
        const DevicePtr added = test.rig.addBay().drive->open();
        QVERIFY_OK(isGrow ? Status() : test.array().replace({{Role::data(1), added}}));
        std::string reason;
        test.control.onProgress = [&, isFirst = true](const Progress&) mutable {
            if (!std::exchange(isFirst, false)) {
                return;
            }
            test.rig.write(0, 100);
            test.rig.flush();
            // A hole, so that recovery needs new room to write the block in place.
            test.bay(Role::data(2)).drive->open()->discard(test.geometry.dataOffset(), kBlockSize);
            // Nor has it the reserve at the end of its labels, like a member that the first release wrote.
            test.bay(Role::data(2)).drive->open()->discard(192 << 10, 64 << 10);
            for (int index = 0; index < test.geometry.memberCount(); ++index) {
                std::ignore = test.rig.bays()[index].drive->open()->flush();
                test.rig.bays()[index].drive->losePower();
            }
            test.array().poll();
            test.rig.setDiskFull(true);
            Devices devices = test.rig.pluggedDevices();
            devices.pop_back();
            std::ignore = test.array().rescan(devices);
            reason = test.array().status().readOnlyReason.english();
            test.rig.setDiskFull(false);
        };
        QCOMPARE(isGrow ? messageOf(test.array().grow({added}, test.control))
                        : messageOf(test.array().rebuild(test.control)),
                 "succeeded");
        QVERIFY2(QString::fromStdString(reason).contains("space"), reason.c_str());
        QCOMPARE(test.array().status().state, ArrayState::Healthy);
        QVERIFY(test.rig.verifyAll());
    }

    void resumesAfterAPowerCutAtHalf_data() {
        QTest::addColumn<bool>("isRebuild");
        QTest::newRow("scrub") << false;
        QTest::newRow("rebuild") << true;
    }
    void resumesAfterAPowerCutAtHalf() {
        QFETCH(bool, isRebuild);
        FilledArray test;
        if (isRebuild) {
            test.unplug({d(2)});
            test.replace(d(2));
        } else {
            test.corrupt(d(2), {0, 400});
        }
        const auto run = [&] { return isRebuild ? test.rebuild() : test.scrub(); };
        atPercent(test, 50, [&] { cutPowerNow(test); });
        run();
        test.rig.kill();
        test.reopen();

        std::vector<Progress> seen;
        test.control.onProgress = [&](const Progress& progress) { seen.push_back(progress); };
        const JobReport report = run();
        QCOMPARE_GE(report.firstStripe, 47);
        QCOMPARE_LE(report.firstStripe, 50);
        QCOMPARE(seen.front().doneBytes, report.firstStripe * kStripe);
        QCOMPARE(seen.back().doneBytes, kStripes * kStripe);
        QCOMPARE(report.blocksChecked, (kStripes - report.firstStripe) * 4);
        QVERIFY(test.isAsFilled());
    }

    void pauseKeepsThePlaceAndCancelForgetsIt() {
        FilledArray test;
        for (const JobOrder order : {JobOrder::Pause, JobOrder::Cancel}) {
            atPercent(test, 30, [&] { test.control.order = order; });
            QVERIFY(!test.scrub().isFinished);
            test.reopen();
            test.control.order = JobOrder::Run;
            QCOMPARE(test.array().status().scrub.isUnfinished, order == JobOrder::Pause);
            QCOMPARE(test.scrub().firstStripe, order == JobOrder::Pause ? 30 : 0);
        }
    }

    void resumedScrubRemembersUncorrectableBlocks() {
        FilledArray test;
        for (const Role role : {d(1), d(2), d(3), d(4), p(1)}) {
            test.corrupt(role, {1, 3});
        }
        atPercent(test, 30, [&] { test.control.order = JobOrder::Pause; });
        test.scrub();
        test.reopen();
        test.control.order = JobOrder::Run;
        test.scrub();
        QCOMPARE(test.array().status().scrub.lastUncorrectable, 2);
    }

    void targetThatLeavesAndReturnsSkipsNothing() {
        FilledArray test;
        test.unplug({d(2)});
        Bay& target = test.replace(d(2));
        atPercent(test, 30, [&] { test.rig.unplug(target); });
        QVERIFY_FAILS(test.array().rebuild(test.control), ErrorCode::Gone, "D2 left the array");
        for (const std::uint64_t stripe : {3, 29, 30, 31, 80}) {
            test.rig.write(stripe * kStripe + kChunk, 700);
        }
        target.isPlugged = true;
        test.reopen();
        QCOMPARE(test.state(d(2)), MemberState::Stale);
        const JobReport report = test.rebuild();
        QVERIFY(report.blocksChecked < 80 * 4);
        QCOMPARE(test.scrub().blocksDamaged, 0);
        QCOMPARE(test.array().status().state, ArrayState::Healthy);
        QVERIFY(test.rig.verifyAll());
    }

    void keepsToItsLimitAndFollowsAChange() {
        FilledArray test;
        const auto secondsOfScrub = [&] {
            const auto start = test.rig.clock().elapsed();
            test.scrub();
            return std::chrono::duration<double>(test.rig.clock().elapsed() - start).count();
        };
        QCOMPARE(secondsOfScrub(), 0.0);
        atPercent(test, 100, [] {});
        QVERIFY(std::abs(secondsOfScrub() - 10) < 0.05);
        atPercent(test, 50, [&] { test.control.limitBytesPerSecond = 0; });
        QVERIFY(std::abs(secondsOfScrub() - 5) < 0.15);
    }

    /// Each step takes 10 ms of simulated time, spent in the observer.
    void restsOnceForEachCallOfTheForeground() {
        FilledArray test;
        test.corrupt(p(1), {0, 400});
        int stepCount = 0;
        test.rig.damageHandler = [&](const Damage& damage) {
            if (damage.foundBy == Activity::Scrub) {
                test.rig.clock().sleep(std::chrono::milliseconds(10));
                ++stepCount;
            }
        };
        for (const bool isBusy : {false, true}) {
            test.control.onProgress = [&](const Progress&) { isBusy&& test.rig.verify({0, 0}); };
            stepCount = 0;
            const auto start = test.rig.clock().elapsed();
            test.scrub({.repair = false});
            QVERIFY(stepCount > 1);
            QCOMPARE((test.rig.clock().elapsed() - start) / std::chrono::milliseconds(10),
                     stepCount * (isBusy ? 2 : 1));
        }
    }

    void stepsGrowOnlyWhileTheArrayIsIdle() {
        FilledArray test;
        test.corrupt(p(1), {0, 400});
        test.rig.damageHandler = [&](const Damage& damage) {
            test.rig.clock().sleep(std::chrono::milliseconds(damage.foundBy == Activity::Scrub ? 1 : 0));
        };
        const auto longestStep = [&](bool isBusy) {
            std::uint64_t done = 0;
            std::uint64_t longest = 0;
            test.control.onProgress = [&](const Progress& progress) {
                longest = std::max(longest, progress.doneBytes - std::exchange(done, progress.doneBytes));
                isBusy&& test.rig.verify({0, 0});
            };
            test.scrub({.repair = false});
            return longest;
        };
        QCOMPARE_GE(longestStep(false), 4 * longestStep(true));
    }

    void jobsLeaveNoPartOfTheMapOutBetweenVisits() {
        for (const std::uint64_t start : {0, 1, 32511, 32512, 40000}) {
            std::uint64_t mendedTo = start;
            for (std::uint64_t next = start; next < 200'000; next += 1 + next % 9000) {
                const Range passed{next, next + 1 + next % 9000};
                const Range mended = AllocationMap::stripesToMend(passed, next == start);
                QCOMPARE(mended.begin, mendedTo);
                QCOMPARE_GE(mended.end, passed.end);
                mendedTo = mended.end;
            }
        }
    }

    void onlyOneJobRunsAtATime() {
        FilledArray test;
        Result<JobReport> second;
        atPercent(test, 10, [&] {
            JobControl other;
            second = test.array().rebuild(other);
        });
        test.scrub();
        QVERIFY_FAILS(second, ErrorCode::Busy, "already running");
    }

    void cancelGivesUpOnlyTheCopyOfAWorkingMember() {
        FilledArray test;
        test.unplug({d(2)});
        test.replace(d(2));
        const Bay& copy = test.replace(d(1));
        atPercent(test, 30, [&] { test.control.order = JobOrder::Cancel; });
        QVERIFY(!test.rebuild().isFinished);
        QVERIFY(!test.array().holds(copy.drive->info().identity));
        test.reopen();
        QCOMPARE(test.member(d(1)).replacementPath, std::string());
        QCOMPARE(test.state(d(2)), MemberState::Rebuilding);
        QVERIFY_OK(test.array().addSpare(copy.drive->open()));
    }
};

FIVEFOLD_TEST(LongWorkTest)
#include "long_work_test.moc"
