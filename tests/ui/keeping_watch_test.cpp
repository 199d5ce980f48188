#include "tests/ctl/alert_receivers.h"
#include "tests/ui/user.h"
#include "ui/shell/askpass_dialog.h"

#include <QCheckBox>
#include <QScrollBar>
#include <QSignalSpy>
#include <QTextBrowser>

using namespace fivefold;
using namespace fivefold::test;

/// Alerts from the window, the tray icon, and the window's own pages and dialogs.
class KeepingWatchTest : public QObject {
    Q_OBJECT

    static QAction* trayEntry(const QWidget& window, const QString& start) {
        const QList<QAction*> entries = window.findChild<QSystemTrayIcon*>()->contextMenu()->actions();
        const auto entry =
            std::ranges::find_if(entries, [&](const QAction* each) { return each->text().startsWith(start); });
        return entry == entries.end() ? nullptr : *entry;
    }

private slots:
    void setsTestsAndMendsDeliveries() {
        User user;
        WebhookServer hook;
        const PrivatePrograms programs(user.shell());
        programs.addSendmail();
        QVERIFY(user.startWithArray("tank", 2, true, noise(4096)));
        QVERIFY(user.click("more"));
        QVERIFY(user.chooseEntry("Schedule and alerts"));
        QVERIFY(user.type("alertEmail", "ada@"));
        QVERIFY(user.type("alertWebhook", hook.url("/s3cret")));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("is not a mail address"));
        QVERIFY(user.type("alertEmail", "ada@example.org"));
        QVERIFY(user.click("testAlert"));
        QVERIFY(user.sees("The test alert was sent."));
        user.glance("care-alerts");
        QCOMPARE(hook.accepted(), QStringList{"test"});
        QVERIFY(user.shell().read("mailbox").startsWith("To: ada@example.org\n"));
        QCOMPARE(user.find<QLineEdit>("alertWebhook")->text(), hook.url("/…"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.leavesDialog());

        hook.status = 404;
        EXPECT_EXIT(user.shell().ctl("simulate pull tank D1"), 0);
        QVERIFY(user.sees("HTTP status 404"));
        user.glance("delivery-failed");
        QVERIFY(hook.posts.back().head.startsWith("POST /s3cret "));
        hook.status = 200;
        QVERIFY(user.click("alertSettings"));
        QVERIFY(user.type("alertWebhook", hook.url("/right")));
        QVERIFY(user.click("submit"));
        QVERIFY(user.stopsSeeing("Alerts are not getting through."));
        QCOMPARE(hook.accepted(), QStringList({"test", "lost:D1"}));
        user.quit();
    }

    void theTrayKeepsWatchOnlyIfItIsWanted() {
        User user;
        QVERIFY(user.makeArray("tank", 2, false, noise(4096)));
        bool hasTray = true;
        std::optional<ui::MainWindow> window(std::in_place, ui::Desktop{.hasTray = [&] { return hasTray; }});
        const QSignalSpy finished(&*window, &ui::MainWindow::finished);
        window->show();
        window->close();
        QCOMPARE(finished.size(), 1);
        window->show();
        window->findChild<QAbstractButton*>("preferences")->click();
        window->findChild<QCheckBox*>("keepWatch")->click();
        window->findChild<QDialog*>()->reject();
        window->close();
        QVERIFY(!window->isVisible());
        QCOMPARE(finished.size(), 1);

        EVENTUALLY(trayEntry(*window, "tank: Healthy"));
        QVERIFY(QFile::remove(user.imageOf("tank", "D1")));
        EVENTUALLY(trayEntry(*window, "tank: Degraded"));
        QCOMPARE(window->findChild<QSystemTrayIcon*>()->toolTip(), "Fivefold needs your attention.");
        EVENTUALLY(user.shell().history("alert").contains("D1 is missing"));
        trayEntry(*window, "Quit")->trigger();
        QCOMPARE(finished.size(), 2);
        trayEntry(*window, "Open")->trigger();
        QVERIFY(window->isVisible());
        hasTray = false;
        window->close();
        QCOMPARE(finished.size(), 3);

        window.emplace();
        QVERIFY(window->findChild<QSystemTrayIcon*>());
    }

    void aboutLeadsToTheManualWhoseLinksWork() {
        User user;
        user.start();
        QVERIFY(user.click("preferences"));
        QVERIFY(user.sees("This desktop has no tray"));
        QVERIFY(!user.find<QCheckBox>("keepWatch")->isEnabled());
        user.glance("preferences");
        QVERIFY(user.click("cancel"));
        QVERIFY(user.click("about"));
        QVERIFY(user.sees(QString("with Qt ") + qVersion()));
        user.glance("about");
        QVERIFY(user.click("openManual"));
        QTRY_VERIFY_WITH_TIMEOUT(user.find<QTextBrowser>("manual"), 30000);
        auto* manual = user.find<QTextBrowser>("manual");
        QVERIFY(manual->toPlainText().startsWith("The window"));
        user.glance("help");

        emit manual->anchorClicked(QUrl("alerts.md#keep-watch-from-the-tray"));
        QCOMPARE(user.find<QComboBox>("topic")->currentText(), "Alerts");
        QTRY_COMPARE_GT(manual->verticalScrollBar()->value(), 0);
        user.glance("help-link");
        QVERIFY(user.type("search", "sendmail"));
        QCOMPARE(manual->textCursor().selectedText(), "sendmail");
        QVERIFY(user.type("search", "zyzzyva"));
        QVERIFY(user.sees("Not on this page"));
        QVERIFY(user.click("back"));
        QVERIFY(manual->toPlainText().startsWith("The window"));
        QVERIFY(user.pick("topic", "Servers"));
        QVERIFY(manual->toPlainText().startsWith("Servers"));
    }

    void sshGetsItsAnswer_data() {
        QTest::addColumn<QString>("prompt");
        QTest::addColumn<QString>("answer");
        QTest::newRow("password") << "<b>root</b>@nas's password: " << " open sesame ";
        QTest::newRow("key") << "Are you sure you want to continue connecting (yes/no/[fingerprint])? " << "yes";
    }

    void sshGetsItsAnswer() {
        QFETCH(QString, prompt);
        QFETCH(QString, answer);
        User user;
        user.start();
        auto* dialog = new ui::AskpassDialog(prompt, {}, &user.window());
        const QSignalSpy answered(dialog, &ui::AskpassDialog::answered);
        dialog->open();
        QVERIFY(user.sees(prompt.trimmed()));
        QVERIFY(answer == "yes" || user.type("secret", answer));
        QVERIFY(user.click("submit"));
        QCOMPARE(answered.value(0).value(0).toString(), answer);
    }
};

FIVEFOLD_TEST(KeepingWatchTest)
#include "keeping_watch_test.moc"
