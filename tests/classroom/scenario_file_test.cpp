#include "tests/support/test_registry.h"
#include "ui/classroom/scenario/scenario_file.h"

#include <QFile>
#include <QStringEncoder>

using namespace fivefold;
using namespace fivefold::ui;

class ScenarioFileTest : public QObject {
    Q_OBJECT

    static QByteArray fixture() {
        QFile file(FIVEFOLD_SOURCE_DIR "/tests/classroom/fixtures/two-liars-v1.json");
        file.open(QIODevice::ReadOnly);
        return file.readAll();
    }

private slots:
    void readsVersionOneHoweverItWasSaved() {
        const Scenario expected{StripeScene{{.errors = {{1, 5}, {4, 11}}}, 3}};
        QList<QByteArray> spellings{fixture(), "\xEF\xBB\xBF" + fixture(), fixture().replace("\n", "\r\n"),
                                    fixture().replace("D2", " d2").replace("decimal", "Decimal").replace("14", "14.0")};
        for (const auto encoding : {QStringConverter::Utf16LE, QStringConverter::Utf16BE}) {
            spellings.append(QStringEncoder(encoding, QStringConverter::Flag::WriteBom)(QString(fixture())));
            spellings.append(QStringEncoder(encoding)(QString(fixture())));
        }
        for (const QByteArray& bytes : spellings) {
            QVERIFY(parseScenario(bytes).value() == expected);
        }
    }

    void everyViewSurvivesARoundTrip() {
        const Stripe stripe{Scheme::Raid6, 16, {65535, 0}, {{3, 9}}, {0, 3}};
        for (const Scenario& scenario :
             {Scenario{StripeScene{stripe}, Notation::Polynomial},
              Scenario{FieldChoice{8, FieldTopic::Quadratics, 255, 3}, Notation::Hex},
              Scenario{BlockExperiment{254, 1, 2, 17, 99}}, Scenario{BlockExperiment{254, 1, 2, 17, 99, 16}},
              Scenario{ExerciseScene{12345, 12}}, Scenario{StripeScene{{.scheme = Scheme::Checksummed}}},
              Scenario{BitScene{{BinaryCodeKind::Secded, 0b1101, 0x81}, 2}}, Scenario{BoundsScene{{8, 255, 223, 33}}},
              Scenario{ReedSolomonScene{{8, {1, 255}, 12, {{13, 7}}, {0, 9}}, 4}, Notation::Power},
              Scenario{ChannelScene{{ChannelCode::Fivefold, 7, true, 3, 9}, 1}}}) {
            QVERIFY(parseScenario(writeScenario(scenario)).value() == scenario);
        }
    }

    void namesThePlaceOfAFault_data() {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QString>("start");
        const auto row = [](const char* from, const char* to, const char* start) {
            QTest::newRow(to) << fixture().replace(from, to) << start;
        };
        row("14, 7", "14 7", "line 8, column 24: this is not JSON");
        row("14", "16", "line 8, stripe.data[1]: this must be a whole number from 0 to 15");
        row("14", "1.5", "line 8, stripe.data[1]");
        row("14", "\"14\"", "line 8, stripe.data[1]");
        row("14", "1e99", "line 8, stripe.data[1]");
        row("3, 14", "1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1", "line 8, stripe.data: in this field the lab takes 1 to 14");
        row("D5", "D7", "line 9, stripe.read.D7: this stripe has no such member");
        row("\"D5\"", "\"d2\"", "line 9, stripe.read.d2: this member is given twice");
        row("[]", "[\"P6\"]", "line 10, stripe.lost[0]");
        row("[]", "\"P1\"", "line 10, stripe.lost: this must be a list");
        row("\"lost\"", "\"lots\"", "line 10, stripe.lots: there is no such key");
        row("bits\": 4", "bits\": 17", "line 7, stripe.field_bits");
        row("version\": 1", "version\": 2", "line 3, version: the file is from a newer Fivefold");
        row("fivefold-scenario", "other", "line 2, format:");
        row("\"notation\": \"decimal\"", "\"block\": {}", "A scenario has exactly one");
        QTest::newRow("empty") << QByteArray() << "line 1, column 1: the file is empty";
        QTest::newRow("comment") << "// Week 3\n" + fixture()
                                 << "line 1, column 1: this is not JSON, which has no comments";
        QTest::newRow("fence") << "```json\n" + fixture() << "line 1, column 1: this is not JSON. Take away";
        QTest::newRow("comma") << QByteArray(R"({"a": 1,})")
                               << "line 1, column 9: this is not JSON, which allows no comma";
        QTest::newRow("huge") << QByteArray(300'000, ' ') << "It is over 256 KiB";
    }

    void namesThePlaceOfAFault() {
        QFETCH(QByteArray, bytes);
        QFETCH(QString, start);
        const auto result = parseScenario(bytes);
        QVERIFY(!result);
        QCOMPARE(result.error().message().left(start.size()), start);
    }
};

FIVEFOLD_TEST(ScenarioFileTest)
#include "scenario_file_test.moc"
