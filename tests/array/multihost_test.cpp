#include "core/array/multihost/heartbeat.h"
#include "core/device/forwarding_device.h"
#include "core/device/sharing.h"
#include "tests/array/filled_array.h"

#include <QTemporaryDir>

#include <fstream>
#include <future>

using namespace fivefold;
using namespace fivefold::test;
using namespace std::chrono_literals;

/// Machines are heartbeats with names of their own, on one set of simulated drives.
class MultihostTest : public QObject {
    Q_OBJECT

    /// One machine's way to a drive, which can be cut.
    struct Link final : ForwardingDevice {
        using ForwardingDevice::ForwardingDevice;
        Status read(std::uint64_t offset, Bytes into) override { return isCut ? cut() : inner().read(offset, into); }
        Status write(std::uint64_t offset, ConstBytes bytes) override {
            if (onWrite) {
                onWrite(bytes);
            }
            const std::scoped_lock held(writing);
            return isCut ? cut() : inner().write(offset, bytes);
        }
        static Status cut() { return fail(ErrorCode::Gone, Message::plain("cut")); }

        std::atomic<bool> isCut = false;
        std::mutex writing; ///< So that no write lands after the cut.
        std::function<void(ConstBytes)> onWrite;
    };

    struct Machine {
        Machine(FilledArray& test, const Uuid& array, std::string name, std::chrono::milliseconds silence = 60s)
            : options{array, 6, 60s, false, {20ms, silence * 2 / 3, silence}, {.host = std::move(name), .id = 7}} {
            for (Bay& bay : test.rig.bays()) {
                links.push_back(std::make_shared<Link>(bay.drive->open()));
            }
        }

        Status claim() {
            auto claimed = Heartbeat::start(links, options);
            FIVEFOLD_TRY(claimed);
            heartbeat = *claimed;
            std::ranges::transform(links, std::back_inserter(guarded), std::bind_front(&Heartbeat::guard, heartbeat));
            return {};
        }
        void cut(std::size_t first, std::size_t end, bool isCut = true) const {
            for (std::size_t at = first; at < end; ++at) {
                auto& link = static_cast<Link&>(*links[at]);
                const std::scoped_lock held(link.writing);
                link.isCut = isCut;
            }
        }
        [[nodiscard]] Status write() const {
            return guarded.back()->write(2 << 20, std::vector<std::uint8_t>(kBlockSize));
        }

        Heartbeat::Options options;
        Devices links;
        Devices guarded;
        std::shared_ptr<Heartbeat> heartbeat;
    };

    static Uuid closed(FilledArray& test) {
        const Uuid uuid = test.array().status().uuid;
        test.rig.close();
        return uuid;
    }

private slots:
    void theSecondIsRefusedUntilTheFirstLetsGo_data() { addRowsForBothFormats(); }
    void theSecondIsRefusedUntilTheFirstLetsGo() {
        QFETCH(bool, hasChecksums);
        Geometry shape = withChecksums();
        shape.hasChecksums = hasChecksums;
        FilledArray test(shape);
        const Uuid array = closed(test);
        Machine first(test, array, "first");
        Machine second(test, array, "second", 20s);
        QVERIFY(!Heartbeat::isWantedOn(first.links));
        QVERIFY_OK(first.claim());
        // Each lacks four members, and not the same four.
        first.cut(0, 4);
        second.cut(4, 8);
        QVERIFY_FAILS(second.claim(), ErrorCode::Occupied, "on the machine first, by process 7");
        first.heartbeat->release(first.links);
        QVERIFY_FAILS(first.write(), ErrorCode::Gone, "closed");
        QVERIFY(Heartbeat::isWantedOn(second.links));
        QVERIFY_OK(second.claim());
        second.heartbeat->release(second.links);
        QVERIFY_OK(test.rig.open());
        QVERIFY(test.rig.verifyAll() && test.isAsFilled());
        QVERIFY(!test.hasNotice(NoticeKind::MetadataMended));
    }

    void aSilentHolderIsReplacedAndNeverWritesAgain() {
        FilledArray test(withChecksums());
        const Uuid array = closed(test);
        Machine first(test, array, "first", 300ms);
        Machine second(test, array, "second", 300ms);
        QVERIFY_OK(first.claim());
        QVERIFY_OK(first.write());
        first.cut(0, 11);
        QVERIFY_OK(second.claim());
        // Even one that has come and gone leaves the first with a stale idea of the array.
        second.heartbeat->release(second.links);
        first.cut(0, 11, false);
        QVERIFY_FAILS(first.write(), ErrorCode::Gone, "second has taken the array over");
    }

    void aHolderThatWasOnlyCutOffGoesOn() {
        FilledArray test(withChecksums());
        Machine first(test, closed(test), "first", 150ms);
        QVERIFY_OK(first.claim());
        first.cut(0, 11);
        QTest::qSleep(200);
        first.cut(0, 11, false);
        QVERIFY_OK(first.write());
    }

    void aHolderLeftWithFourMembersLearnsOfItsSuccessor() {
        FilledArray test(withChecksums());
        const Uuid array = closed(test);
        Machine first(test, array, "first", 300ms);
        Machine second(test, array, "second", 300ms);
        QVERIFY_OK(first.claim());
        first.cut(4, 11);
        ArrayStatus status;
        for (const DevicePtr& link : std::span(first.links).first(4)) {
            status.members.push_back({.state = MemberState::Online, .path = link->info().path});
        }
        first.heartbeat->follow(status);
        second.cut(0, 4);
        QVERIFY_OK(second.claim());
        second.heartbeat->release(second.links);
        first.cut(4, 11, false);
        QVERIFY_FAILS(first.write(), ErrorCode::Gone, "second has taken the array over");
    }

    void membersThatTheArrayHasYetToTakeBackRenewTheLease() {
        FilledArray test(withChecksums());
        Machine first(test, closed(test), "first", 600ms);
        QVERIFY_OK(first.claim());
        first.heartbeat->follow({});
        QTest::qSleep(600);
        QVERIFY_OK(first.write());
    }

    void everyMemberShowsLife() {
        FilledArray test(withChecksums());
        Machine first(test, closed(test), "first", 600ms);
        QVERIFY_OK(first.claim());
        BeatBoard board(60s);
        QVERIFY_FAILS(awaitSilence(board, {first.links.back()}, {.host = "second"}, 10s), ErrorCode::Occupied,
                      "machine first");
    }

    void aClaimThatIsHeldUpGetsNoLease() {
        FilledArray test(withChecksums());
        const Uuid array = closed(test);
        Machine first(test, array, "first", 300ms);
        Machine second(test, array, "second", 300ms);
        std::once_flag once;
        Status taken;
        for (const DevicePtr& link : first.links) {
            static_cast<Link&>(*link).onWrite = [&](ConstBytes block) {
                if (const std::optional<Beat> beat = decodeBeat(block); beat && beat->state == BeatState::Holding) {
                    std::call_once(once, [&] { taken = second.claim(); });
                }
            };
        }
        QVERIFY_OK(first.claim());
        QVERIFY_OK(taken);
        QVERIFY_FAILS(first.write(), ErrorCode::Gone, "second has taken the array over");
        first.heartbeat->release(first.links);
    }

    void aHolderOutlastsAClaimThatWasLeftBehind() {
        FilledArray test(withChecksums());
        Machine first(test, closed(test), "first", 600ms);
        const Machine second(test, first.options.array, "second");
        QVERIFY_OK(first.claim());
        first.cut(0, 11);
        QTest::qSleep(600);
        BeatBoard(60s).write(second.links, {.token = 1, .generation = 2, .count = 1, .process = second.options.self});
        first.cut(0, 11, false);
        QVERIFY_OK(first.write());
        QCOMPARE(settledGeneration(BeatBoard(60s).read(second.links).beats), 2U);
    }

    void aReaderNoticesAHolderThatHadOnlyPaused() {
        FilledArray test(withChecksums());
        const Uuid array = closed(test);
        Machine reader(test, array, "reader");
        Machine writer(test, array, "writer");
        reader.options.isReadOnly = true;
        QVERIFY_OK(writer.claim());
        writer.cut(0, 11);
        QTest::qSleep(100);
        QVERIFY_OK(reader.claim());
        writer.cut(0, 11, false);
        QTRY_VERIFY_WITH_TIMEOUT(messageOf(reader.heartbeat->checkMayRead()).contains("writer has taken"), 30000);
    }

    void membersThatFallSilentProveNoSilence() {
        FilledArray test(withChecksums());
        const Machine watcher(test, closed(test), "watcher");
        struct Failing final : ForwardingDevice {
            using ForwardingDevice::ForwardingDevice;
            Status read(std::uint64_t offset, Bytes into) override {
                return std::exchange(hasAnswered, true) ? Link::cut() : inner().read(offset, into);
            }
            bool hasAnswered = false;
        };
        BeatBoard board(60s);
        board.write(watcher.links, {1, 1, 1, BeatState::Holding, {.host = "first"}});
        QVERIFY_FAILS(awaitSilence(board, {std::make_shared<Failing>(watcher.links[0])}, watcher.options.self, 100ms),
                      ErrorCode::Gone, "no telling");
    }

    /// It watches too briefly to see the holder's beats.
    void aMachineThatReachesTooFewLeavesNoMark() {
        FilledArray test(withChecksums());
        const Uuid array = closed(test);
        Machine first(test, array, "first");
        Machine second(test, array, "second", 100ms);
        Machine third(test, array, "third", 20s);
        // A beat that outlasts the interval would move the beats to other members.
        first.options.timing.interval = 3s;
        QVERIFY_OK(first.claim());
        second.cut(0, 10);
        QVERIFY_OK(second.claim());
        QVERIFY_FAILS(second.write(), ErrorCode::Gone, "too few members");
        second.heartbeat->release(second.links);
        QVERIFY_FAILS(third.claim(), ErrorCode::Occupied, "machine first");
        QVERIFY_OK(first.write());
    }

    void aClaimWaitsForEnoughMembers() {
        FilledArray test(withChecksums());
        const Uuid array = closed(test);
        Machine first(test, array, "first");
        Machine second(test, array, "second", 20s);
        first.cut(0, 9);
        QVERIFY_OK(first.claim());
        first.cut(0, 9, false);
        QVERIFY_OK(first.write());
        QVERIFY_FAILS(second.claim(), ErrorCode::Occupied, "machine first");
    }

    void aReaderNoticesAWriter() {
        FilledArray test(withChecksums());
        const Uuid array = closed(test);
        Machine reader(test, array, "reader");
        Machine writer(test, array, "writer");
        reader.options.isReadOnly = true;
        QVERIFY_OK(reader.claim());
        QVERIFY_OK(writer.claim());
        QTRY_VERIFY_WITH_TIMEOUT(messageOf(reader.heartbeat->checkMayRead()).contains("writer has taken"), 30000);
    }

    void wrongPartitionTablesDoNotStopTheBeats() {
        FilledArray test(withChecksums());
        Machine first(test, closed(test), "first", 150ms);
        QVERIFY_OK(first.claim());
        for (Bay& bay : test.rig.bays()) {
            bay.drive->overwrite(440, test.rig.noise(4));
        }
        QTest::qSleep(200);
        QVERIFY_OK(first.write());
    }

    void ofTwoAtOnceNoMoreThanOneWins() {
        FilledArray test(withChecksums());
        const Uuid array = closed(test);
        for (int round = 0; round < 20; ++round) {
            std::array machines{Machine(test, array, "first", 4s), Machine(test, array, "second", 4s)};
            auto other = std::async(std::launch::async, [&] { return machines[1].claim(); });
            const bool hasFirstWon = machines[0].claim().has_value();
            QVERIFY(!(other.get() && hasFirstWon));
            for (const Machine& machine : machines) {
                if (machine.heartbeat) {
                    machine.heartbeat->release(machine.links);
                }
            }
        }
    }

    void aDriveThatWasReusedGetsNoBeat() {
        FilledArray test(withChecksums());
        Machine first(test, closed(test), "first");
        first.options.timing.interval = 1h;
        QVERIFY_OK(first.claim());
        test.rig.reuse(test.bay(d(1)));
        first.heartbeat->release(first.links);
        QVERIFY_THROWS_NO_EXCEPTION(test.rig.checkStrangersUntouched());
    }

    void sharedTransportsAreKnownBySysfs() {
        const QTemporaryDir scratch;
        const std::filesystem::path root = scratch.path().toStdString();
        const auto folder = [&](const char* place) { return create_directories(root / place), root / place; };
        const auto sata = folder("pci0/ata1/host0/target0/block/sda");
        const auto iscsi = folder("platform/host2/session1/target2/block/sdb/sdb1");
        QVERIFY(!isSharedBlockDevice(sata));
        QVERIFY(isSharedBlockDevice(iscsi));
        QVERIFY(isSharedBlockDevice(folder("rbd/0/block/rbd0")));
        create_directory_symlink(sata, folder("virtual/block/dm-0/slaves") / "sda");
        QVERIFY(!isSharedBlockDevice(root / "virtual/block/dm-0"));
        create_directory_symlink(iscsi, folder("virtual/block/dm-1/slaves") / "sdb1");
        QVERIFY(isSharedBlockDevice(root / "virtual/block/dm-1"));
        std::ofstream(folder("virtual/block/dm-2/dm") / "uuid") << "mpath-36000\n";
        QVERIFY(isSharedBlockDevice(root / "virtual/block/dm-2"));
    }
};

FIVEFOLD_TEST(MultihostTest)
#include "multihost_test.moc"
