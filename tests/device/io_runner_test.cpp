#include "core/device/io_runner.h"
#include "tests/support/test_registry.h"

#include <latch>

using namespace fivefold;

/// Each read waits at a latch, then fills its buffer with sevens.
class LatchedDevice final : public Device {
public:
    explicit LatchedDevice(std::shared_ptr<std::latch> latch) : latch_(std::move(latch)) {}

    [[nodiscard]] const DeviceInfo& info() const override { return info_; }
    Status read(std::uint64_t /*offset*/, Bytes into) override {
        hasBegun = true;
        hasBegun.notify_all();
        latch_->arrive_and_wait();
        std::ranges::fill(into, 7);
        return {};
    }
    Status write(std::uint64_t /*offset*/, ConstBytes /*bytes*/) override { return {}; }
    Status flush() override { return {}; }

    std::atomic<bool> hasBegun = false;

private:
    DeviceInfo info_{.path = "latched", .mayStall = true};
    std::shared_ptr<std::latch> latch_;
};

class IoRunnerTest : public QObject {
    Q_OBJECT

private slots:
    /// No read can end until all thirteen have begun.
    void runsDevicesAtOnce() {
        const auto latch = std::make_shared<std::latch>(13);
        std::vector<std::uint8_t> bytes(13);
        std::vector<IoRequest> requests;
        requests.reserve(bytes.size());
        for (std::uint8_t& byte : bytes) {
            requests.push_back({std::make_shared<LatchedDevice>(latch), IoKind::Read, 0, 1, &byte});
        }
        QVERIFY(IoRunner(std::chrono::seconds(60)).runOrFail(requests));
        QCOMPARE(std::ranges::count(bytes, 7), 13);
    }

    void givesUpOnADeviceThatHangs() {
        const auto latch = std::make_shared<std::latch>(2);
        auto hung = std::make_shared<LatchedDevice>(latch);
        const std::weak_ptr<Device> watcher = hung;
        std::uint8_t byte = 0;
        {
            std::vector<IoRequest> requests{{hung, IoKind::Read, 0, 1, &byte}, {std::move(hung), IoKind::Flush}};
            IoRunner(std::chrono::milliseconds(50)).run(requests);
            QCOMPARE(requests[0].result.error().code, ErrorCode::Gone);
            QCOMPARE(requests[1].result.error().code, ErrorCode::Gone);
        }
        latch->count_down();
        QTRY_VERIFY_WITH_TIMEOUT(watcher.expired(), 30000);
        QCOMPARE(byte, 0);
    }

    void aPatientReadGoesWithoutItsOnlyDeviceOnceThatIsStuck() {
        const auto latch = std::make_shared<std::latch>(2);
        std::uint8_t byte = 0;
        std::vector<IoRequest> requests{{std::make_shared<LatchedDevice>(latch), IoKind::Read, 0, 1, &byte}};
        IoRunner runner(std::chrono::seconds(60));
        runner.run(requests, {.mostLate = 1, .isPatient = true});
        latch->count_down();
        QVERIFY(requests[0].isLate);
        QCOMPARE(byte, 0);
    }

    void aLateDeviceGetsNoMoreReadsUntilItAnswers() {
        const auto latch = std::make_shared<std::latch>(2);
        const auto late = std::make_shared<LatchedDevice>(latch);
        IoRunner runner(std::chrono::seconds(60));
        std::array<std::uint8_t, 2> bytes{};
        for (std::uint64_t offset = 0; offset < 3; ++offset) {
            const auto prompt = std::make_shared<LatchedDevice>(std::make_shared<std::latch>(1));
            std::vector<IoRequest> requests{{late, IoKind::Read, offset, 1, bytes.data()},
                                            {prompt, IoKind::Read, offset, 1, &bytes[1]}};
            runner.run(requests, {.mostLate = 1, .onQueued = [&] { late->hasBegun.wait(false); }});
            QVERIFY(requests[0].isLate);
            QVERIFY(!requests[1].isLate);
        }
        QCOMPARE(runner.takeLateAnswers().size(), 0);
        latch->count_down();
        std::vector<IoRequest> answers;
        const auto isAnswered = [&] {
            std::ranges::move(runner.takeLateAnswers(), std::back_inserter(answers));
            return !answers.empty();
        };
        QTRY_VERIFY_WITH_TIMEOUT(isAnswered(), 30000);
        QCOMPARE(answers.size(), 1);
        QCOMPARE(answers[0].offset, 0);
        QCOMPARE(bytes, (std::array<std::uint8_t, 2>{0, 7}));
    }
};

FIVEFOLD_TEST(IoRunnerTest)
#include "io_runner_test.moc"
