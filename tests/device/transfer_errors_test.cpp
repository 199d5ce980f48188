#include "core/device/transfer_errors.h"
#include "tests/support/test_registry.h"

#include <cerrno>

using namespace fivefold;

class TransferErrorsTest : public QObject {
    Q_OBJECT

    static void addRows(std::initializer_list<int> numbers, ErrorCode code) {
        for (const int number : numbers) {
            QTest::newRow(::strerrorname_np(number)) << number << code;
        }
    }

private slots:
    void everyErrorOfTheBlockLayerAndOfNbdHasItsClass_data() {
        QTest::addColumn<int>("number");
        QTest::addColumn<ErrorCode>("code");
        addRows({ENOLINK, EBADE, ENODEV, ETIMEDOUT, ETIME, EREMCHG, ESHUTDOWN, ECONNRESET, EPIPE, EHOSTUNREACH, ESTALE,
                 EAGAIN, ENOMEM, EBUSY, EROFS, EPERM},
                ErrorCode::Gone);
        addRows({EIO, ENODATA, EILSEQ, EREMOTEIO, EINVAL, EOPNOTSUPP, EOVERFLOW, ETOOMANYREFS}, ErrorCode::Io);
        addRows({ENOSPC, EDQUOT}, ErrorCode::NoSpace);
    }
    void everyErrorOfTheBlockLayerAndOfNbdHasItsClass() {
        QFETCH(int, number);
        QFETCH(ErrorCode, code);
        QCOMPARE(failTransfer(number, Message::plain("read it")).error().code, code);
    }
};

FIVEFOLD_TEST(TransferErrorsTest)
#include "transfer_errors_test.moc"
