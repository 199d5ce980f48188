#include "core/history/history.h"
#include "core/service/sandbox/picture.h"
#include "core/service/system/places.h"
#include "tests/support/test_registry.h"
#include "tests/ui/user.h"
#include "ui/widgets/picture_view.h"
#include "ui/widgets/table.h"

#include <QAbstractButton>
#include <QLabel>
#include <QProcess>

#include <csignal>

using namespace fivefold;
using namespace fivefold::test;

class DailyUseTest : public QObject {
    Q_OBJECT

private:
    QByteArray stored_ = noise(1 << 20);

private slots:
    void theDemosScrubPausesResumesAndCancels() {
        User user;
        user.start();
        QVERIFY(user.click("tryDemo"));
        QVERIFY(user.sees("demo (sandbox)"));
        QVERIFY(user.sees("(limited)"));
        QVERIFY(user.sees(" left"));
        user.glance("demo");
        QVERIFY(user.sees("Pause scrub"));
        QVERIFY(user.click("work"));
        QVERIFY(user.sees("Paused"));
        QVERIFY(user.sees("Resume scrub"));
        QVERIFY(user.click("work"));
        QVERIFY(user.sees("Pause scrub"));
        QVERIFY(user.click("cancelJob"));
        QVERIFY(user.sees("Cancelled"));

        QVERIFY(user.rightClick("D3"));
        QVERIFY(user.chooseEntry("Corrupt D3"));
        QVERIFY(user.chooseEntry("Burst"));
        QVERIFY(user.sees("The array was not told."));
        QVERIFY(user.sees("D3, data member, Damaged"));
        QVERIFY(user.sees("The damage to D3 is silent."));
        user.glance("demo-damaged");
        QVERIFY(user.click("findDamage"));
        QVERIFY(user.click("fullSpeed"));
        QVERIFY(user.sees("Finished"));
        QVERIFY(user.openTab("Syndromes"));
        QVERIFY(user.sees("D3 wrong, repaired"));

        QVERIFY(user.openTab("Overview"));
        QVERIFY(user.rightClick("D1"));
        QVERIFY(user.chooseEntry("Pull D1"));
        QVERIFY(user.sees("Degraded"));
        QVERIFY(user.click("picture"));
        QVERIFY(user.sees("Read from the drives just now."));
        const std::vector<std::uint8_t> painted = paintPicture(720, 480);
        QVERIFY(user.find<ui::PictureView>()->picture().convertToFormat(QImage::Format_RGB888) ==
                QImage(painted.data(), 720, 480, QImage::Format_RGB888));
        user.glance("demo-picture");
    }

    void aSpareTakesOver() {
        User user;
        QVERIFY(user.startWithArray("tank", 1, false, stored_));
        QVERIFY(user.click("more"));
        QVERIFY(user.chooseEntry("Schedule and alerts"));
        QVERIFY(user.type("spareDelay", "0"));
        QVERIFY(user.type("scrubDays", "7"));
        QVERIFY(user.type("scrubLimit", "fast"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("The speed limit cannot be read."));
        user.glance("care");
        QVERIFY(user.type("scrubLimit", "50 MiB/s"));
        QVERIFY(user.type("smartTypes", "sat"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("as in D3=sat"));
        QVERIFY(user.type("smartTypes", "d1 = megaraid,3, P2=sat"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("runs every 7 days"));
        QCOMPARE(user.shell().ctl("care tank --json").json()["smart_types"].toObject(),
                 (QJsonObject{{"D1", "megaraid,3"}, {"P2", "sat"}}));

        QVERIFY(user.click("more"));
        QVERIFY(user.chooseEntry("Add a spare"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("A spare stands by"));
        user.glance("overview-6-spare");
        QVERIFY(QFile::remove(user.imageOf("tank", "P2")));
        QVERIFY(user.sees("Rebuild of P2"));
        QVERIFY(user.sees("all 4 units free"));
        QVERIFY(user.stopsSeeing("A spare stands by"));
    }

    void growsByTwoMembers() {
        User user;
        QVERIFY(user.startWithArray("tank", 2, false, stored_));
        QVERIFY(user.click("more"));
        QVERIFY(user.chooseEntry("Add data members"));
        QVERIFY(user.click("another"));
        QVERIFY(user.sees("D4 | "));
        user.glance("grow");
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("4 data + 5 parity"));
        QVERIFY(user.sees("of 2 MiB written"));
        QVERIFY(user.sees("D4, data member, Online"));
        QVERIFY(user.readBack(stored_.size()) == stored_);
    }

    void anAlertIsAcknowledged() {
        User user;
        QVERIFY(user.startWithArray("tank", 2, false, stored_));
        QVERIFY(QFile::remove(user.imageOf("tank", "D1")));
        QVERIFY(user.sees("1 alert"));
        QVERIFY(user.click("alerts"));
        user.glance("alerts");
        QVERIFY(user.click("submit"));
        QVERIFY(user.stopsSeeing("1 alert"));
        QVERIFY(user.click("alerts"));
        QVERIFY(user.sees("(acknowledged)"));
    }

    void historyIsFetchedOnlyAsFarAsItIsScrolled() {
        User user;
        QVERIFY(user.makeArray("tank", 1, false, stored_));
        {
            History history(historyPathOf(findArray("tank").value()));
            for (int number = 1; number <= 700; ++number) {
                history.add(Event{.message = "Event " + std::to_string(number) + "."});
            }
        }
        user.start();
        QVERIFY(user.openTab("History"));
        QVERIFY(user.sees("Event 700."));
        auto* events = user.find<ui::Table>("events");
        QTest::qWait(300);
        QCOMPARE(events->model()->rowCount(), 200);
        events->scrollToBottom();
        QVERIFY(user.sees("Event 400."));
        QCOMPARE(events->model()->rowCount(), 400);
    }

    void forgetsAnArrayAndOpensItAgain() {
        User user;
        QVERIFY(user.startWithArray("tank", 2, false, stored_));
        QVERIFY(user.click("more"));
        QVERIFY(user.chooseEntry("Forget"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("Try the demo"));
        QVERIFY(user.stopsSeeing("tank"));
        QTRY_VERIFY_WITH_TIMEOUT(listArrays().empty(), 30000);

        QVERIFY(user.click("openFolder"));
        QVERIFY(user.chooseFile(user.path("run")));
        QVERIFY(user.sees("No array was opened."));
        QVERIFY(user.click("openFolder"));
        QVERIFY(user.chooseFile(user.path("tank")));
        QVERIFY(user.sees("Healthy"));
        QVERIFY(user.readBack(stored_.size()) == stored_);
    }

    void leadsToTheClassroomAndThePlanner() {
        User user;
        user.start();
        QVERIFY(user.click("openClassroom"));
        QVERIFY(user.sees("Present"));
        QVERIFY(user.click("reliability"));
        QVERIFY(user.sees("RAID 6"));
        QVERIFY(user.window().size() == QSize(1024, 700));
    }

    void remembersThePageAndItsTab() {
        User user;
        user.start();
        QVERIFY(user.click("drivesPage"));
        QVERIFY(user.sees("0 attached"));
        user.glance("drives-empty");
        user.quit();
        user.start();
        QVERIFY(user.sees("0 attached"));
        QVERIFY(user.click("classroom"));
        QVERIFY(user.openTab("Exercises"));
        user.quit();
        user.start();
        QVERIFY(user.sees("Be the decoder"));
    }

    void theWizardSaysWhatIsWrong() {
        User user;
        QVERIFY(user.startWithArray("tank", 2, false, stored_));
        QVERIFY(user.click("newArray"));
        QVERIFY(!user.find<QAbstractButton>("submit")->isEnabled());
        QVERIFY(user.type("name", "tank"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("This array cannot be made."));
        QVERIFY(!user.find<QAbstractButton>("submit")->isEnabled());
        user.glance("wizard-refused");
        QVERIFY(user.click("back"));
        QVERIFY(user.type("name", "pond"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("512 MiB usable"));
        QVERIFY(user.type("size", "lots"));
        QVERIFY(user.stopsSeeing("512 MiB usable"));
        QVERIFY(!user.find<QAbstractButton>("submit")->isEnabled());
    }

    void enterOnCancelCancels() {
        User user;
        user.start();
        QTest::keyClick(user.find<QWidget>("newArray"), Qt::Key_Return);
        QVERIFY(user.type("name", "tank"));
        QTest::keyClick(user.find<QWidget>("cancel"), Qt::Key_Return);
        QVERIFY(user.leavesDialog());
    }

    void hostileNamesStayText() {
        const QString name = "<h1>&amp; %1 <img src=x>";
        User user;
        QVERIFY(user.startWithArray(name, 1, false, stored_));
        QVERIFY(user.click("more"));
        QVERIFY(user.chooseEntry("Store a file"));
        QVERIFY(user.type("file", user.imageOf(name, "D1") + "?"));
        QVERIFY(user.sees("There is no such file."));
        QVERIFY(user.click("cancel"));
        QVERIFY(user.rightClick("D1"));
        QVERIFY(user.chooseEntry("Replace D1"));
        QVERIFY(user.sees(user.path(name)));
        user.glance("hostile");
        int shown = 0;
        for (const QWidget* widget : user.window().findChildren<QWidget*>()) {
            QVERIFY2(!widget->toolTip().contains("<h1>"), qPrintable(widget->toolTip()));
            if (const auto* label = qobject_cast<const QLabel*>(widget);
                label != nullptr && label->text().contains(name)) {
                QCOMPARE(label->textFormat(), Qt::PlainText);
                ++shown;
            }
        }
        QVERIFY(shown > 0);
        const QModelIndex path = user.find<ui::Table>("targets")->model()->index(0, 1);
        QVERIFY(path.data(Qt::ToolTipRole).toString().contains(name.toHtmlEscaped()));
    }

    void theProgramLeavesInGoodOrderOnASignal() {
        const User user;
        QProcess program;
        program.start(FIVEFOLD_PROGRAM, {"--demo"});
        const auto catchesSigterm = [&] {
            QFile status(QStringLiteral("/proc/%1/status").arg(program.processId()));
            const QString text = status.open(QFile::ReadOnly) ? status.readAll() : QString();
            return (text.section("SigCgt:\t", 1).left(16).toULongLong(nullptr, 16) >> (SIGTERM - 1) & 1) != 0;
        };
        QTRY_VERIFY_WITH_TIMEOUT(catchesSigterm(), 60000);
        program.terminate();
        QVERIFY(program.waitForFinished());
        QCOMPARE(program.exitStatus(), QProcess::NormalExit);
        QCOMPARE(program.exitCode(), 0);
    }

    void theProgramRefusesBadArguments_data() {
        QTest::addColumn<QStringList>("arguments");
        QTest::addColumn<QString>("complaint");
        QTest::newRow("unknown") << QStringList{"--dmeo"} << "dmeo";
        QTest::newRow("theme") << QStringList{"--theme", "blue"} << "light or dark";
        QTest::newRow("two starts") << QStringList{"--demo", "--classroom"} << "only one";
    }

    void theProgramRefusesBadArguments() {
        QFETCH(QStringList, arguments);
        QFETCH(QString, complaint);
        QProcess program;
        program.start(FIVEFOLD_PROGRAM, arguments);
        QVERIFY(program.waitForFinished());
        QCOMPARE(program.exitCode(), 2);
        QVERIFY(QString(program.readAllStandardError()).contains(complaint));
    }
};

FIVEFOLD_TEST(DailyUseTest)
#include "daily_use_test.moc"
