#include "core/service/catalogue/catalogue.h"
#include "core/service/client/session.h"
#include "core/service/wire/greeting.h"
#include "tests/ctl/alert_receivers.h"

#include <csignal>

using namespace fivefold;
using namespace fivefold::test;

/// Alerts by mail and to a webhook, from a real service.
class DeliveryTest : public QObject {
    Q_OBJECT

    static QJsonObject deliveryOf(const Shell& shell, const QString& channel) {
        for (const QJsonValue delivery : shell.status()["deliveries"].toArray()) {
            if (delivery["channel"] == channel) {
                return delivery.toObject();
            }
        }
        return {};
    }

private slots:
    void aLostMemberIsToldBothWays() {
        Shell shell;
        WebhookServer hook;
        const PrivatePrograms programs(shell);
        programs.addSendmail();
        QVERIFY(shell.makeTank(2));
        EXPECT_EXIT(shell.ctl("care tank --alert-email \"Ada <ada@example.org>; root\" --alert-email b@example.org"),
                    0);
        const Ran set = shell.ctl("care tank --json --alert-webhook -",
                                  "http://me:p%40ss@" + hook.address().toUtf8() + "/hook?a=1\n");
        QCOMPARE(set.json()["alert_email"], "ada@example.org, root, b@example.org");
        QCOMPARE(set.json()["alert_webhook"], hook.url("/…"));
        QVERIFY(QFile::rename(shell.path("images/P2.img"), shell.path("images/<!here>.img")));
        const ProcessPtr service = shell.serve();
        QVERIFY(QFile::remove(shell.path("images/<!here>.img")));

        EVENTUALLY(deliveryOf(shell, "webhook")["last_delivered"].isString());
        QCOMPARE(hook.accepted(), QStringList{"lost:P2"});
        const WebhookServer::Post& post = hook.posts.front();
        QVERIFY2(post.head.startsWith("POST /hook?a=1 HTTP/1.1"), post.head);
        for (const char* header :
             {"Content-Type: application/json", "Authorization: Basic bWU6cEBzcw==", "X-Template: yes"}) {
            QVERIFY2(post.head.contains(header), post.head);
        }
        QCOMPARE(post.json["state"], "degraded");
        QVERIFY(post.json["message"].toString().contains("<!here>.img"));
        QVERIFY(post.json["text"].toString().contains("&lt;!here&gt;.img"));

        EVENTUALLY(deliveryOf(shell, "email")["last_delivered"].isString());
        QCOMPARE(shell.read("recipients"), "-i\nada@example.org\nroot\nb@example.org\n");
        const QByteArray mail = shell.read("mailbox");
        QCOMPARE(mail.count("\nSubject: Fivefold: tank on "), 1);
        QVERIFY2(mail.contains("\n\n" + post.json["message"].toString().toUtf8()), mail);
    }

    void aFailedDeliveryShowsAndIsRetried() {
        Shell shell;
        WebhookServer hook;
        const PrivatePrograms programs(shell);
        programs.addSendmail();
        hook.status = 503;
        shell.write("mail-down", "yes");
        QVERIFY(shell.makeTank(2));
        EXPECT_EXIT(shell.ctl("care tank --alert-email root --alert-webhook " + hook.url("/T0/s3cret")), 0);
        shell.pull("D1");
        const ProcessPtr service = shell.serve();
        EVENTUALLY(deliveryOf(shell, "webhook")["failing"] == true && deliveryOf(shell, "email")["failing"] == true);
        QCOMPARE(deliveryOf(shell, "webhook")["waiting"], 1);
        const Ran status = shell.ctl("status tank");
        EXPECT_SAYS(status, 1, "HTTP status 503. 1 alert waits, and will be retried.");
        EXPECT_SAYS(status, 1, "no route to the relay");
        const QByteArray json = shell.ctl("status tank --json").out;

        hook.status = 200;
        QVERIFY(QFile::remove(shell.path("mail-down")));
        EVENTUALLY(deliveryOf(shell, "webhook")["failing"] == false && deliveryOf(shell, "email")["failing"] == false);
        QCOMPARE(hook.accepted(), QStringList{"lost:D1"});
        QCOMPARE(shell.read("mailbox").count("\nSubject: "), 1);
        EVENTUALLY(shell.history().count("have been delivered") == 2);
        QCOMPARE(shell.history().count("Delivery of alerts"), 2);
        const QString shown =
            shell.history() + status.out + json + shell.ctl("care tank").out + service->stop(SIGTERM).transcript();
        QVERIFY2(!shown.contains("s3cret"), qPrintable(shown));
    }

    void whatWaitsOutlastsAKillAndFollowsANewUrl() {
        Shell shell;
        WebhookServer gone;
        WebhookServer hook;
        QVERIFY(shell.makeTank(2));
        EXPECT_EXIT(shell.ctl("care tank --alert-webhook " + gone.url("/a")), 0);
        gone.stop();
        shell.pull("D1");
        ProcessPtr service = shell.serve();
        EVENTUALLY(deliveryOf(shell, "webhook")["failing"] == true);
        service->stop(SIGKILL);
        QCOMPARE(deliveryOf(shell, "webhook")["waiting"], 1);
        service = shell.serve();
        EXPECT_EXIT(shell.ctl("care tank --alert-webhook " + hook.url("/b")), 0);
        EVENTUALLY(deliveryOf(shell, "webhook")["waiting"] == 0);
        QCOMPARE(hook.accepted(), QStringList{"lost:D1"});
        EXPECT_EXIT(Process(shell.path(""), {FIVEFOLDCTL, "care", "tank", "--alert-webhook", ""}).wait(), 0);
        QCOMPARE(shell.status()["deliveries"].toArray(), QJsonArray());
    }

    void aServiceThatFindsNoMemberTriesAtEachStart() {
        Shell shell;
        WebhookServer hook;
        QVERIFY(shell.makeTank(2));
        EXPECT_EXIT(shell.ctl("care tank --alert-webhook " + hook.url("/a")), 0);
        shell.pull("D1 D2 P1 P2 P3 P4 P5");
        hook.status = 500;
        EXPECT_EXIT(shell.ctl("serve tank"), 3);
        QCOMPARE(deliveryOf(shell, "webhook")["failing"], true);
        hook.status = 200;
        EXPECT_EXIT(shell.ctl("serve tank"), 3);
        EXPECT_EXIT(shell.ctl("serve tank"), 3);
        QCOMPARE(hook.accepted(), QStringList{"array"});
    }

    void theTestNamesEachWayThatFailed() {
        Shell shell;
        WebhookServer hook;
        const PrivatePrograms programs(shell);
        programs.addSendmail();
        QVERIFY(shell.makeTank(2));
        EXPECT_EXIT(shell.ctl("care tank --alert-email root --alert-webhook " + hook.url("/s3cret")), 0);
        EXPECT_EXIT(shell.ctl("alerts tank --test"), 0);
        QCOMPARE(hook.accepted(), QStringList{"test"});
        QVERIFY(shell.read("mailbox").contains("This is a test"));
        hook.status = 302;
        shell.write("mail-down", "yes");
        const Ran failed = shell.ctl("alerts tank --test");
        EXPECT_SAYS(failed, 2, "redirect");
        EXPECT_SAYS(failed, 2, "sendmail ended with status 75");
        QVERIFY(!failed.transcript().contains("s3cret"));
        QCOMPARE(hook.posts.size(), 2);
    }

    void theGroupNeitherSeesNorChangesTheSecret() {
        if (::geteuid() != 0) {
            QSKIP("Acting as other users needs root.");
        }
        Shell shell;
        WebhookServer hook;
        QVERIFY(shell.makeTank(2));
        const QString url = hook.url("/s3cret");
        EXPECT_EXIT(shell.ctl("care tank --group 4242 --alert-webhook " + url), 0);
        qunsetenv("XDG_RUNTIME_DIR");
        const ProcessPtr service = shell.serve();
        for (const QString& line :
             QStringList{"--alert-email root", "--alert-webhook " + hook.url("/mine"), "--alert-webhook " + url}) {
            EXPECT_SAYS(shell.ctlAs(4001, 4242, "care tank " + line), 2, "Only the array's owner or root");
        }
        EXPECT_SAYS(shell.ctlAs(4001, 4242, "care tank --scrub-every 9"), 0, hook.url("/…"));
        // It says this only where its snapshot lacks the secret.
        EXPECT_SAYS(shell.ctlAs(4001, 4242, "alerts tank --test"), 2, "can test its webhook");
        const bool isInGroup = ::setegid(4242) == 0 && ::seteuid(4001) == 0;
        const std::vector<KnownArray> welcomed = arraysOfServices({});
        QVERIFY(::seteuid(0) == 0 && ::setegid(0) == 0 && isInGroup);
        QCOMPARE(welcomed.size(), 1U);
        QCOMPARE(welcomed.front().care.alertWebhook, std::nullopt);

        // The first release knows neither setting, and so sends neither back.
        Session released(findArray("tank").value());
        QVERIFY(released.call(SetCare{{.scrubEveryDays = 7, .group = "4242"}}));
        QCOMPARE(released.call(GetSnapshot{}).value().care.alertWebhook, url.toStdString());
    }
};

FIVEFOLD_TEST(DeliveryTest)
#include "delivery_test.moc"
