#include "core/device/aligned_buffer.h"
#include "core/service/catalogue/catalogue.h"
#include "core/service/client/session.h"
#include "core/service/volume/errno_mapping.h"
#include "tests/ctl/machine.h"
#include "tests/ctl/nbd_client.h"

#include <fcntl.h>
#include <linux/aio_abi.h>
#include <sys/syscall.h>
#include <sys/uio.h>

#include <csignal>

using namespace fivefold;
using namespace fivefold::test;

class DurabilityTest : public QObject {
    Q_OBJECT

    static constexpr int kLength = 4096;

    static qint64 writeWithAio(const Descriptor& file, const iovec& bytes, int flags) {
        aio_context_t context = 0;
        iocb request{};
        request.aio_lio_opcode = IOCB_CMD_PWRITE;
        request.aio_fildes = file.get();
        request.aio_buf = reinterpret_cast<std::uintptr_t>(bytes.iov_base);
        request.aio_nbytes = bytes.iov_len;
        request.aio_rw_flags = flags;
        iocb* list = &request;
        io_event event{.res = -1};
        if (::syscall(SYS_io_setup, 1, &context) == 0 && ::syscall(SYS_io_submit, context, 1, &list) == 1) {
            ::syscall(SYS_io_getevents, context, 1, 1, &event, nullptr);
        }
        ::syscall(SYS_io_destroy, context);
        return event.res;
    }

    /// Has six members vanish after `write`, and return. It tries again where the owner's own sync came between.
    static bool loseWrites(Shell& shell, const std::function<void()>& write) {
        for (int attempt = 0; attempt < 3; ++attempt) {
            shell.data = shell.ctl("read tank - --length 6M").out;
            write();
            shell.pull("D1 D2 D3 D4 D5 D6");
            const bool hasFailed = comesTrue([&] { return shell.status()["state"] == "failed"; });
            shell.putBack("D1 D2 D3 D4 D5 D6");
            if (hasFailed && comesTrue([&] { return shell.status()["state"] == "healthy"; }) && shell.readsBack()) {
                return true;
            }
        }
        return false;
    }

    static void writeNoise(Shell& shell, const Descriptor& file, off_t offset) {
        const AlignedBuffer buffer(kLength);
        std::memcpy(buffer.bytes().data(), shell.noise(kLength).constData(), kLength);
        QCOMPARE(::pwrite(file.get(), buffer.bytes().data(), kLength, offset), kLength);
    }

private slots:
    void initTestCase() {
        if (!canUseFuse()) {
            QSKIP("This needs /dev/fuse and fusermount3.");
        }
    }

    void aSynchronousWriteSurvivesAKill_data() {
        QTest::addColumn<bool>("isLoop");
        QTest::addColumn<int>("openFlags");
        QTest::addColumn<int>("writeFlags");
        QTest::addColumn<QString>("call");
        const auto add = [](const char* name, bool isLoop, int openFlags, int writeFlags, const QString& call) {
            QTest::addRow("%s", name) << isLoop << openFlags << writeFlags << call;
            QTest::addRow("%s, direct", name) << isLoop << (openFlags | O_DIRECT) << writeFlags << call;
        };
        add("O_SYNC", false, O_SYNC, 0, "write");
        add("O_DSYNC", false, O_DSYNC, 0, "write");
        add("RWF_SYNC", false, 0, RWF_SYNC, "write");
        add("RWF_DSYNC", false, 0, RWF_DSYNC, "write");
        add("AIO with O_DSYNC", false, O_DSYNC, 0, "aio");
        add("AIO with RWF_DSYNC", false, 0, RWF_DSYNC, "aio");
        add("a hole with O_DSYNC", false, O_DSYNC, 0, "punch");
        add("loop with O_DSYNC", true, O_DSYNC, 0, "write");
    }

    void aSynchronousWriteSurvivesAKill() {
        QFETCH(bool, isLoop);
        QFETCH(int, openFlags);
        QFETCH(int, writeFlags);
        QFETCH(QString, call);
        if (isLoop && !canUseLoops()) {
            QSKIP("This needs root and loop devices.");
        }
        Shell shell;
        EXPECT_EXIT(shell.ctl("create tank --data 2 --size 1M --images images"), 0);
        QVERIFY(shell.fillTank(2 * kLength));
        const QString options = isLoop ? "--file volume --loop" : "--file volume";
        ProcessPtr service = shell.serve(options);
        QVERIFY(service);
        shell.data.replace(0, kLength, call == "punch" ? QByteArray(kLength, 0) : shell.noise(kLength));
        const AlignedBuffer buffer(kLength);
        std::memcpy(buffer.bytes().data(), shell.data.constData(), kLength);
        const iovec bytes{buffer.bytes().data(), kLength};
        {
            const Descriptor file = openFile(shell, isLoop ? loopOf(shell) : "volume", O_RDWR | openFlags);
            if (call == "punch") {
                QCOMPARE(::fallocate(file.get(), FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, 0, kLength), 0);
            } else {
                QCOMPARE(call == "aio" ? writeWithAio(file, bytes, writeFlags)
                                       : ::pwritev2(file.get(), &bytes, 1, 0, writeFlags),
                         kLength);
            }
            service->stop(SIGKILL);
        }
        service = shell.serve(options);
        QVERIFY(shell.readsBack());
    }

    void nbdWritesWithFuaOrAFlushSurviveAKill() {
        if (!hasTools({"nbdkit"})) {
            QSKIP("This needs nbdkit.");
        }
        Shell shell;
        QVERIFY(shell.makeTank());
        ProcessPtr service = shell.serve("--nbd nbd.sock");
        for (const QString way : {"FUA", "flush", "zero with FUA"}) {
            const NbdClient client = connectNbd(shell.path("nbd.sock"));
            QVERIFY(client);
            shell.data.replace(0, kLength, way.startsWith("zero") ? QByteArray(kLength, 0) : shell.noise(kLength));
            const std::uint32_t flags = way == "flush" ? 0 : LIBNBD_CMD_FLAG_FUA;
            QCOMPARE(way.startsWith("zero") ? nbd_zero(client.get(), kLength, 0, flags)
                                            : nbd_pwrite(client.get(), shell.data.constData(), kLength, 0, flags),
                     0);
            QCOMPARE(way == "flush" ? nbd_flush(client.get(), 0) : 0, 0);
            service->stop(SIGKILL);
            EVENTUALLY(!connectNbd(shell.path("nbd.sock")));
            service = shell.serve("--nbd nbd.sock");
            QVERIFY2(shell.readsBack(), qPrintable(way));
        }
    }

    void eachWriterIsToldOfItsOwnLossOnce() {
        if (!hasTools({"nbdkit"})) {
            QSKIP("This needs nbdkit.");
        }
        Shell shell;
        QVERIFY(shell.makeTank());
        const ProcessPtr service = shell.serve("--file volume --nbd nbd.sock");
        QVERIFY(service);
        const Descriptor first = openFile(shell, "volume", O_RDWR);
        const Descriptor second = openFile(shell, "volume", O_RDWR);
        const Descriptor durable = openFile(shell, "volume", O_RDWR);
        const NbdClient nbd = connectNbd(shell.path("nbd.sock"));
        const NbdClient idleNbd = connectNbd(shell.path("nbd.sock"));
        QCOMPARE(nbd_can_multi_conn(nbd.get()), 0);
        Session client(findArray("tank").value());
        QVERIFY(client.call(GetSnapshot{}));
        // Another writer's flush makes this one's write durable too.
        writeNoise(shell, durable, 0);
        QCOMPARE(fsyncError(first), 0);
        QVERIFY(loseWrites(shell, [&] {
            writeNoise(shell, first, 1 << 20);
            writeNoise(shell, second, 2 << 20);
            QCOMPARE(nbd_pwrite(nbd.get(), shell.noise(kLength).constData(), kLength, 3 << 20, 0), 0);
            QVERIFY(client.call(WriteVolume{4 << 20, ByteVector(kLength, 9)}));
        }));
        EXPECT_EXIT(shell.ctl("write tank -", "a newcomer"), 0);
        QCOMPARE(fsyncError(durable), 0);
        QCOMPARE(nbd_flush(idleNbd.get(), 0), 0);
        QCOMPARE(fsyncError(first), EIO);
        QCOMPARE(fsyncError(first), 0);
        QCOMPARE(fsyncError(second), EIO);
        QCOMPARE(nbd_flush(nbd.get(), 0), -1);
        QCOMPARE(nbd_flush(nbd.get(), 0), 0);
        const Result<Done> flushed = client.call(FlushVolume{});
        QVERIFY(!flushed);
        QCOMPARE(flushed.error().code, ErrorCode::WritesLost);
        QVERIFY(client.call(FlushVolume{}));
        EVENTUALLY(shell.history("volume").contains("had not been flushed"));
    }

    void theLossOfAWriterThatHasClosedReachesTheNextFlusher() {
        Shell shell;
        QVERIFY(shell.makeTank());
        const ProcessPtr service = shell.serve("--file volume");
        QVERIFY(service);
        QVERIFY(loseWrites(shell, [&] { writeNoise(shell, openFile(shell, "volume", O_RDWR), 0); }));
        QCOMPARE(fsyncError(openFile(shell, "volume", O_RDONLY)), EIO);
        QCOMPARE(fsyncError(openFile(shell, "volume", O_RDONLY)), 0);
    }

    void aGoodbyeIsTrueToEachClient() {
        Shell shell;
        QVERIFY(shell.makeTank());
        const ProcessPtr service = shell.serve();
        QVERIFY(service);
        Session loser(findArray("tank").value());
        Session later(findArray("tank").value());
        QVERIFY(loseWrites(shell, [&] { QVERIFY(loser.call(WriteVolume{0, ByteVector(kLength, 9)})); }));
        QVERIFY(later.call(WriteVolume{1 << 20, {1, 2, 3}}));
        EXPECT_EXIT(service->stop(SIGTERM), 0);
        QVERIFY(later.call(FlushVolume{}));
        QCOMPARE(later.call(ReadVolume{1 << 20, 3}).value(), (ByteVector{1, 2, 3}));
        // This reads the goodbye on the connection that wrote nothing.
        QVERIFY(loser.call(GetSnapshot{}));
        const Result<Done> flushed = loser.call(FlushVolume{});
        QVERIFY(!flushed);
        QCOMPARE(flushed.error().code, ErrorCode::WritesLost);
    }

    void everyUserOfTheLoopDeviceIsTold() {
        if (!canUseLoops()) {
            QSKIP("This needs root and loop devices.");
        }
        Shell shell;
        QVERIFY(shell.makeTank());
        const ProcessPtr service = shell.serve("--loop");
        QVERIFY(service);
        const Descriptor writer = openFile(shell, loopOf(shell), O_RDWR | O_DIRECT);
        {
            const Descriptor other = openFile(shell, loopOf(shell), O_RDWR | O_DIRECT);
            QVERIFY(loseWrites(shell, [&] { writeNoise(shell, writer, 0); }));
            QCOMPARE(fsyncError(other), EIO);
            QCOMPARE(fsyncError(other), EIO);
            EVENTUALLY(volumeProblem(shell).contains("flushes fail until"));
        }
        QCOMPARE(fsyncError(writer), EIO);
        QCOMPARE(fsyncError(writer), 0);
        EVENTUALLY(volumeProblem(shell).isEmpty());
    }

    void noFailureLooksLikeSuccessToTheKernel() {
        QCOMPARE(errnoOfChange({}), 0);
        const std::map<ErrorCode, int> special{{ErrorCode::NoSpace, ENOSPC},
                                               {ErrorCode::OutOfRange, ENOSPC},
                                               {ErrorCode::ReadOnly, EROFS},
                                               {ErrorCode::Denied, EROFS}};
        for (int number = 0; number <= static_cast<int>(ErrorCode::WritesLost); ++number) {
            const auto code = static_cast<ErrorCode>(number);
            QCOMPARE(errnoOfChange(fail(code, {})), special.contains(code) ? special.at(code) : EIO);
        }
    }
};

FIVEFOLD_TEST(DurabilityTest)
#include "durability_test.moc"
