// How soon the window opens, and its longest stall on each page, while 259 members scrub over a long history.
// An argument limits it to the rows whose name has that word.
#include "core/history/database.h"
#include "core/service/catalogue/creation.h"
#include "core/service/client/session.h"
#include "core/service/system/places.h"
#include "tests/support/private_home.h"
#include "tests/support/random.h"
#include "ui/actions/array_actions.h"
#include "ui/language/language.h"
#include "ui/shell/main_window.h"
#include "ui/widgets/bay.h"
#include "ui/widgets/controls.h"

#include <QApplication>
#include <QDir>
#include <QElapsedTimer>
#include <QLineEdit>
#include <QProcess>
#include <QScrollBar>
#include <QSqlQuery>
#include <QTabWidget>
#include <QTest>
#include <QTimer>

#include <cstdio>
#include <ctime>

namespace {

using namespace fivefold;

constexpr std::uint64_t kVolumeBytes = 4 * kMaxNarrowDataCount * kDefaultChunkBytes;
constexpr int kStarts = 5;

void require(bool condition, const char* what) {
    if (!condition) {
        qFatal("The benchmark could not %s.", what);
    }
}

void runFor(int milliseconds) {
    QEventLoop loop;
    QTimer::singleShot(milliseconds, &loop, &QEventLoop::quit);
    loop.exec();
}

/// A million events, and a hundred thousand rows in each other table, over the last 25 days.
void fillHistory(const KnownArray& array) {
    Database database(historyPathOf(array));
    const auto fill = [&](const char* table, int count, const char* columns) {
        const std::int64_t stepMs = 25LL * 86'400'000 / count;
        const QString sql = QString("WITH RECURSIVE row(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM row WHERE n < %1), "
                                    "made AS (SELECT n, %2 + n * %3 AS time, 'D' || (1 + n % 254) AS member FROM row) "
                                    "INSERT INTO %4 SELECT %5 FROM made")
                                .arg(count)
                                .arg(nowMs() - stepMs * count)
                                .arg(stepMs)
                                .arg(table, columns);
        require(database.run(sql).isActive(), "fill the history");
    };
    fill("events", 1'000'000, "NULL, time, 'corrected', 1, member, 'Repaired ' || n || ' blocks on ' || member");
    fill("corrections", 100'000, "NULL, time, member, n * 4096, n * 4096 + 4096, 1, 0, 1");
    fill("samples", 100'000, "time, 1000, 1, 0, 1, 1, 1, 1, 1");
    fill("smart", 100'000, "time, member, 'good', 'Model', 'Serial' || member, 40, 0, 0, 0, n");
}

void makeWideArray() {
    const Result<KnownArray> array =
        createArray({.name = "wide", .isSandbox = true, .dataCount = kMaxNarrowDataCount, .volumeBytes = kVolumeBytes});
    require(array.has_value(), "make the array");
    fillHistory(*array);
    Session session(*array);
    std::mt19937_64 random(1);
    for (std::uint64_t offset = 0; offset < kVolumeBytes; offset += kMaxTransferBytes) {
        const ByteVector bytes = test::randomBytes(random, std::min(kMaxTransferBytes, kVolumeBytes - offset));
        require(session.call(WriteVolume{offset, bytes}).has_value(), "fill the array");
    }
}

/// Ends the event loop once a bay has been painted.
class FirstBay : public QObject {
protected:
    bool eventFilter(QObject* watched, QEvent* event) override {
        if (event->type() == QEvent::Paint && qobject_cast<ui::Bay*>(watched) != nullptr) {
            QTimer::singleShot(0, this, [] { QCoreApplication::exit(); });
        }
        return false;
    }
};

/// What `fivefold` does, in a process of its own.
int openAndReport(const QString& array) {
    FirstBay watch;
    qApp->installEventFilter(&watch);
    ui::MainWindow window;
    array == "demo" ? window.openDemo() : window.openArray(array);
    window.show();
    QApplication::exec();
    std::puts("open");
    return std::fflush(stdout);
}

qint64 millisecondsToOpen(const QString& array, bool isNewUser) {
    const QTemporaryDir home;
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    if (isNewUser) {
        environment.insert("XDG_STATE_HOME", home.filePath("state"));
        environment.insert("XDG_DATA_HOME", home.filePath("data"));
    }
    QProcess child;
    child.setProcessEnvironment(environment);
    QElapsedTimer clock;
    clock.start();
    child.start(QCoreApplication::applicationFilePath(), {"--open", array});
    require(child.waitForReadyRead(), "open the window");
    const qint64 elapsed = clock.elapsed();
    child.waitForFinished();
    return elapsed;
}

void measureStart(const char* name, const QString& array, bool isNewUser, int target) {
    std::array<qint64, kStarts> times{};
    std::ranges::generate(times, [&] { return millisecondsToOpen(array, isNewUser); });
    std::ranges::sort(times);
    std::printf("%-40s %8lld %8lld %8d\n", name, times[kStarts / 2], times.back(), target);
}

/// Works the window while its array scrubs without pause, with fresh damage to find on each pass.
class StallMeter {
public:
    explicit StallMeter(QString wanted) : wanted_(std::move(wanted)) {
        window_.openArray("wide");
        window_.show();
        require(QTest::qWaitFor([this] { return window_.findChild<ui::Bay*>() != nullptr; }, 30'000), "see the array");
        link_ = &window_.findChild<ui::ArrayActions*>()->link();
        QObject::connect(link_, &ArrayLink::changed, &window_, [this] { keepScrubbing(); });
        runFor(500);
        heartbeat_.setTimerType(Qt::PreciseTimer);
        heartbeat_.callOnTimeout([this] { beat(); });
        heartbeat_.start(2);
    }

    /// Each step gets the event loop for a while, so that all that it sets off is counted.
    void measure(const QString& name, const std::vector<std::function<void()>>& steps) {
        if (!name.contains(wanted_, Qt::CaseInsensitive)) {
            return;
        }
        beat();
        longest_ = {};
        for (const auto& step : steps) {
            step();
            runFor(std::max(400, 3000 / static_cast<int>(steps.size())));
        }
        std::printf("%-40s %8.0f %8.0f %8d\n", qPrintable(name), longest_.wall, longest_.processor, 50);
    }

    template <typename Widget>
    Widget* find(const QString& name) {
        const QList<Widget*> all = window_.findChildren<Widget*>(name);
        const auto shown = std::ranges::find_if(all, &QWidget::isVisible);
        require(shown != all.end(), qPrintable("find " + name));
        return *shown;
    }
    auto click(const char* name) {
        return [this, name] { find<QAbstractButton>(name)->click(); };
    }
    auto openTab(int index) {
        return [this, index] { find<QTabBar>(ui::kPageTabsName)->setCurrentIndex(index); };
    }
    auto press(const char* name, Qt::Key key) {
        return [this, name, key] { QTest::keyClick(find<QWidget>(name), key); };
    }
    auto type(const char* name, const char* text) {
        return [this, name, text] {
            QTest::keyClick(find<QWidget>(name), Qt::Key_A, Qt::ControlModifier);
            QTest::keyClicks(find<QWidget>(name), text);
            QTest::keyClick(find<QWidget>(name), Qt::Key_Return);
        };
    }
    [[nodiscard]] int scrubCount() const { return scrubCount_; }

private:
    struct Milliseconds {
        double wall = 0;
        double processor = 0;
    };

    void beat() {
        const auto read = [](clockid_t clock) {
            timespec time{};
            ::clock_gettime(clock, &time);
            return static_cast<double>(time.tv_sec) * 1e3 + static_cast<double>(time.tv_nsec) / 1e6;
        };
        const Milliseconds now{read(CLOCK_MONOTONIC), read(CLOCK_THREAD_CPUTIME_ID)};
        longest_ = {std::max(longest_.wall, now.wall - last_.wall),
                    std::max(longest_.processor, now.processor - last_.processor)};
        last_ = now;
    }

    void keepScrubbing() {
        if (isStarting_ || !allows(link_->snapshot()->allowed, Action::Scrub)) {
            return;
        }
        isStarting_ = true;
        link_->send(InjectFault{.member = Role::data(1 + scrubCount_ % kMaxNarrowDataCount)}, &window_,
                    [](const Result<Message>& done) { require(done.has_value(), "damage a member"); });
        link_->send(StartScrub{}, &window_, [this](const Result<JobStarted>& job) {
            require(job.has_value(), "start a scrub");
            ++scrubCount_;
            isStarting_ = false;
        });
    }

    QString wanted_;
    ui::MainWindow window_;
    ArrayLink* link_ = nullptr;
    QTimer heartbeat_;
    Milliseconds last_;
    Milliseconds longest_;
    bool isStarting_ = false;
    int scrubCount_ = 0;
};

void measureStalls(const QString& wanted) {
    StallMeter user(wanted);
    const auto records = [&](int index) {
        return [&user, index] { user.find<QTabWidget>("records")->setCurrentIndex(index); };
    };
    std::printf("\n%-40s %8s %8s %8s\n", "Longest stall, ms", "Wall", "CPU", "Target");
    user.measure("Overview", {user.openTab(0)});
    user.measure("Simulate, marking bays",
                 {user.openTab(1), user.click("D1"), user.click("D2"), user.click("D2"), user.click("clearMarks")});
    user.measure("Syndromes", {user.openTab(2), user.press("damage", Qt::Key_Down)});
    user.measure("History, paging and searching",
                 {user.openTab(3), user.press("events", Qt::Key_Down), user.press("events", Qt::Key_End),
                  user.press("events", Qt::Key_End), records(1), records(2), records(3), records(0),
                  user.type("search", "77777"), [] {}});
    user.measure("Drives", {user.click("drivesPage")});
    user.measure("Classroom, each tab", {user.click("classroom"), user.click("next"), user.openTab(1), user.openTab(2),
                                         user.press("field", Qt::Key_End), user.openTab(3), user.openTab(4)});
    user.measure("Stripe lab, 64 drives and three liars",
                 {user.click("classroom"), user.openTab(1), user.press("field", Qt::Key_End),
                  user.type("dataCount", "64"), user.type("readD9", "7"), user.type("readD9", "8")});
    user.measure("Reliability", {user.click("reliability"), user.type("dataCount", "254"), user.type("years", "100")});
    std::printf("%d scrubs ran meanwhile.\n", user.scrubCount());
}

} // namespace

int main(int argc, char** argv) {
    if (qEnvironmentVariableIsEmpty("DISPLAY") && qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")) {
        qputenv("QT_QPA_PLATFORM", "offscreen");
    }
    const bool isChild = argc == 3;
    const auto home = isChild ? nullptr : std::make_unique<test::PrivateHome>();
    const QApplication application(argc, argv);
    const fivefold::ui::Language english(QLocale::c());
    ui::applyTheme(ui::ColorScheme::Light);
    if (isChild) {
        return openAndReport(argv[2]);
    }
    const QString wanted = QApplication::arguments().value(1);
    makeWideArray();
    if (QString("start").contains(wanted)) {
        std::printf("%-40s %8s %8s %8s\n", "Start to the first bay, ms", "Median", "Worst", "Target");
        measureStart("259 members", "wide", false, 1000);
        measureStart("The demo, made afresh", "demo", true, 2000);
    }
    measureStalls(wanted);
}
