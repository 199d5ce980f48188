#include "core/service/catalogue/creation.h"
#include "core/service/client/demo_setup.h"
#include "core/service/machine/array_link.h"
#include "core/service/machine/inventory.h"
#include "core/service/sandbox/picture.h"
#include "tests/support/private_home.h"
#include "tests/support/test_registry.h"

using namespace fivefold;

class LinkTest : public QObject {
    Q_OBJECT

    static constexpr int kPatienceMs = 30000;

    /// Starts something that answers later, and waits for that.
    template <typename T, typename Start>
    static Result<T> await(Start start) {
        std::optional<Result<T>> result;
        QObject context;
        start(&context, [&](const Result<T>& answer) { result = answer; });
        return QTest::qWaitFor([&] { return result.has_value(); }, kPatienceMs)
                   ? *result
                   : fail(ErrorCode::Gone, Message::plain("No answer."));
    }

    template <typename C>
    static Result<typename C::Reply> ask(ArrayLink& link, C command) {
        return await<typename C::Reply>([&](QObject* context, auto done) { link.send(command, context, done); });
    }

private slots:
    void theDemoIsAliveAndHoldsItsPicture() {
        const test::PrivateHome home;
        const Inventory inventory;
        const KnownArray demo = prepareDemo().value();
        QCOMPARE(prepareDemo().value().uuid, demo.uuid);
        QTRY_COMPARE_WITH_TIMEOUT(inventory.arrays().size(), 1U, kPatienceMs);

        ArrayLink link(demo.uuid.text());
        QTRY_VERIFY_WITH_TIMEOUT(link.snapshot() && link.snapshot()->job && link.snapshot()->job->secondsLeft,
                                 kPatienceMs);
        QVERIFY(link.snapshot()->array.isSandbox);
        QCOMPARE(link.snapshot()->members.size(), 13);
        QVERIFY(ask(link, SteerJob{JobOrder::Pause}));
        QCOMPARE(link.snapshot()->job->state, JobState::Paused);
        const std::uint64_t blocks = link.snapshot()->array.blocks.clean;
        QTRY_VERIFY_WITH_TIMEOUT(link.snapshot()->array.blocks.clean > blocks, kPatienceMs);

        QVERIFY(ask(link, InjectFault{FaultKind::Pull, Role::data(1)}));
        QVERIFY(allows(link.snapshot()->members[0].allowed, Action::PutBack));
        QCOMPARE(link.snapshot()->map.at(0, 0), MapCell::Lost);
        const ByteVector picture = paintPicture(720, 480);
        QVERIFY(ask(link, ReadVolume{15, picture.size()}).value() == picture);
        QVERIFY(ask(link, ReplaceMembers{{{Role::data(1)}}, false, 1 << 30}));
        QTRY_COMPARE_WITH_TIMEOUT(link.snapshot()->array.state, ArrayState::Healthy, kPatienceMs);
        QVERIFY(!allows(link.snapshot()->members[0].allowed, Action::PutBack));
    }

    void importsAndExports() {
        const test::PrivateHome home;
        QVERIFY(createArray({.name = "tank", .dataCount = 3, .volumeBytes = 1 << 20}));
        const QByteArray contents = QByteArray("disk image").repeated(5000);
        QFile in(QString::fromStdString(home.path("in")));
        QVERIFY(in.open(QFile::WriteOnly));
        QCOMPARE_GT(in.write(contents), 0);
        QVERIFY(in.flush());
        ArrayLink link("tank");
        QCOMPARE(await<std::uint64_t>([&](QObject* context, auto done) {
                     link.importFile(home.path("in"), context, done);
                 }).value(),
                 50000U);
        QVERIFY(await<std::uint64_t>(
            [&](QObject* context, auto done) { link.exportFile(home.path("out"), 50000, context, done); }));
        QFile out(QString::fromStdString(home.path("out")));
        QVERIFY(out.open(QFile::ReadOnly));
        QCOMPARE(out.readAll(), contents);
        QCOMPARE(await<std::uint64_t>([&](QObject* context, auto done) {
                     link.exportHistory({}, home.path("csv"), context, done);
                 }).value(),
                 1U);
    }

    void keepsTryingUntilTheArrayExists() {
        const test::PrivateHome home;
        const ArrayLink link("late");
        QTRY_VERIFY_WITH_TIMEOUT(link.error(), kPatienceMs);
        QVERIFY(!link.snapshot());
        QVERIFY(createArray({.name = "late", .dataCount = 1, .volumeBytes = 1 << 20}));
        QTRY_VERIFY_WITH_TIMEOUT(link.snapshot() && !link.error(), kPatienceMs);
    }
};

FIVEFOLD_TEST(LinkTest)
#include "link_test.moc"
