#include "core/service/smart/smart.h"
#include "tests/support/test_registry.h"

#include <QStringEncoder>
#include <QTemporaryDir>

using namespace fivefold;

class SmartTest : public QObject {
    Q_OBJECT

    /// Takes JSON with single quotes.
    static QString report(QString fields) { return "{\"smartctl\": {}, " + fields.replace('\'', '"') + "}"; }
    static SmartReading readingOf(const QString& fields) { return parseSmart(report(fields).toStdString()).value(); }

private slots:
    void judgesEachKindOfDrive() {
        using enum SmartVerdict;
        const QString passed = "'smart_status': {'passed': true}";
        const QString table = ", 'ata_smart_attributes': {'table': [{'id': %1, 'raw': {'value': %2, 'string': '%3'}}]}";
        const std::vector<std::pair<QString, SmartVerdict>> cases{
            {passed, Good},
            {"'smart_status': {'passed': false}", Failing},
            {passed + table.arg("5", "12", "12"), Warning},
            {passed + table.arg("197", "1", "1"), Warning},
            {passed + table.arg("5", "131072000", "0 (2000 0)"), Good},
            {passed + table.arg("1", "987654", "987654"), Good},
            {passed + ", 'nvme_smart_health_information_log': {'media_errors': 2}", Warning},
            {passed + ", 'nvme_smart_health_information_log': {'critical_warning': 4}", Failing},
            {passed + ", 'scsi_grown_defect_list': 3", Warning},
            {passed + ", 'scsi_grown_defect_list': '3'", Warning},
            {"'temperature': {'current': 30}", Unknown},
            {"'smartctl': {'messages': [{'string': 'Device is in STANDBY mode, exit(3)'}]}", Asleep}};
        for (const auto& [fields, verdict] : cases) {
            QVERIFY2(readingOf(fields).verdict == verdict, qPrintable(fields));
        }
    }

    void attributesAreJudgedByName() {
        const auto verdictOf = [](int id, const char* name) {
            return readingOf(QString("'smart_status': {'passed': true}, 'ata_smart_attributes': {'table': "
                                     "[{'id': %1, 'name': '%2', 'raw': {'value': 9, 'string': '9'}}]}")
                                 .arg(id)
                                 .arg(name))
                .verdict;
        };
        QCOMPARE(verdictOf(198, "Offline_Uncorrectable"), SmartVerdict::Warning);
        QCOMPARE(verdictOf(198, "Host_Reads_GiB"), SmartVerdict::Good);
        QCOMPARE(verdictOf(198, "Read_Sectors_Tot_Ct"), SmartVerdict::Good);
        QCOMPARE(verdictOf(197, "Current_Pending_Sector"), SmartVerdict::Warning);
        QCOMPARE(verdictOf(197, "Not_In_Use"), SmartVerdict::Good);
        QCOMPARE(verdictOf(187, "Reported_Uncorrect"), SmartVerdict::Warning);
        QCOMPARE(verdictOf(187, "Unknown_JMF_Attribute"), SmartVerdict::Good);
        QCOMPARE(verdictOf(5, "Retired_Block_Count"), SmartVerdict::Warning);
    }

    void theExitStatusIsReadBitByBit() {
        using enum SmartVerdict;
        const std::array verdicts{Good, Good, Good, Failing, Warning, Good, Good, Warning};
        for (int bit = 0; bit < 8; ++bit) {
            const QString text = R"({"smartctl": {"exit_status": %1}, "smart_status": {"passed": true}})";
            QCOMPARE(parseSmart(text.arg(1 << bit).toStdString()).value().verdict, verdicts[bit]);
        }
        QCOMPARE(readingOf("'smartctl': {'exit_status': 2}").reason.english(),
                 "smartctl could not open or identify the drive.");
        QCOMPARE(
            readingOf("'smartctl': {'exit_status': 8, 'messages': [{'string': 'Device is in SLEEP mode, exit(8)'}]}")
                .verdict,
            Asleep);
        QVERIFY(readingOf("'smartctl': {'exit_status': 1, 'messages': [{'string': '/dev/x: Unknown USB bridge'}]}")
                    .reason.english()
                    .contains("--smart-type"));
    }

    void readsZeroDegreesPendingDefectsAndLegacyText() {
        QCOMPARE(readingOf("'temperature': {'current': 0}").temperatureCelsius, std::nullopt);
        QCOMPARE(readingOf("'temperature': {'current': -5}").temperatureCelsius, -5);
        const SmartReading sas = readingOf("'smart_status': {'passed': true}, 'scsi_pending_defects': {'count': 4}");
        QCOMPARE(sas.pendingSectors, 4U);
        QCOMPARE(sas.verdict, SmartVerdict::Warning);
        QCOMPARE(parseSmart("{\"smartctl\": {}, \"model_name\": \"Gr\xF6\xDF\x99\"}").value().model, "Größ™");
        const auto modelOf = [](const std::string& bytes, const std::string& encoding) {
            return parseSmart("{\"smartctl\": {}, \"model_name\": \"" + bytes + "\"}", encoding).value().model;
        };
        QCOMPARE(modelOf("\xC4\xE8\xF1\xEA", "cp1251"), "Диск");
        QCOMPARE(modelOf("Größe \xFF", ""), "Größe \uFFFD");
        QVERIFY(parseSmart("{}", "nonsense").error().message.english().contains("no encoding"));
    }

    void whatIsAbsentIsUnknownAndNotZero() {
        const SmartReading reading = readingOf("'scsi_model_name': 'Shelf 9 ', 'smart_status': {'passed': true}");
        QCOMPARE(reading.model, "Shelf 9");
        QVERIFY(!reading.temperatureCelsius);
        QVERIFY(!reading.reallocatedSectors);
        QVERIFY(!reading.mediaErrors);
        QVERIFY(readingOf("'smartctl': {'messages': [{'string': 'open failed: Permission denied'}]}")
                    .reason.english()
                    .contains("denied"));
    }

    void readsAnyUnicodeEncodingAndNamesWhatIsWrong() {
        const QString text = report("\r\n'temperature': {'current': 41}");
        for (const auto encoding : {QStringConverter::Utf8, QStringConverter::Utf16LE, QStringConverter::Utf16BE}) {
            for (const auto flag : {QStringConverter::Flag::WriteBom, QStringConverter::Flag::Default}) {
                const QByteArray bytes = QStringEncoder(encoding, flag)(text);
                QCOMPARE(parseSmart(bytes.toStdString()).value_or(SmartReading()).temperatureCelsius, 41);
            }
        }
        QVERIFY(parseSmart("{\n\"a\": 1,\n oops\n").error().message.english().contains("line 3"));
        QVERIFY(!parseSmart("{}"));
        QVERIFY(!parseSmart("[1]"));
        QVERIFY(!parseSmart(""));
    }

    void aMissingSmartctlIsUnknownWithTheReason() {
        if (QFile::exists("/usr/sbin/smartctl") || QFile::exists("/usr/local/sbin/smartctl")) {
            QSKIP("smartctl is installed.");
        }
        const QTemporaryDir empty;
        const QByteArray path = qgetenv("PATH");
        qputenv("PATH", empty.path().toUtf8());
        const SmartReading reading = readSmart(empty.filePath("drive").toStdString());
        qputenv("PATH", path);
        QCOMPARE(reading.verdict, SmartVerdict::Unknown);
        QVERIFY(reading.reason.english().contains("not installed"));
    }
};

FIVEFOLD_TEST(SmartTest)
#include "smart_test.moc"
