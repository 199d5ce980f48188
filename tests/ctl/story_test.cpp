#include "tests/ctl/shell.h"

using namespace fivefold;
using namespace fivefold::test;

class StoryTest : public QObject {
    Q_OBJECT

private slots:
    void losesTwoCorruptsAThirdAndHeals() {
        Shell shell;
        EXPECT_EXIT(shell.ctl("create tank --data 8 --size 16M --images images"), 0);
        shell.data = shell.noise(5000001);
        shell.write("photo.bin", shell.data);
        EXPECT_EXIT(shell.ctl("write tank photo.bin"), 0);
        EXPECT_SAYS(shell.ctl("status tank"), 0, "Healthy");

        shell.pull("D2 P4");
        shell.corrupt("D5", 0, 128 << 10);
        EXPECT_EXIT(shell.ctl("read tank back.bin --length 5000001"), 0);
        QVERIFY(shell.read("back.bin") == shell.data);
        EXPECT_SAYS(shell.ctl("status tank"), 1, "D2 and P4 are missing. D5 has returned wrong data.");
        QCOMPARE(shell.member("D5")["wrong_blocks"].toInt(), 32);

        shell.corrupt("D5", 256 << 10, 8192);
        const Ran scrub = shell.ctl("scrub tank --json");
        EXPECT_EXIT(scrub, 1);
        QCOMPARE(scrub.json()["wrong"].toObject(), (QJsonObject{{"D5", 2}}));
        QCOMPARE(scrub.json()["blocks_repaired"].toInt(), 2);
        QCOMPARE(scrub.json()["blocks_checked"].toInt(), 160);

        EXPECT_EXIT(shell.ctl("replace tank d2 images/new.img P4 elsewhere.img"), 0);
        EXPECT_EXIT(shell.ctl("status images"), 0);
        EXPECT_EXIT(shell.ctl("scrub tank --check"), 0);
        shell.pull("D1 D3 D4 D5");
        QVERIFY(shell.readsBack());

        const QString history = shell.history();
        qsizetype at = 0;
        for (const char* step :
             {"Created", "D2 is missing", "degraded", "A read found D5 wrong in 128 KiB", "Scrub finished",
              "P4 is being replaced", "healthy", "Rebuild of D2 and P4 finished"}) {
            at = history.indexOf(step, at);
            QVERIFY2(at >= 0, qPrintable(step + (" in:\n" + history)));
        }
        QCOMPARE(history.count("D2 is missing"), 1);
    }

    void statusAndHistoryHaveThePromisedKeys() {
        Shell shell;
        QVERIFY(shell.makeTank(3, "--chunk 16K"));
        const QJsonObject status = shell.status();
        QCOMPARE(status["name"], "tank");
        QCOMPARE(status["state"], "healthy");
        QCOMPARE(status["size"].toInt(), 6 << 20);
        QCOMPARE(status["chunk_size"].toInt(), 16384);
        const QJsonValue d2 = status["members"][1];
        QCOMPARE(d2["role"], "D2");
        QCOMPARE(d2["data_length"].toInt(), 2 << 20);
        // Chunk 4 is D2's second.
        QVERIFY(shell.read(d2["path"].toString()).mid(d2["data_offset"].toInt() + 16384, 16384) ==
                shell.data.mid(4 * 16384, 16384));
        EXPECT_EXIT(shell.ctl("status " + status["uuid"].toString().toUpper()), 0);

        const QJsonValue event = shell.ctl("history tank --json").json().value("events")[0];
        QVERIFY(QDateTime::fromString(event["time"].toString(), Qt::ISODate).isValid());
        QCOMPARE(event["kind"], "created");
        QVERIFY(event["member"].isNull());
        QVERIFY(shell.ctl("history tank --csv").out.startsWith("time,kind,member,message"));
    }

    void readsAndWritesAnyRange() {
        Shell shell;
        QVERIFY(shell.makeTank());
        const QByteArray patch = shell.noise(70001);
        EXPECT_EXIT(shell.ctl("write tank - --offset 12345", patch), 0);
        shell.data.replace(12345, patch.size(), patch);
        QVERIFY(shell.ctl("read tank - --offset 12000 --length 999").out == shell.data.mid(12000, 999));
        QVERIFY(shell.ctl("read tank - --offset 5M").out == shell.data.mid(5 << 20));

        shell.write("big.bin", patch);
        EXPECT_SAYS(shell.ctl("write tank big.bin --offset 6291000"), 2, "past the end");
        EXPECT_SAYS(shell.ctl("write tank - --offset 6291000", patch), 2, "past the end");
        EXPECT_SAYS(shell.ctl("read tank - --offset 6M --length 1"), 2, "past the end");
        EXPECT_SAYS(shell.ctl("read tank images/D1.img"), 2, "D1 of the array tank");
        EXPECT_SAYS(shell.ctl("write tank absent.bin"), 2, "absent.bin");
        QVERIFY(shell.readsBack());
    }

    void aLostBlockFailsAloneAndCanBeSalvagedAround() {
        Shell shell;
        QVERIFY(shell.makeTank(6, "--no-checksums"));
        for (const char* role : {"D1", "D2", "D3", "D4", "P1"}) {
            shell.corrupt(role, 8192, 4096);
        }
        const Ran stopped = shell.ctl("read tank -");
        QCOMPARE(stopped.exit, 3);
        QVERIFY(stopped.out == shell.data.left(8192));
        const Ran salvaged = shell.ctl("read tank - --salvage");
        QCOMPARE(salvaged.exit, 3);
        for (int chunk = 0; chunk < 6; ++chunk) {
            shell.data.replace(chunk * 65536 + 8192, 4096, QByteArray(4096, 0));
        }
        QVERIFY(salvaged.out == shell.data);
        EXPECT_SAYS(shell.ctl("status tank"), 3, "1 block could not be corrected");
        EXPECT_EXIT(shell.ctl("write tank -", shell.data), 0);
        EXPECT_EXIT(shell.ctl("scrub tank"), 0);
    }
};

FIVEFOLD_TEST(StoryTest)
#include "story_test.moc"
