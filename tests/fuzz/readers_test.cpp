// A short, blind run of each fuzz target, for builds without libFuzzer.
#include "tests/fuzz/targets/targets.h"
#include "tests/support/random.h"
#include "tests/support/test_registry.h"

using namespace fivefold::test;

class ReadersTest : public QObject {
    Q_OBJECT

private slots:
    void acceptOrRefuse_data() {
        QTest::addColumn<QString>("name");
        for (const auto& [name, target] : fuzzTargets()) {
            QTest::newRow(name.c_str()) << QString::fromStdString(name);
        }
    }
    void acceptOrRefuse() {
        QFETCH(QString, name);
        const FuzzTarget target = fuzzTargets().at(name.toStdString());
        QVERIFY2(target(std::vector<std::uint8_t>(name.startsWith("open") ? 2 : 0)),
                 "the specimen itself must be accepted");

        auto random = seededRandom();
        const int rounds = name.startsWith("open") ? 400 : 5000;
        int accepted = 0;
        for (int round = 0; round < rounds; ++round) {
            accepted += target(randomBytes(random, 3 + random() % 12)) ? 1 : 0;
        }
        QCOMPARE_GT(accepted, 0);
        QCOMPARE_LT(accepted, rounds);
    }
};

FIVEFOLD_TEST(ReadersTest)
#include "readers_test.moc"
