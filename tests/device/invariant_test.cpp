#include "core/device/descriptor.h"
#include "core/device/invariant.h"
#include "tests/support/test_registry.h"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>

using namespace fivefold;

class InvariantTest : public QObject {
    Q_OBJECT

private slots:
    void aBrokenInvariantIsNamedAndNothingRunsAfterIt() {
        std::array<int, 2> ends{};
        QCOMPARE(::pipe(ends.data()), 0);
        const Descriptor output(ends[0]);
        const pid_t child = ::fork();
        if (child == 0) {
            const rlimit noCore{};
            ::setrlimit(RLIMIT_CORE, &noCore);
            std::signal(SIGABRT, SIG_DFL);
            ::dup2(ends[1], STDERR_FILENO);
            FIVEFOLD_ASSERT(child == 0);
            FIVEFOLD_ASSERT(child > 0);
            ::_exit(0);
        }
        ::close(ends[1]);
        int status = 0;
        QCOMPARE(::waitpid(child, &status, 0), child);
        QCOMPARE(WTERMSIG(status), SIGABRT);
        QByteArray said(1000, 0);
        QCOMPARE_GT(::read(output.get(), said.data(), 999), 0);
        QVERIFY2(said.contains("child > 0 does not hold"), said);
    }
};

FIVEFOLD_TEST(InvariantTest)
#include "invariant_test.moc"
