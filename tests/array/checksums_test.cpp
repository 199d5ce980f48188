// The promises of an array with checksums, one at a time.
#include "core/array/format/label.h"
#include "tests/array/filled_array.h"

#include <bit>

using namespace fivefold;
using namespace fivefold::test;
using namespace std::chrono_literals;

class ChecksumsTest : public QObject {
    Q_OBJECT

    using Drives = std::vector<std::shared_ptr<SimulatedDrive>>;

    static Range checksumBytes(const FilledArray& test) {
        return {Layout(test.geometry).codedBytes().begin, test.geometry.dataOffset()};
    }
    static Range dataBytes(const FilledArray& test) {
        return {test.geometry.dataOffset(), Layout(test.geometry).dataEnd()};
    }

    static Drives copyDrives(FilledArray& test) {
        Drives copies;
        for (const Bay& bay : test.rig.bays()) {
            copies.push_back(bay.drive->clone("copy"));
        }
        return copies;
    }

    static void rollBack(FilledArray& test, const Drives& copies, Role role, Range bytes) {
        test.bay(role).drive->overwrite(bytes.begin,
                                        copies[role.index(test.geometry.dataCount())]->peek(bytes.begin, bytes.size()));
    }

    static void ruinChecksums(FilledArray& test, const RoleSet& roles) {
        for (const Role role : roles.roles()) {
            test.bay(role).drive->overwrite(checksumBytes(test).begin, test.rig.noise(checksumBytes(test).size()));
        }
    }

    static Status readShare(FilledArray& test, int number, std::uint64_t block) {
        std::vector<std::uint8_t> bytes(kBlockSize);
        const std::uint64_t offset = test.geometry.volumeOffset(block, number - 1);
        FIVEFOLD_TRY(test.array().read(offset, bytes));
        return test.rig.model().check(offset, bytes, false) ? fail(ErrorCode::Io, Message::plain("wrong data"))
                                                            : Status();
    }

    /// Those that `work` reads anything from.
    static QString readersOf(FilledArray& test, const std::function<void()>& work) {
        std::vector<std::uint64_t> before;
        for (const Bay& bay : test.rig.bays()) {
            before.push_back(bay.drive->bytesRead());
        }
        work();
        QStringList names;
        for (int index = 0; index < std::ssize(before); ++index) {
            if (test.rig.bays()[index].drive->bytesRead() != before[index]) {
                names << QString::fromStdString(Role::at(index, test.geometry.dataCount()).name());
            }
        }
        return names.join(' ');
    }

private slots:
    /// Each set of up to four has a block of its own, in which each of them is unreadable, wrong or old.
    void everySetOfFourIsSurvived() {
        FilledArray test(withChecksums(8, 280));
        const Drives old = copyDrives(test);
        test.rig.write(0, test.geometry.volumeBytes());
        test.rig.close();
        std::uint64_t block = 0;
        std::map<Role, std::uint64_t> wrong;
        for (unsigned set = 1; set < 1U << 13; ++set) {
            for (int index = 0; index < 13 && std::popcount(set) <= 4; ++index) {
                const Role role = Role::at(index, 8);
                const std::uint64_t offset = test.geometry.memberOffset(block);
                const std::uint64_t kind = (set >> index & 1) == 0 ? 0 : 1 + test.rig.below(4);
                if (kind == 1) {
                    test.bay(role).drive->makeUnreadable(offset, kBlockSize);
                } else if (kind == 2) {
                    rollBack(test, old, role, {offset, offset + kBlockSize});
                } else if (kind > 2) {
                    test.bay(role).drive->overwrite(offset + 7, test.rig.noise(kind == 3 ? 8 : 4000));
                }
                wrong[role] += kind > 1 ? 1 : 0;
            }
            block += std::popcount(set) <= 4 ? 1 : 0;
        }
        test.reopen({.readOnly = true});
        QVERIFY(test.rig.verifyAll());
        test.reopen();
        const JobReport report = test.scrub();
        QCOMPARE(report.blocksRepaired, 1092);
        QVERIFY(report.wrong == wrong);
        QCOMPARE(test.scrub().blocksDamaged, 0);
    }

    void fourThatDropAWriteAndItsChecksumsAreCorrected() {
        FilledArray test(withChecksums());
        const Drives old = copyDrives(test);
        test.rig.write(0, 3 * kStripe);
        test.rig.close();
        for (const Role role : {d(1), d(2), p(1), p(2)}) {
            rollBack(test, old, role, {checksumBytes(test).begin, dataBytes(test).end});
        }
        test.reopen();
        const JobReport report = test.scrub();
        QCOMPARE(report.blocksRepaired, 12);
        QCOMPARE(report.badChecksumPages.size(), 4);
        QVERIFY(test.rig.verifyAll());
        QVERIFY(test.scrub().badChecksumPages.empty());
    }

    void aWriteThatEveryMemberDropsFailsToRead() {
        FilledArray test(withChecksums());
        const Drives old = copyDrives(test);
        test.rig.write(0, kBlockSize);
        test.rig.close();
        for (const Role role : RoleSet::everyone(6).roles()) {
            rollBack(test, old, role, dataBytes(test));
        }
        test.reopen();
        QVERIFY_FAILS(readShare(test, 1, 0), ErrorCode::Uncorrectable, "D1 does not match its checksum");
        QVERIFY_OK(readShare(test, 2, 0));
        const JobReport report = test.scrub();
        QCOMPARE(report.blocksUncorrectable, 1);
        QCOMPARE(report.blocksFoundByChecksums, 1);
        QCOMPARE(report.blocksFoundBySyndromes, 0);
        QVERIFY(test.array().lostRanges(9, {{{0, 1}, report.damage.at(0).verified}}) ==
                (std::vector<Range>{{0, kBlockSize}}));
    }

    void pastTheBoundOnlyTheSharesThatFailAreLost() {
        FilledArray test(withChecksums());
        test.unplug({d(1), d(2), p(1), p(2)});
        test.corrupt(d(3), {0, 1});
        test.corrupt(d(4), {0, 1});
        QVERIFY_FAILS(readShare(test, 1, 0), ErrorCode::Uncorrectable, "offset 0");
        QVERIFY_OK(readShare(test, 5, 0));
        test.rig.write(5 * kChunk, kBlockSize);
        test.rig.flush();
        test.reopen();
        std::vector<Range> lost;
        lost.reserve(4);
        for (std::uint64_t index = 0; index < 4; ++index) {
            lost.push_back({index * kChunk, index * kChunk + kBlockSize});
        }
        QVERIFY(test.array().lostRanges(9) == lost);
        QVERIFY_FAILS(readShare(test, 3, 0), ErrorCode::Uncorrectable, "list of lost blocks");
        QVERIFY_OK(readShare(test, 5, 0));
        QVERIFY_OK(readShare(test, 6, 0));
    }

    void oneMemberAloneStillGivesItsShares() {
        FilledArray test(withChecksums());
        test.rig.write(2 * kChunk, kBlockSize);
        test.rig.flush();
        test.rig.kill();
        for (Bay& bay : test.rig.bays()) {
            bay.isPlugged = &bay == &test.bay(d(3));
        }
        test.reopen();
        QCOMPARE(test.array().status().state, ArrayState::Failed);
        QVERIFY_OK(readShare(test, 3, 0));
        QVERIFY_OK(readShare(test, 3, 399));
        QVERIFY_FAILS(readShare(test, 2, 5), ErrorCode::Uncorrectable, "are all lost there");
        QVERIFY(test.array().status().checksumGaps == ChecksumGaps());
    }

    void lostChecksumsLeaveTheSyndromesToJudgeUntilAScrub() {
        FilledArray test(withChecksums(6, 300));
        test.rig.close();
        ruinChecksums(test, RoleSet::everyone(6));
        test.reopen();
        test.corrupt(d(2), {5, 9});
        QVERIFY(test.rig.verifyAll());
        QVERIFY(test.hasNotice(NoticeKind::MetadataLost));
        test.rig.write(0, kBlockSize);
        test.rig.flush();
        QVERIFY_OK(test.array().sync());
        test.rig.write(kBlockSize, kBlockSize);
        test.rig.flush();
        test.rig.kill();

        test.reopen();
        QCOMPARE(test.array().status().checksumGaps.unknown, 1200);
        QCOMPARE(test.scrub({.repair = false}).blocksWithoutChecksums, 1200);
        QCOMPARE(test.scrub().blocksGivenChecksums, 1200);
        test.reopen();
        QVERIFY(test.array().status().checksumGaps == ChecksumGaps());
        for (const Role role : {d(1), d(2), d(3), p(4)}) {
            test.corrupt(role, {0, 1200});
        }
        QVERIFY(test.rig.verifyAll());
    }

    void withNoChecksumAndNoCheckOnlySalvageGivesAShare() {
        FilledArray test(withChecksums());
        test.rig.close();
        ruinChecksums(test, RoleSet({d(1)}));
        for (const Role role : RoleSet::allParity().roles()) {
            test.bay(role).isPlugged = false;
        }
        test.reopen();
        QVERIFY_FAILS(readShare(test, 1, 0), ErrorCode::Uncorrectable, "too few members are left there to check it");
        QVERIFY_OK(readShare(test, 2, 0));
        std::vector<std::uint8_t> bytes(2 * kStripe);
        std::vector<Range> unchecked;
        QVERIFY_OK(test.array().salvage(0, bytes, unchecked));
        QVERIFY(!test.rig.model().check(0, bytes, false));
        QVERIFY(unchecked == (std::vector<Range>{{0, kChunk}, {kStripe, kStripe + kChunk}}));
    }

    /// Neither a scrub, nor a write beside it, nor the recovery of that write may make old data look checked.
    void aLeafThatContradictsItsParentLeavesOnlySalvage() {
        FilledArray test(withChecksums());
        test.rig.write(kStripe, kBlockSize);
        test.reopen();
        const Drives old = copyDrives(test);
        test.rig.write(0, 2 * kStripe);
        test.rig.close();
        for (const Role role : RoleSet::everyone(6).roles()) {
            rollBack(test, old, role, {checksumBytes(test).begin, dataBytes(test).end});
        }
        test.reopen();
        QVERIFY_FAILS(readShare(test, 1, 0), ErrorCode::Uncorrectable, "may be older");
        QCOMPARE(test.scrub().blocksUncorrectable, 400);
        QVERIFY_FAILS(test.array().write(kChunk, test.rig.noise(100)), ErrorCode::Uncorrectable, "may be older");
        test.rig.write(kChunk, kBlockSize);
        test.rig.flush();
        test.rig.kill();
        for (const bool isReadOnly : {true, false}) {
            QVERIFY_OK(test.rig.open({.readOnly = isReadOnly}));
            QVERIFY_FAILS(readShare(test, 1, 0), ErrorCode::Uncorrectable, "may be older");
            QVERIFY_OK(readShare(test, 2, 0));
            QCOMPARE(test.array().status().checksumGaps.contradicted, 400);
        }
        std::vector<std::uint8_t> bytes(kBlockSize);
        std::vector<Range> unchecked;
        QVERIFY_OK(test.array().salvage(0, bytes, unchecked));
        QVERIFY(std::ranges::equal(bytes, Bytes(test.filledAreas[0]).first(kBlockSize)));
        QVERIFY(unchecked == (std::vector<Range>{{0, kBlockSize}}));

        test.rig.write(0, test.geometry.volumeBytes());
        test.rig.flush();
        QCOMPARE(test.scrub().blocksUncorrectable, 0);
        QVERIFY(test.array().status().checksumGaps == ChecksumGaps());
    }

    void aContradictionOutlastsTheReplacementOfEveryMember() {
        FilledArray test(withChecksums());
        test.rig.write(kStripe, kBlockSize);
        test.reopen();
        const Drives old = copyDrives(test);
        test.rig.write(0, kStripe);
        test.rig.close();
        for (const Role role : RoleSet::everyone(6).roles()) {
            rollBack(test, old, role, {checksumBytes(test).begin, dataBytes(test).end});
        }
        test.reopen();
        for (const Role role : RoleSet::everyone(6).roles()) {
            test.unplug({role});
            test.replace(role);
            test.rebuild();
            QVERIFY_FAILS(readShare(test, 1, 0), ErrorCode::Uncorrectable, "may be older");
        }
    }

    void aRebuildFromUncheckedSharesDoesNotMakeThemLookChecked() {
        FilledArray test(withChecksums());
        test.corrupt(d(6), {0, 1});
        test.rig.close();
        ruinChecksums(test, RoleSet({d(6)}));
        const std::vector gone{d(1), p(2), p(3), p(4), p(5)};
        std::vector<Replacement> replacements;
        for (const Role role : gone) {
            test.bay(role).isPlugged = false;
        }
        test.reopen();
        replacements.reserve(gone.size());
        for (const Role role : gone) {
            replacements.push_back({role, test.rig.addBay().drive->open()});
        }
        QVERIFY_OK(test.array().replace(replacements));
        test.rebuild();
        test.scrub();
        QVERIFY_FAILS(readShare(test, 6, 0), ErrorCode::Uncorrectable, "checksum is lost");
        QVERIFY_FAILS(readShare(test, 1, 0), ErrorCode::Uncorrectable, "checksum is lost");
        QVERIFY_OK(readShare(test, 2, 0));
    }

    void aStaleMembersShareCountsWhereItMatches() {
        FilledArray test(withChecksums());
        test.unplug({d(1), d(2), d(3), d(4)});
        test.rig.write(5 * kChunk + kBlockSize, kBlockSize);
        QVERIFY_OK(test.array().sync());
        test.plugBack({d(1), d(2), d(3), d(4)});
        test.corrupt(d(5), {0, 1});
        test.corrupt(d(6), {0, 1});
        QCOMPARE(test.rebuild().blocksUncorrectable, 0);
        QVERIFY(test.rig.verifyAll());
    }

    void recoveryKeepsWhatIsInPlaceWhereTheJournalIsRuined() {
        FilledArray test(withChecksums());
        // The first block twice, so that its older record must not be written over the newer contents.
        for (const std::uint64_t offset : {std::uint64_t{0}, std::uint64_t{0}, kStripe}) {
            test.rig.write(offset, kBlockSize);
            test.rig.flush();
        }
        test.rig.kill();
        for (const Bay& bay : test.rig.bays()) {
            bay.drive->overwrite(Layout(test.geometry).journalOffset() + 3 * kBlockSize, test.rig.noise(kBlockSize));
        }
        test.reopen();
        QVERIFY(test.rig.verifyAll());
        QCOMPARE(test.array().status().lostBlocks, 0);
    }

    void recoveryFindsSpaceForTheChecksumsOnAFullDisk() {
        Rig rig(withChecksums(2, 8000), 1);
        QVERIFY_OK(rig.create());
        for (std::uint64_t leaf = 0; leaf < 14; ++leaf) {
            rig.write(leaf * kChecksumsPerLeaf * kBlockSize * 2, kBlockSize);
        }
        rig.flush();
        rig.setDiskFull(true);
        rig.kill();
        QVERIFY_OK(rig.open());
        QCOMPARE(rig.array().status().readOnlyReason.english(), std::string());
        QVERIFY(rig.verifyAll());
    }

    void aReadTouchesOnlyItsMembersAndASmallWriteReadsNoParity() {
        FilledArray test(withChecksums(6, 300));
        test.reopen();
        std::ignore = test.array().writtenStripes({0, 300}, 1);
        QCOMPARE(readersOf(test, [&] { QVERIFY_OK(readShare(test, 4, 700)); }), "D4");
        QCOMPARE(readersOf(test, [&] { test.rig.verify({kChunk, 3 * kChunk}); }), "D2 D3");
        QCOMPARE(readersOf(test, [&] { test.rig.verifyAll(); }), "D1 D2 D3 D4 D5 D6");
        // The first write has the guard look at every member.
        test.rig.write(0, kBlockSize);
        test.rig.flush();
        QCOMPARE(readersOf(test, [&] { test.rig.write(kStripe + kChunk, kBlockSize) && test.rig.flush(); }),
                 "D1 D3 D4 D5 D6");
    }

    void aScrubSaysWhichWitnessFoundWhat() {
        FilledArray test(withChecksums());
        test.corrupt(d(2), {0, 3});
        test.corrupt(p(3), {10, 15});
        const JobReport report = test.scrub();
        QCOMPARE(report.blocksFoundByChecksums, 3);
        QCOMPARE(report.blocksFoundBySyndromes, 8);
        QCOMPARE(report.damage.size(), 2);
        QVERIFY(report.damage[0].failedChecksum == std::vector{d(2)});
        QVERIFY(report.damage[1].failedChecksum.empty());
        QVERIFY(report.damage[1].wrong == std::vector{p(3)});
        QVERIFY(test.isAsFilled());
    }

    void theAdminsWordDoesNotOutweighAChecksum() {
        FilledArray test(withChecksums());
        for (int number = 1; number <= 6; ++number) {
            test.corrupt(d(number), {0, 1});
        }
        const auto save = [](Role, std::uint64_t, ConstBytes) { return Status(); };
        const JobReport report = test.scrub({.suspects = {d(1), d(2), d(3), d(4), d(5)}, .saveBeforeForcing = save});
        QCOMPARE(report.suspectsDoNotFit, 1);
        QCOMPARE(report.blocksRepaired, 0);
    }

    /// The leaf is all that the member missed, since the stripe was trimmed again.
    void aCatchUpCopiesThePagesOfChecksumsThatWereMissed() {
        FilledArray test(withChecksums(6, 600));
        test.unplug({d(1)});
        test.rig.trim({0, kStripe});
        QVERIFY_OK(test.array().sync());
        test.plugBack({d(1)});
        const std::uint64_t before = test.bay(d(1)).drive->bytesWritten();
        QCOMPARE(test.rebuild().blocksChecked, 0);
        QCOMPARE_LT(test.bay(d(1)).drive->bytesWritten() - before, 100 << 10);
        QVERIFY(test.scrub({.repair = false}).badChecksumPages.empty());
    }

    void aReadGoesWithoutALateMember() {
        FilledArray test(withChecksums());
        test.timeDrives();
        test.bay(d(1)).drive->setFaults({.readLag = 500ms});
        test.corrupt(d(1), {0, 1});
        QVERIFY_OK(readShare(test, 1, 0));
        QCOMPARE(test.array().status().blocks.corrected, 0);
    }

    void idleParityIsReadNowAndThenButOnlyWhileTheArrayIs() {
        FilledArray test(withChecksums());
        test.timeDrives();
        const auto pollLater = [&] {
            test.rig.clock().sleep(11s);
            test.array().poll();
        };
        pollLater();
        pollLater();
        QCOMPARE(readersOf(test, pollLater), "");
        QVERIFY_OK(readShare(test, 1, 0));
        QCOMPARE(readersOf(test, pollLater), "D2 D3 D4 D5 D6 P1 P2 P3 P4 P5");
        QCOMPARE(readersOf(test, pollLater), "");
    }
};

FIVEFOLD_TEST(ChecksumsTest)
#include "checksums_test.moc"
