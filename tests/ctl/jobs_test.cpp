#include "tests/ctl/shell.h"

#include <csignal>

using namespace fivefold;
using namespace fivefold::test;

class JobsTest : public QObject {
    Q_OBJECT

    /// Of makeTank().
    static constexpr int kBlocks = 256;

private slots:
    void lookingChangesNoByte() {
        Shell shell;
        QVERIFY(shell.makeTank());
        shell.corrupt("D2", 65536, 4096);
        shell.corrupt("P3", 65536, 8192);
        const int offset = shell.member("D2")["data_offset"].toInt() + 65536;
        const QByteArray before = shell.fingerprint();

        const Ran check = shell.ctl("scrub tank --check --json");
        EXPECT_EXIT(check, 1);
        QCOMPARE(check.json()["wrong"].toObject(), (QJsonObject{{"D2", 1}, {"P3", 2}}));
        QCOMPARE(check.json().value("damage")[0]["offset"].toInt(), offset);
        EXPECT_SAYS(shell.ctl("scrub tank --check"), 1, QString("offset %1: D2 and P3 wrong").arg(offset));
        EXPECT_EXIT(shell.ctl("status tank"), 1);
        EXPECT_EXIT(shell.ctl("list"), 0);
        EXPECT_EXIT(shell.ctl("history tank"), 0);
        EXPECT_EXIT(shell.ctl("drill tank D2 P3 D5 D6"), 0);
        EXPECT_EXIT(shell.ctl("drill tank D1 D3 D4 D5"), 3);
        EXPECT_EXIT(shell.ctl("drill tank D1 P1 P2 P3 P4"), 3);
        EXPECT_EXIT(shell.ctl("drill tank D9"), 2);
        QCOMPARE(shell.fingerprint(), before);

        EXPECT_EXIT(shell.ctl("scrub tank"), 0);
        EXPECT_EXIT(shell.ctl("status tank"), 0);
        QCOMPARE(shell.member("P3")["wrong_blocks"].toInt(), 2);
    }

    void pausesResumesAndCancelsFromAnotherProcess() {
        Shell shell;
        QVERIFY(shell.makeTank());
        EXPECT_SAYS(shell.ctl("pause tank"), 2, "No scrub");
        ProcessPtr scrub = shell.start("scrub tank --limit 200K --json");
        EVENTUALLY(shell.percentDone() > 0);
        EXPECT_SAYS(shell.ctl("pause tank"), 0, "paused");
        QCOMPARE(shell.status().value("job")["state"], "paused");
        EXPECT_EXIT(shell.ctl("resume tank --limit 0"), 0);
        const Ran ran = scrub->wait();
        EXPECT_EXIT(ran, 0);
        QCOMPARE(ran.json()["blocks_checked"].toInt(), kBlocks);

        scrub = shell.start("scrub tank --limit 200K");
        EVENTUALLY(shell.status().value("job")["state"] == "running" && shell.percentDone() > 0);
        EXPECT_EXIT(shell.ctl("cancel tank"), 0);
        EXPECT_SAYS(scrub->wait(), 1, "cancelled");
        QCOMPARE(shell.ctl("scrub tank --json").json()["blocks_checked"].toInt(), kBlocks);
    }

    void resumesAfterAKill_data() {
        QTest::addColumn<QString>("line");
        QTest::addColumn<int>("signal");
        QTest::newRow("scrub") << "scrub tank" << SIGKILL;
        QTest::newRow("scrub, Ctrl-C") << "scrub tank" << SIGINT;
        QTest::newRow("check") << "scrub tank --check" << SIGKILL;
        QTest::newRow("rebuild") << "replace tank D1 images/new.img" << SIGKILL;
    }

    void resumesAfterAKill() {
        QFETCH(QString, line);
        QFETCH(int, signal);
        Shell shell;
        QVERIFY(shell.makeTank(6, "--chunk 16K"));
        shell.corrupt("D3", 0, 4096);
        const ProcessPtr job = shell.start(line + " --limit 1M");
        EVENTUALLY(shell.percentDone() >= 50);
        job->stop(signal);
        QCOMPARE(shell.status().value("job")["state"], signal == SIGINT ? "paused" : "interrupted");
        const int kept = shell.percentDone();
        QVERIFY2(kept >= 35, QByteArray::number(kept));

        const Ran resumed = shell.ctl("resume tank --limit 0 --json");
        QCOMPARE(resumed.json()["state"], "finished");
        if (line.contains("--check")) {
            // What was found before the kill is not forgotten, nor counted twice.
            QCOMPARE(resumed.json()["wrong"].toObject(), (QJsonObject{{"D3", 1}}));
            QCOMPARE(resumed.json()["blocks_checked"].toInt(), kBlocks);
        } else if (signal == SIGKILL) {
            QVERIFY2(resumed.json()["blocks_checked"].toInt() < kBlocks * 2 / 3, resumed.transcript());
            QVERIFY(resumed.json()["resumed"].toBool());
        }
        EXPECT_EXIT(shell.ctl("scrub tank"), 0);
        QVERIFY(shell.readsBack());
    }

    void aWriteAndAReplacementGoAheadOfACheck() {
        Shell shell;
        QVERIFY(shell.makeTank());
        const ProcessPtr check = shell.start("scrub tank --check --limit 400K --json");
        EVENTUALLY(shell.percentDone() > 0);
        QVERIFY(shell.fillTank(1 << 20));
        EXPECT_EXIT(shell.ctl("replace tank D1 images/new.img"), 0);
        EXPECT_EXIT(shell.ctl("resume tank --limit 0"), 0);
        const Ran ran = check->wait();
        EXPECT_EXIT(ran, 0);
        QCOMPARE(ran.json()["blocks_checked"].toInt(), kBlocks);
    }

    void repairsSuspectsOnlyOnTheAdminsWord() {
        Shell shell;
        QVERIFY(shell.makeTank(6, "--no-checksums"));
        shell.pull("D1");
        for (const char* role : {"D2", "D4", "P2"}) {
            shell.corrupt(role, 0, 8192);
        }
        const Ran scrub = shell.ctl("scrub tank --json");
        EXPECT_EXIT(scrub, 3);
        QCOMPARE(scrub.json()["suspects"].toArray(), (QJsonArray{"D2", "D4", "P2"}));
        QVERIFY(scrub.json()["wrong"].toObject().empty());
        EXPECT_SAYS(shell.ctl("status tank"), 3, "--suspect D2 --suspect D4 --suspect P2");

        const QByteArray before = shell.fingerprint();
        EXPECT_SAYS(shell.ctl("scrub tank --suspect D5"), 2, "Nothing was changed");
        QVERIFY(shell.ctl("scrub tank --suspect D5 --json").json()["error"].toString().contains("Nothing was changed"));
        const QString right = "scrub tank --suspect D2 --suspect d4 --suspect P2";
        QCOMPARE(shell.ctl(right + " --check --json").json().value("suspects_fit")["alone"].toInt(), 2);
        QCOMPARE(shell.fingerprint(), before);
        EXPECT_SAYS(shell.ctl(right), 1, "2 repaired");
        QVERIFY(shell.readsBack());
    }

    void forcesARepairOnlyWithTheOldBlocksSaved() {
        Shell shell;
        QVERIFY(shell.makeTank(6, "--no-checksums"));
        shell.pull("D1 D2 D3");
        shell.corrupt("D4", 0, 4096);
        const int offset = shell.member("D4")["data_offset"].toInt();
        const QByteArray old = shell.read("images/D4.img").mid(offset, 4096);
        const QByteArray before = shell.fingerprint();
        EXPECT_SAYS(shell.ctl("scrub tank --suspect D4"), 2, "--force --save FILE");
        EXPECT_SAYS(shell.ctl("scrub tank --suspect D4 --force --save images/D5.img"), 2, "exists");
        QCOMPARE(shell.fingerprint(), before);

        EXPECT_SAYS(shell.ctl("scrub tank --suspect D4 --force --save old.jsonl"), 1, "1 repaired");
        QVERIFY(shell.readsBack());
        const QJsonObject saved = Ran{.out = shell.read("old.jsonl").split('\n').value(1)}.json();
        QCOMPARE(saved["member"], "D4");
        QCOMPARE(saved["offset"].toInt(), offset);
        QVERIFY(QByteArray::fromBase64(saved["base64"].toString().toLatin1()) == old);
    }
};

FIVEFOLD_TEST(JobsTest)
#include "jobs_test.moc"
