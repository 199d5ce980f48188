#include "tests/ctl/machine.h"

using namespace fivefold;
using namespace fivefold::test;

class UsageTest : public QObject {
    Q_OBJECT

    static QStringList subcommandsIn(const QString& help) {
        QStringList names;
        for (const auto& match :
             QRegularExpression("\\n  ([a-z-]+) ").globalMatch(help.section("Subcommands:", 1).section("\n\n", 0, 0))) {
            names << match.captured(1);
        }
        return names;
    }

private slots:
    void everyCommandHasHelpAnExampleJsonAndAPlaceInTheManual() {
        const Shell shell;
        const QString manual = shell.read(FIVEFOLD_SOURCE_DIR "/docs/cli.md");
        QStringList commands = subcommandsIn(shell.ctl("--help").out);
        QVERIFY(commands.size() > 20);
        while (!commands.empty()) {
            const QString command = commands.takeFirst();
            const Ran help = shell.ctl(command + " --help");
            EXPECT_SAYS(help, 0, "--json");
            QVERIFY2(QString(help.out).section("Example:", 1).contains("fivefoldctl " + command), qPrintable(command));
            QVERIFY2(manual.contains(command.section(' ', -1)), qPrintable(command));
            for (const QString& inner : subcommandsIn(help.out)) {
                commands << command + " " + inner;
            }
        }
    }

    void badInputIsRefusedByName_data() {
        QTest::addColumn<QString>("line");
        QTest::addColumn<QString>("words");
        const auto row = [](const char* line, const char* words) { QTest::newRow(line) << line << words; };
        row("frobnicate", "no command \"frobnicate\"");
        row("status", "ARRAY");
        row("status nowhere", "nowhere");
        row("create a --data 0 --size 1M --images x", "1 to 1024");
        row("create a --data 1025 --size 1M --images x", "1024");
        row("create a --data 4 --size 0 --images x", "");
        row("create a --data 4 --size 1,5G --images x", "comma");
        row("create a --data 4 --size 1M --chunk 5000 --images x", "chunk");
        row("create a --data 4 --size 1M --chunk 4G --images x", "chunk");
        row("create a --data 4 --images x", "--size");
        row("create a/b --data 4 --size 1M --images x", "slash");
        row("create a 1 2 3 4 5", "6 to 1029");
        row("create a 1 2 3 4 5 6", "does not exist");
        row("offline a Q7", "Q7");
        row("replace a D1", "path");
        row("scrub a --limit fast", "--limit");
        row("scrub a --suspect D1 --force", "--save");
        row("smart", "--from");
    }

    void badInputIsRefusedByName() {
        QFETCH(QString, line);
        QFETCH(QString, words);
        const Shell shell;
        const Ran ran = shell.ctl(line);
        EXPECT_SAYS(ran, 2, words);
        QVERIFY(ran.out.isEmpty());
        QVERIFY(!ran.err.isEmpty());
        QVERIFY(shell.ctl(line + " --json").json()["error"].isString());
        QVERIFY(!QFile::exists(shell.path("x")));
    }

    void creatingOverwritesNothingBySurprise() {
        Shell shell;
        for (int index = 1; index <= 6; ++index) {
            shell.makeImage(QString("images/%1").arg(index), 16 << 20);
        }
        const QString five = "create tank images/1 images/2 images/3 images/4 images/5 ";
        QVERIFY(QFile::link(shell.path("images/2"), shell.path("link")));
        shell.write("images/6", "thesis", 9 << 20);
        const QByteArray before = shell.fingerprint();
        EXPECT_SAYS(shell.ctl(five + "images/6"), 2, "images/6 holds data");
        EXPECT_SAYS(shell.ctl(five + "link --force"), 2, "the same device");
        EXPECT_SAYS(shell.ctl(five + "images/6 --force --dry-run"), 0, "Nothing was changed");
        QCOMPARE(shell.fingerprint(), before);

        EXPECT_EXIT(shell.ctl(five + "images/6 --force"), 0);
        QVERIFY(shell.fillTank(1 << 20));
        EXPECT_SAYS(shell.ctl("create other images/1 images/2 images/3 images/4 images/5 images/6"), 2,
                    "of the array tank");
        EXPECT_SAYS(shell.ctl("create other --data 1 --size 1M --images images"), 2, "of the array tank");
        EXPECT_SAYS(shell.ctl("create tank --data 1 --size 1M --images second"), 2, "exists already");
        shell.write("third/P5.img", "mine");
        EXPECT_SAYS(shell.ctl("create other --data 1 --size 1M --images third --force"), 2, "P5.img exists");
        QCOMPARE(QDir(shell.path("third")).entryList(QDir::Files), QStringList{"P5.img"});
        EXPECT_SAYS(shell.ctl("replace tank D1 /dev/no-such-drive"), 2, "no drive");
        QVERIFY(shell.readsBack());
    }

    void namesAndPathsStayText() {
        Shell shell;
        const QString name = "=Größe'); DROP TABLE events;--<b>\\";
        EXPECT_EXIT(shell.ctl(QString("create \"%1\" --data 2 --size \"1 MiB\" --images \"my $(disks) ü\"").arg(name)),
                    0);
        QCOMPARE(shell.ctl("list --json").json().value("arrays")[0]["name"], name);
        EXPECT_EXIT(shell.ctl(QString("status \"%1\"").arg(name.normalized(QString::NormalizationForm_D))), 0);
        EXPECT_SAYS(shell.ctl("history \"my $(disks) ü/\""), 0, "Created");
        EXPECT_SAYS(shell.ctl(QString("status \"%1\" --prometheus").arg(name)), 0, "<b>\\\\\",uuid=");
    }

    void promtoolAcceptsTheMetrics() {
        if (!hasTools({"promtool"})) {
            QSKIP("This needs promtool.");
        }
        Shell shell;
        EXPECT_EXIT(shell.ctl("create \"a \"\"\"b\"\"\" \\\" --data 2 --size 6M --images images"), 0);
        EXPECT_EXIT(shell.ctl("write images -", shell.noise(6 << 20)), 0);
        shell.pull("P1");
        const ProcessPtr scrub = shell.start("scrub images --limit 100K");
        Ran metrics;
        EVENTUALLY((metrics = shell.ctl("status images --prometheus")).out.contains("job_progress_ratio{"));
        EXPECT_SAYS(metrics, 1, "array=\"a \\\"b\\\" \\\\\"");
        const ProcessPtr check = shell.startTool("promtool check metrics");
        check->process().write(metrics.out);
        EXPECT_EXIT(check->wait(), 0);
    }

    void aResultThatCannotBeWrittenIsAFailure() {
        Shell shell;
        QVERIFY(shell.makeTank(1));
        shell.writeScript("full", "exec \"$@\" >/dev/full");
        for (const char* line : {"history tank --csv", "status tank --json", "code encode 1"}) {
            EXPECT_SAYS(shell.tool(shell.path("full") + " " FIVEFOLDCTL " " + line), 3, "standard output");
        }
    }

    void pastedNumbersAndRolesAreUnderstood() {
        const Shell shell;
        EXPECT_SAYS(shell.ctl("create tank --data \uff12 --size 1M --images images"), 0, "2 data");
        EXPECT_SAYS(shell.ctl("drill tank \uff24\uff11 p2\u200b"), 0, "without D1 and P2");
    }

    void aDamagedCatalogueEntryIsNamedAndKept() {
        Shell shell;
        QVERIFY(shell.makeTank(1));
        const QString entry = shell.path("state/fivefold/" + shell.status()["uuid"].toString() + "/array.json");
        shell.write(entry, "// mine");
        EXPECT_SAYS(shell.ctl("status tank"), 2, entry + " is damaged");
        EXPECT_SAYS(shell.ctl("list"), 0, entry + " is damaged");
        EXPECT_EXIT(shell.ctl("adopt images"), 0);
        QCOMPARE(shell.ctl("status tank").err, "");
        QVERIFY(shell.read(entry + ".damaged").startsWith("// mine"));
    }

    void jsonIsAFlagOnlyWhereItIsNoValue() {
        Shell shell;
        QVERIFY(shell.makeTank(1));
        EXPECT_SAYS(shell.ctl("care tank --alert-command true --alert-argument --json"), 0, "true --json");
        for (const char* line : {"--json code encode 1", "code --json encode 1", "code encode 1 --json"}) {
            QVERIFY2(shell.ctl(line).json().contains("codeword"), line);
        }
    }

    void commandsStartedAtOnceAllWork() {
        Shell shell;
        QVERIFY(shell.makeTank());
        for (int round = 0; round < 3; ++round) {
            shell.data = shell.noise(6 << 20);
            std::vector<ProcessPtr> running;
            for (int part = 0; part < 3; ++part) {
                shell.write(QString("part%1").arg(part), shell.data.mid(part << 21, 1 << 21));
            }
            for (const char* line :
                 {"status tank", "scrub tank --check", "write tank part0", "list", "scrub images",
                  "write images part1 --offset 2M", "drill tank D1 P2", "write tank part2 --offset 4M"}) {
                running.push_back(shell.start(line));
            }
            for (const ProcessPtr& process : running) {
                EXPECT_EXIT(process->wait(), 0);
            }
            QVERIFY(shell.readsBack());
        }
    }

    void aFullFilesystemFailsWritesButNoMember() {
        if (!canUseLoops()) {
            QSKIP("Mounting a tmpfs needs root.");
        }
        Shell shell;
        const Mounted small(shell, "-t tmpfs -o size=6M tmpfs", "images");
        QVERIFY(small.isMounted);
        EXPECT_SAYS(shell.ctl("create tank --data 6 --size 12M --images images"), 0, "Warning");
        QVERIFY(shell.fillTank(1 << 20));
        const QByteArray more = shell.noise(8 << 20);
        EXPECT_SAYS(shell.ctl("write tank - --offset 3M", more), 3, "no space");
        QCOMPARE(shell.status()["state"], "healthy");
        QVERIFY(shell.readsBack());

        EXPECT_EXIT(shell.tool("mount -o remount,size=64M images"), 0);
        EXPECT_EXIT(shell.ctl("write tank - --offset 3M", more), 0);
        QVERIFY(shell.ctl("read tank - --offset 3M --length 8M").out == more);
        EXPECT_EXIT(shell.ctl("scrub tank --check"), 0);
    }
};

FIVEFOLD_TEST(UsageTest)
#include "usage_test.moc"
