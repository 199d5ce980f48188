#include "core/array/types/layout.h"
#include "core/service/catalogue/catalogue.h"
#include "tests/ctl/shell.h"

using namespace fivefold;
using namespace fivefold::test;

/// What checksums add, beside the same damage to an array without them.
class ChecksumsTest : public QObject {
    Q_OBJECT

    static constexpr int kBlock = 4096;
    static constexpr int kChunk = 64 << 10;
    static constexpr const char* kEveryMember = "D1 D2 D3 D4 D5 D6 D7 D8 P1 P2 P3 P4 P5";

    static Layout tankLayout() { return Layout(findArray("tank").value().geometry); }
    static Range checksumArea() { return {tankLayout().codedBytes().begin, tankLayout().dataOffset()}; }
    static Range dataArea() { return {tankLayout().dataOffset(), tankLayout().dataEnd()}; }
    static QString imageOf(const QString& role) { return "images/" + role + ".img"; }

    static void scramble(Shell& shell, const QString& roles, Range bytes) {
        for (const QString& role : roles.split(' ')) {
            shell.write(imageOf(role), shell.noise(static_cast<qsizetype>(bytes.size())),
                        static_cast<qint64>(bytes.begin));
        }
    }

    /// Overwrites the volume's first block, then has these members go back to what they held in `bytes`.
    static bool dropAWrite(Shell& shell, const QString& roles, Range bytes) {
        std::map<QString, QByteArray> before;
        for (const QString& role : roles.split(' ')) {
            before[role] = shell.read(imageOf(role))
                               .mid(static_cast<qsizetype>(bytes.begin), static_cast<qsizetype>(bytes.size()));
        }
        shell.data.replace(0, kBlock, shell.noise(kBlock));
        const bool isWritten = shell.ctl("write tank -", shell.data.left(kBlock)).exit == 0;
        for (const auto& [role, contents] : before) {
            shell.write(imageOf(role), contents, static_cast<qint64>(bytes.begin));
        }
        return isWritten;
    }

    /// One of the kinds of damage that lie just past what the code alone corrects.
    static bool damagePastTheCode(Shell& shell, const QString& damage) {
        if (damage == "four data lost, a fifth wrong") {
            shell.corrupt("D5", 0, kBlock);
            shell.pull("D1 D2 D3 D4");
        } else if (damage == "three drop a write") {
            return dropAWrite(shell, "D1 P1 P2", {tankLayout().codedBytes().begin, dataArea().end});
        } else if (damage == "all drop a write") {
            return dropAWrite(shell, kEveryMember, dataArea());
        } else {
            const auto at = static_cast<qint64>(dataArea().begin);
            shell.write(imageOf("D1"), QByteArray(1, static_cast<char>(shell.data[0] ^ 1)), at);
            shell.pull("P1 P2 P3 P4 P5");
        }
        return true;
    }

    static QByteArray withZerosIn(QByteArray bytes, const QJsonValue& ranges) {
        for (const QJsonValue range : ranges.toArray()) {
            bytes.replace(range["offset"].toInt(), range["length"].toInt(), QByteArray(range["length"].toInt(), 0));
        }
        return bytes;
    }

    static QJsonArray oneRange(int offset, int length) { return {QJsonObject{{"offset", offset}, {"length", length}}}; }

private slots:
    void theKindFollowsTheFlags_data() {
        QTest::addColumn<QString>("flags");
        QTest::addColumn<bool>("hasChecksums");
        QTest::newRow("an array") << "" << true;
        QTest::newRow("an array with") << "--checksums" << true;
        QTest::newRow("an array without") << "--no-checksums" << false;
        QTest::newRow("a sandbox") << "--sandbox" << false;
        QTest::newRow("a sandbox with") << "--sandbox --checksums" << true;
    }

    void theKindFollowsTheFlags() {
        QFETCH(QString, flags);
        QFETCH(bool, hasChecksums);
        Shell shell;
        const QString create = "create tank --data 2 --size 1M --images images --json " + flags;
        QCOMPARE(shell.ctl(create + " --dry-run").json()["checksums"], hasChecksums);
        QCOMPARE(shell.ctl(create).json()["checksums"], hasChecksums);
        QCOMPARE(shell.ctl("list --json").json().value("arrays")[0]["checksums"], hasChecksums);
        // From the labels alone.
        EXPECT_EXIT(shell.ctl("forget tank"), 0);
        QCOMPARE(shell.ctl("status images --json").json()["checksums"], hasChecksums);
        EXPECT_SAYS(shell.ctl("status tank"), 0, hasChecksums ? "0 lost + 0 wrong" : "0 lost + 2 x 0 wrong");
        // Format 1 starts with its label: the magic, and at byte 20 the version.
        const QByteArray start = shell.read("images/D1.img").left(24);
        QCOMPARE(start.startsWith("FIVEFOLD") && start.endsWith(QByteArray("\1\0\0\0", 4)), !hasChecksums);
    }

    void bothFlagsTogetherAreRefused() {
        Shell shell;
        for (const QString command : {"create tank --data 2 --size 1M --images images", "demo"}) {
            EXPECT_SAYS(shell.ctl(command + " --checksums --no-checksums"), 2, "Choose one of");
        }
        QVERIFY(shell.ctl("list --json").json()["arrays"].toArray().empty());
    }

    void thereIsADemoOfEachKind() {
        Shell shell;
        const QJsonObject plain = shell.ctl("demo --json").json();
        const QJsonObject checked = shell.ctl("demo --checksums --json").json();
        QCOMPARE(plain["checksums"], false);
        QCOMPARE(checked["checksums"], true);
        QCOMPARE(shell.ctl("demo --no-checksums --json").json(), plain);
        QCOMPARE(shell.ctl("demo --checksums --json").json(), checked);
    }

    void aMemberDoesNotLookBlank() {
        if (!hasTools({"blkid", "wipefs"})) {
            QSKIP("This needs blkid and wipefs.");
        }
        Shell shell;
        QVERIFY(shell.makeTank(1));
        EXPECT_EXIT(shell.ctl("spare add tank images/spare.img"), 0);
        EXPECT_EXIT(shell.ctl("grow tank images/D2.img"), 0);
        EXPECT_EXIT(shell.ctl("replace tank P1 images/new.img"), 0);
        for (const char* name : {"D1", "P5", "spare", "D2", "new"}) {
            EXPECT_SAYS(shell.tool("blkid -p " + imageOf(name)), 0, "gpt");
            EXPECT_SAYS(shell.tool("wipefs -n " + imageOf(name)), 0, "gpt");
        }
    }

    void damageThatFoolsTheCodeIsCaught_data() {
        QTest::addColumn<bool>("isSurvived");
        QTest::newRow("four data lost, a fifth wrong") << false;
        QTest::newRow("three drop a write") << true;
        QTest::newRow("all drop a write") << false;
        QTest::newRow("five lost, a bit flipped") << false;
    }

    void damageThatFoolsTheCodeIsCaught() {
        QFETCH(bool, isSurvived);
        {
            Shell shell;
            QVERIFY(shell.makeTank(8, "--no-checksums"));
            QVERIFY(damagePastTheCode(shell, QTest::currentDataTag()));
            const Ran fooled = shell.ctl("read tank -");
            EXPECT_EXIT(fooled, 0);
            QVERIFY(fooled.out != shell.data);
        }
        Shell shell;
        QVERIFY(shell.makeTank(8));
        QVERIFY(damagePastTheCode(shell, QTest::currentDataTag()));
        const Ran read = shell.ctl("read tank -");
        EXPECT_EXIT(read, isSurvived ? 0 : 3);
        QVERIFY(shell.data.startsWith(read.out));
        const Ran salvage = shell.ctl("read tank copy --salvage --json");
        EXPECT_EXIT(salvage, isSurvived ? 0 : 3);
        QVERIFY(shell.read("copy") == withZerosIn(shell.data, salvage.json()["unreadable"]));
        QCOMPARE_LE(salvage.json()["unreadable"].toArray().size(), 5);
    }

    void theWidestArraySurvivesTwoLostAndTwoSlightlyWrong() {
        Shell shell;
        EXPECT_EXIT(shell.ctl("create tank --data 254 --chunk 4K --size 20320K --images images"), 0);
        QVERIFY(shell.fillTank(20 * 254 * kBlock));
        const std::uint64_t start = dataArea().begin;
        for (std::uint64_t block = 0; block < 20; ++block) {
            scramble(shell, "D30 D200", {start + block * kBlock, start + block * kBlock + 64});
        }
        shell.pull("D7 D101");
        QVERIFY(shell.readsBack());
    }

    void aScrubSaysWhichWitnessFoundWhat() {
        Shell shell;
        QVERIFY(shell.makeTank(8));
        for (const char* role : {"D1", "D2", "D3", "D4"}) {
            shell.corrupt(role, 0, kBlock);
        }
        shell.corrupt("P3", 2 * kBlock, 2 * kBlock);
        const QJsonObject check = shell.ctl("scrub tank --check --json").json();
        QCOMPARE(check["blocks_found_by_checksums"], 1);
        QCOMPARE(check["blocks_found_by_syndromes"], 3);
        QCOMPARE(check["damage"][0]["found_by"], (QJsonArray{"checksum", "syndromes"}));
        QCOMPARE(check["damage"][0]["failed_checksum"], (QJsonArray{"D1", "D2", "D3", "D4"}));
        QCOMPARE(check["damage"][1]["found_by"], QJsonArray{"syndromes"});
        const Ran scrub = shell.ctl("scrub tank");
        EXPECT_SAYS(scrub, 0, "P3 wrong, repaired; found by syndromes");
        EXPECT_SAYS(scrub, 0, "The checksums found damage in 1 block, and the syndromes in 3.");
        QVERIFY(shell.readsBack());
    }

    void aWrongMemberCostsOneUnit() {
        Shell shell;
        QVERIFY(shell.makeTank(8));
        shell.corrupt("D2", 0, kBlock);
        shell.pull("D1 D3 P1");
        QVERIFY(shell.readsBack());
        EXPECT_SAYS(shell.ctl("status tank"), 1, "3 lost + 1 wrong = 4 of 4");
    }

    void withFiveLostEverythingIsStillChecked() {
        Shell shell;
        QVERIFY(shell.makeTank(8));
        shell.pull("D1 D2 D3 D4 P5");
        const QJsonObject check = shell.ctl("scrub tank --check --json").json();
        QCOMPARE(check["blocks_checked"], 192);
        QCOMPARE(check["blocks_unchecked"], 0);
        EXPECT_SAYS(shell.ctl("status tank"), 1, "The checksums still check every read");
    }

    void onlySharesThatFailAreListedAsLost() {
        Shell shell;
        QVERIFY(shell.makeTank(8));
        QVERIFY(dropAWrite(shell, kEveryMember, dataArea()));
        const Ran scrub = shell.ctl("scrub tank --json");
        EXPECT_EXIT(scrub, 3);
        QCOMPARE(scrub.json().value("damage")[0]["found_by"], QJsonArray{"checksum"});
        QCOMPARE(shell.status()["lost_ranges"], oneRange(0, kBlock));
        EXPECT_EXIT(shell.ctl("write tank -", shell.data.left(kBlock)), 0);
        QCOMPARE(shell.status()["lost_ranges"], QJsonArray());
        QVERIFY(shell.readsBack());
    }

    void damagedChecksumsAreDamageToo() {
        Shell shell;
        QVERIFY(shell.makeTank(8));
        scramble(shell, "D2", checksumArea());
        const Ran check = shell.ctl("scrub tank --check --json");
        EXPECT_EXIT(check, 1);
        QCOMPARE(check.json()["bad_checksum_pages"].toObject().keys(), QStringList{"D2"});
        EXPECT_EXIT(shell.ctl("scrub tank"), 0);
        EXPECT_SAYS(shell.ctl("scrub tank --check"), 0, "none damaged");
    }

    void lostChecksumsCostNoDataAndAScrubRenewsThem() {
        Shell shell;
        QVERIFY(shell.makeTank(8));
        scramble(shell, kEveryMember, checksumArea());
        const ProcessPtr service = shell.serve();
        QVERIFY(service);
        QVERIFY(shell.readsBack());
        QCOMPARE_GT(shell.status().value("checksum_gaps")["unknown"].toInt(), 0);
        EXPECT_SAYS(shell.ctl("status tank"), 1, "Next: fivefoldctl scrub tank");
        EVENTUALLY(shell.ctl("alerts tank").out.contains("beyond recovery"));
        const Ran scrub = shell.ctl("scrub tank --json");
        EXPECT_EXIT(scrub, 0);
        QCOMPARE(scrub.json()["blocks_given_checksums"], scrub.json()["blocks_checked"]);
        EXPECT_SAYS(shell.ctl("status tank --prometheus"), 0, "fivefold_array_checksum_unknown_blocks");
    }

    void whatNothingVouchesForIsOnlySalvaged() {
        Shell shell;
        QVERIFY(shell.makeTank(8));
        // This fills the second slot of each page of checksums, so that an old page lies where the new one should.
        QVERIFY(shell.fillTank(6 << 20));
        const QByteArray old = shell.data;
        QVERIFY(dropAWrite(shell, kEveryMember, tankLayout().codedBytes()));
        const ProcessPtr service = shell.serve();
        QVERIFY(service);
        EXPECT_EXIT(shell.ctl("read tank - --length 4K"), 3);
        const Ran salvage = shell.ctl("read tank copy --salvage --length 4K --json");
        EXPECT_SAYS(salvage, 1, "4096 bytes at offset 0 are unchecked");
        QCOMPARE(salvage.json()["unchecked"], oneRange(0, kBlock));
        QVERIFY(shell.read("copy") == old.left(kBlock));
        QCOMPARE_GT(shell.status().value("checksum_gaps")["contradicted"].toInt(), 0);
        EXPECT_SAYS(shell.ctl("status tank"), 3, "may be old");
    }

    void aFailedArrayGivesWhatItsRemainingMembersHold() {
        Shell shell;
        QVERIFY(shell.makeTank(2));
        shell.pull("D2 P1 P2 P3 P4 P5");
        EXPECT_SAYS(shell.ctl("status tank"), 3, "Only part of the data can be read");
        const Ran read = shell.ctl("read tank -");
        EXPECT_SAYS(read, 3, "--salvage");
        QVERIFY(read.out == shell.data.left(kChunk));
        const Ran salvage = shell.ctl("read tank copy --salvage --json");
        EXPECT_EXIT(salvage, 3);
        QByteArray expected = shell.data;
        for (qsizetype at = kChunk; at < expected.size(); at += qsizetype{2} * kChunk) {
            expected.replace(at, kChunk, QByteArray(kChunk, 0));
        }
        QVERIFY(shell.read("copy") == expected);
        QCOMPARE(salvage.json()["unchecked"], QJsonArray());
        EXPECT_EXIT(shell.ctl("write tank -", "x"), 3);
    }
};

FIVEFOLD_TEST(ChecksumsTest)
#include "checksums_test.moc"
