#pragma once

#include "tests/support/private_home.h"
#include "tests/support/random.h"
#include "tests/support/test_registry.h"

#include <QJsonArray>
#include <QJsonObject>
#include <QProcess>

#include <optional>

namespace fivefold::test {

struct Ran {
    int exit = -1;
    QByteArray out;
    QString err;

    [[nodiscard]] QJsonObject json() const;
    [[nodiscard]] QByteArray transcript() const {
        return QByteArray::number(exit) + ": " + err.toUtf8() + out.left(2000);
    }
};

/// A process that the test started. It is stopped with the test.
class Process {
public:
    Process(const QString& folder, const QStringList& words, std::optional<std::pair<uid_t, gid_t>> user = {});
    ~Process();

    /// Runs the event loop meanwhile, so that mocks in the test can answer.
    Ran wait();
    Ran stop(int signal);
    void signal(int number);
    QProcess& process() { return process_; }

private:
    QProcess process_;
};

using ProcessPtr = std::unique_ptr<Process>;

/// The real fivefoldctl, run in a private home. Command lines are split as a shell would, but no shell is run.
/// Most tests use one array, `tank`, whose images are in the folder `images` and which holds `data`.
class Shell {
public:
    Shell();

    [[nodiscard]] QString path(const QString& name) const;
    Ran ctl(const QString& line, const QByteArray& input = {}) const;
    /// As an unprivileged user, with a catalogue of its own.
    Ran ctlAs(uid_t user, gid_t group, const QString& line) const;
    [[nodiscard]] ProcessPtr startAs(uid_t user, gid_t group, const QString& line) const;
    Ran tool(const QString& line) const;
    [[nodiscard]] ProcessPtr start(const QString& line) const;
    [[nodiscard]] ProcessPtr startTool(const QString& line) const;
    /// Null unless it says that it is serving.
    [[nodiscard]] ProcessPtr serve(const QString& options = {}) const;

    /// Creates `tank` and fills it. False, with a warning, where that fails.
    bool makeTank(int dataCount = 6, const QString& options = {});
    bool fillTank(qsizetype bytes);
    /// Whether the volume starts with `data`.
    [[nodiscard]] bool readsBack() const;
    [[nodiscard]] QJsonObject status() const;
    [[nodiscard]] QJsonObject member(const QString& role) const;
    [[nodiscard]] QString stateOf(const QString& role) const { return member(role)["state"].toString(); }
    [[nodiscard]] int percentDone() const { return status().value("job")["percent"].toInt(); }
    /// The messages of one kind of event, or of all, a line each.
    [[nodiscard]] QString history(const QString& kind = {}) const;

    /// Overwrites part of a member's data area with noise, behind the array's back.
    void corrupt(const QString& role, qint64 offset, qsizetype length);
    /// Moves images out of the array's folder, and back.
    void pull(const QString& roles) const;
    void putBack(const QString& roles) const;
    /// Of every file in a folder.
    [[nodiscard]] QByteArray fingerprint(const QString& folder = "images") const;

    QByteArray noise(qsizetype length);
    [[nodiscard]] QByteArray read(const QString& name) const;
    void write(const QString& name, const QByteArray& bytes, qint64 offset = 0) const;
    void writeScript(const QString& name, const QByteArray& body) const;
    void makeImage(const QString& name, qint64 bytes) const;

    QByteArray data;

private:
    PrivateHome home_;
    std::mt19937_64 random_ = seededRandom();
};

bool hasTools(const QStringList& names);

/// Asks seldom, since most conditions run a command, and for long enough for a busy build machine.
bool comesTrue(const std::function<bool()>& condition);

} // namespace fivefold::test

/// Checks a command's exit status, and shows what it printed where that is wrong.
#define EXPECT_EXIT(ran, code)                                                                                         \
    do {                                                                                                               \
        const fivefold::test::Ran& ran_ = (ran);                                                                       \
        QVERIFY2(ran_.exit == (code), ran_.transcript());                                                              \
    } while (false)

/// The same, and that its message has these words.
#define EXPECT_SAYS(ran, code, words)                                                                                  \
    do {                                                                                                               \
        const fivefold::test::Ran& ran_ = (ran);                                                                       \
        QVERIFY2(ran_.exit == (code), ran_.transcript());                                                              \
        QVERIFY2((ran_.err + ran_.out).contains(words), ran_.transcript());                                            \
    } while (false)

#define EVENTUALLY(condition)                                                                                          \
    QVERIFY2(fivefold::test::comesTrue([&] { return static_cast<bool>(condition); }), #condition)
