#include "tests/ctl/shell.h"

using namespace fivefold::test;

class CodeCommandsTest : public QObject {
    Q_OBJECT

private slots:
    void encodes() {
        const Shell shell;
        QCOMPARE(shell.ctl("code encode --field 4 3 0xE 7, 0 9 12").out, "3 14 7 0 9 12 15 5 14 10 11\n");
        QCOMPARE(shell.ctl("code encode --json 0 128").json()["codeword"], QJsonArray({0, 128, 128, 29, 58, 116, 39}));
    }

    void decodesLostAndWrong() {
        const Shell shell;
        const Ran ran = shell.ctl("code decode --json --explain --field 4 3 11 _ 0 9 12 15 5 14 10 11");
        EXPECT_EXIT(ran, 0);
        QCOMPARE(ran.json()["syndrome"], QJsonArray({2, 5, 14, 12, 11}));
        QCOMPARE(ran.json()["codeword"], QJsonArray({3, 14, 7, 0, 9, 12, 15, 5, 14, 10, 11}));
        QCOMPARE(ran.json()["wrong"], QJsonArray({"D2"}));
        QCOMPARE(ran.json()["steps"].toArray().last().toObject()["kind"], "verified");
        EXPECT_SAYS(shell.ctl("code decode --explain --field 4 3 11 7 0 2 12 15 5 14 10 11"), 0,
                    "4. The roots name D2 and D5");
    }

    void listsWhatItCannotDecode() {
        const Shell shell;
        const QString word = " --json --field 4 3 11 0 0 2 12 15 5 14 10 11";
        const Ran decoded = shell.ctl("code decode" + word);
        EXPECT_EXIT(decoded, 3);
        QVERIFY(decoded.json()["codeword"].isNull());
        const QJsonArray list = shell.ctl("code list" + word).json()["explanations"].toArray();
        QCOMPARE(list.size(), 5);
        QVERIFY(list.contains(QJsonObject{{"D2", 5}, {"D3", 7}, {"D5", 11}}));
    }

    void encodesAndDecodesReedSolomon() {
        const Shell shell;
        const QString code = " --code reed-solomon --parity 10 ";
        const QString data = "16 32 12 86 97 128 236 17 236 17 236 17 236 17 236 17";
        const QString parity = " 165 36 212 193 237 54 199 135 44 85";
        QCOMPARE(QString(shell.ctl("code encode" + code + data).out), data + parity + '\n');
        const QString damaged = "_ _ 0 0 97 128 236 17 236 17 236 17 236 17 236 17 165 36 212 193 237 54 199 135 0 0";
        EXPECT_SAYS(shell.ctl("code decode" + code + damaged), 0, data + parity);
        const QJsonObject json = shell.ctl("code decode --json --explain" + code + damaged).json();
        QCOMPARE(json["wrong"], QJsonArray({"D3", "D4", "P9", "P10"}));
        QCOMPARE(json["steps"].toArray().at(1).toObject()["kind"], "erasures");
        EXPECT_SAYS(shell.ctl("code decode" + code + QString(damaged).replace("97", "_")), 3, "wrong ≤ 10");
        EXPECT_SAYS(shell.ctl("code encode --code reed-solomon 1"), 2, "needs --parity");
        EXPECT_SAYS(shell.ctl("code encode --code reed-solomon --parity 0 1"), 2, "from 1 to 254");
        EXPECT_SAYS(shell.ctl("code encode --code reed-solomon --parity 254 1 2"), 2, "room for 255 values");
        EXPECT_SAYS(shell.ctl("code decode --code reed-solomon --parity 2 1 2"), 2, "at least 3 values");
        EXPECT_SAYS(shell.ctl("code encode --parity 4 1"), 2, "add --code reed-solomon");
        EXPECT_SAYS(shell.ctl("code encode --code golay 1"), 2, "fivefold or reed-solomon");
    }

    void readsPowersButNeverGuessesABase() {
        const Shell shell;
        EXPECT_SAYS(shell.ctl("code encode --field 4 a^9 g^-5 g^(10) 0010"), 0, "10 7 7 10 ");
        EXPECT_SAYS(shell.ctl("code encode 40 D2"), 2, "put 0x before hex");
    }

    void refusesBadWords() {
        const Shell shell;
        EXPECT_SAYS(shell.ctl("code encode 1 256"), 2, "D2: “256” is outside GF(256)");
        EXPECT_SAYS(shell.ctl("code encode 1 _"), 2, "is not a value");
        EXPECT_SAYS(shell.ctl("code encode --field 2 1 1 1"), 2, "GF(4) has room for 2 data values, not 3");
        EXPECT_SAYS(shell.ctl("code encode --field 1 1"), 2, "from 2 to 16");
        EXPECT_SAYS(shell.ctl("code decode 1 2 3 4 5"), 2, "at least 6 values");
        EXPECT_SAYS(shell.ctl("code list --field 16" + QString(" 1").repeated(1030)), 2, "up to 1024");
    }

    void forecastsTheCheckValue() {
        const Shell shell;
        const Ran ran =
            shell.ctl("reliability --json --afr 0.8766% --drive-size 8.64TB --rebuild 100MB/s --unreadable 0");
        EXPECT_EXIT(ran, 0);
        const QJsonObject ours = ran.json()["schemes"].toArray().at(3).toObject();
        QCOMPARE(ours["scheme"], "fivefold");
        QCOMPARE(ours["loss"].toArray().size(), 10);
        QVERIFY(std::abs(ours["mean_years_to_loss"].toDouble() * 8766 / 1.952651e19 - 1) < 1e-6);
        QCOMPARE_GT(ours["overall"].toObject()["loss_or_corruption"].toArray().last().toDouble(),
                    ours["loss_or_corruption"].toArray().last().toDouble());
        QCOMPARE(ran.json()["schemes"].toArray().at(5).toObject()["scheme"], "reed_solomon");
        EXPECT_SAYS(shell.ctl("reliability --batch-kills 101%"), 2, "from 0 to 100%");
        EXPECT_SAYS(shell.ctl("reliability --explain"), 0, "Backblaze");
        EXPECT_SAYS(shell.ctl("reliability --afr 1,5"), 2, "--afr takes a number");
        EXPECT_SAYS(shell.ctl("reliability --scrub-every 0"), 2, "The scrub interval must be");
    }

    void forecastsARealArray() {
        Shell shell;
        QVERIFY(shell.makeTank(3));
        const QJsonObject inputs = shell.ctl("reliability tank --json").json()["inputs"].toObject();
        QCOMPARE(inputs["data_members"], 3);
        QCOMPARE(inputs["drive_bytes"].toInteger(), shell.member("D1")["data_length"].toInteger());
    }
};

FIVEFOLD_TEST(CodeCommandsTest)
#include "code_test.moc"
