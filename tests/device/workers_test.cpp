#include "core/device/workers.h"
#include "tests/support/test_registry.h"

#include <atomic>
#include <latch>

using namespace fivefold;

class WorkersTest : public QObject {
    Q_OBJECT

private slots:
    void runsEveryTaskOnceAlsoInNestedLoops() {
        Workers workers(4);
        std::vector<int> runs(10'000);
        QVERIFY(workers.forEach(100, [&](std::size_t outer) {
            return workers.forEach(100, [&](std::size_t inner) {
                ++runs[outer * 100 + inner];
                return Status();
            });
        }));
        QVERIFY(runs == std::vector(runs.size(), 1));
    }

    void returnsTheEarliestFailureWhicheverEndsFirst() {
        Workers workers(3);
        std::latch allStarted(3);
        std::atomic<int> started = 0;
        const Status status = workers.forEach(1000, [&](std::size_t at) -> Status {
            ++started;
            allStarted.arrive_and_wait();
            std::this_thread::sleep_for(std::chrono::milliseconds(at == 0 ? 20 : 0));
            return fail(ErrorCode::Io, std::to_string(at));
        });
        QCOMPARE(status.error().message.english(), "0");
        QCOMPARE(started, 3);
    }

    void oneThreadKeepsTheOrder() {
        Workers workers(1);
        std::vector<std::size_t> order;
        QVERIFY(!workers.forEach(5, [&](std::size_t at) -> Status {
            order.push_back(at);
            return at == 2 ? fail(ErrorCode::Io, Message::plain("The third fails.")) : Status();
        }));
        QVERIFY((order == std::vector<std::size_t>{0, 1, 2}));
    }
};

FIVEFOLD_TEST(WorkersTest)
#include "workers_test.moc"
