// The fault simulator is only as harsh as its drives.
#include "tests/simulator/world/simulated_drive.h"
#include "tests/support/random.h"
#include "tests/support/test_registry.h"

using namespace fivefold;

class SimulatedDriveTest : public QObject {
    Q_OBJECT

    static std::vector<std::uint8_t> block(std::uint8_t value) { return std::vector<std::uint8_t>(4096, value); }

private slots:
    void powerCutsDropReorderAndTearOnlyUnflushedWrites() {
        auto random = test::seededRandom();
        std::set<std::string> seen;
        for (int round = 0; round < 300; ++round) {
            const auto drive =
                std::make_shared<SimulatedDrive>("a", 3 * 4096, std::make_shared<SimulatedPower>(), random());
            const DevicePtr device = drive->open();
            QVERIFY(device->write(0, block(1)));
            QVERIFY(device->flush());
            QVERIFY(device->write(4096, block(2)));
            QVERIFY(device->write(8192, block(3)));
            drive->losePower();
            QCOMPARE(device->flush().error().code, ErrorCode::Gone);
            QVERIFY(drive->peek(0, 4096) == block(1));

            const auto first = std::ranges::count(drive->peek(4096, 4096), 2);
            const auto second = std::ranges::count(drive->peek(8192, 4096), 3);
            QCOMPARE(first % 512, 0);
            seen.insert(first % 4096 != 0 ? "torn" : first < second ? "reordered" : first == 0 ? "dropped" : "kept");
        }
        QCOMPARE(seen.size(), 4);
    }

    void thePowerFailsAtTheChosenOperation() {
        const auto power = std::make_shared<SimulatedPower>();
        const DevicePtr device = std::make_shared<SimulatedDrive>("a", 4096, power, 1)->open();
        power->cutAfter(2);
        QVERIFY(device->write(0, block(1)));
        QVERIFY(device->flush());
        QVERIFY(power->isOn());
        QVERIFY(!device->write(0, block(2)));
        QVERIFY(!power->isOn());
    }
};

FIVEFOLD_TEST(SimulatedDriveTest)
#include "simulated_drive_test.moc"
