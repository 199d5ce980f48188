#include "tests/ctl/shell.h"

#include <csignal>

using namespace fivefold;
using namespace fivefold::test;

class SandboxTest : public QObject {
    Q_OBJECT

private slots:
    void eachFaultIsRealAndIsHealed_data() {
        QTest::addColumn<QString>("kind");
        QTest::addColumn<QString>("role");
        QTest::addColumn<QString>("flag");
        for (const char* flag : {"--no-checksums", "--checksums"}) {
            for (const char* kind : {"bit-rot", "burst", "zero", "unreadable", "lost-writes"}) {
                QTest::addRow("%s %s", kind, flag) << kind << "D3" << flag;
            }
            QTest::addRow("lost-writes to parity %s", flag) << "lost-writes" << "P5" << flag;
        }
    }

    void eachFaultIsRealAndIsHealed() {
        QFETCH(QString, kind);
        QFETCH(QString, role);
        QFETCH(QString, flag);
        Shell shell;
        QVERIFY(shell.makeTank(6, "--sandbox " + flag));
        EXPECT_EXIT(shell.ctl(QString("simulate %1 tank %2 --offset 64K --length 20K").arg(kind, role)), 0);
        const Ran check = shell.ctl("scrub tank --check --json");
        EXPECT_EXIT(check, 1);
        QCOMPARE(check.json()[kind == "unreadable" ? "unreadable" : "wrong"].toObject(), (QJsonObject{{role, 5}}));
        EXPECT_SAYS(shell.ctl("scrub tank"), 0, "5 repaired");
        EXPECT_SAYS(shell.ctl("scrub tank --check"), 0, "none damaged");
        QVERIFY(shell.readsBack());
    }

    void aRealArrayRefusesEveryFault() {
        Shell shell;
        QVERIFY(shell.makeTank());
        // The labels decide, whatever the catalogue claims.
        const QString entry = "state/fivefold/" + shell.status()["uuid"].toString() + "/array.json";
        QVERIFY(shell.read(entry).contains("\"isSandbox\": false"));
        shell.write(entry, shell.read(entry).replace("\"isSandbox\": false", "\"isSandbox\":  true"));
        const QByteArray before = shell.fingerprint();
        for (const QString kind : {"pull", "put-back", "bit-rot", "burst", "zero", "unreadable", "lost-writes"}) {
            EXPECT_SAYS(shell.ctl("simulate " + kind + " tank D1"), 2, "not a sandbox");
        }
        EXPECT_SAYS(shell.ctl("simulate storm tank"), 2, "not a sandbox");
        EXPECT_SAYS(shell.ctl("simulate reset tank"), 2, "not a sandbox");
        QCOMPARE(shell.fingerprint(), before);
    }

    void aPulledDriveStaysOutUntilItIsPutBack() {
        Shell shell;
        QVERIFY(shell.makeTank(6, "--sandbox"));
        EXPECT_EXIT(shell.ctl("simulate pull tank D2"), 0);
        EXPECT_EXIT(shell.ctl("simulate pull tank D2"), 2);
        EXPECT_EXIT(shell.ctl("simulate burst tank D2"), 2);
        QCOMPARE(shell.stateOf("D2"), "missing");
        QVERIFY(shell.fillTank(1 << 20));
        EXPECT_SAYS(shell.ctl("simulate put-back tank D2"), 0, "Healthy");
        EXPECT_EXIT(shell.ctl("scrub tank --check"), 0);
    }

    void resetUndoesEvenWhatIsPastRepair_data() {
        QTest::addColumn<QString>("flag");
        QTest::newRow("without checksums") << "--no-checksums";
        QTest::newRow("with checksums") << "--checksums";
    }

    void resetUndoesEvenWhatIsPastRepair() {
        QFETCH(QString, flag);
        Shell shell;
        QVERIFY(shell.makeTank(6, "--sandbox " + flag));
        for (const QString role : {"D1", "D2", "D3", "P1", "P2", "P3", "D1"}) {
            EXPECT_EXIT(shell.ctl("simulate burst tank " + role + " --offset 0"), 0);
        }
        EXPECT_EXIT(shell.ctl("scrub tank"), 3);
        for (const QString role : {"D1", "D4", "D5", "D6", "P4", "P5"}) {
            EXPECT_EXIT(shell.ctl("simulate pull tank " + role), 0);
        }
        EXPECT_SAYS(shell.ctl("simulate reset tank"), 0, "Healthy");
        QVERIFY(shell.readsBack());
    }

    void theSameSeedGivesTheSameStorm() {
        QStringList faults;
        for (const int seed : {7, 7, 8}) {
            Shell shell;
            QVERIFY(shell.makeTank(6, "--sandbox"));
            const ProcessPtr storm =
                shell.start(QString("simulate storm tank --rate 600 --seconds 60 --seed %1").arg(seed));
            // If `history` became the owner, the storm would begin again when it left.
            EVENTUALLY(!QDir(shell.path("run/fivefold")).entryList(QDir::System).empty());
            EVENTUALLY(shell.history("fault").count('\n') > 5);
            EXPECT_EXIT(storm->stop(SIGINT), 0);
            faults << shell.history("fault").section('\n', 1, 5);
            EXPECT_SAYS(shell.ctl("simulate reset tank"), 0, "Healthy");
            QVERIFY(shell.readsBack());
        }
        QCOMPARE(faults[0], faults[1]);
        QVERIFY(faults[0] != faults[2]);
    }
};

FIVEFOLD_TEST(SandboxTest)
#include "sandbox_test.moc"
