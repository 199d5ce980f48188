#include "core/service/api/alert_targets.h"
#include "core/service/delivery/senders.h"
#include "core/service/remote/server_address.h"
#include "tests/support/test_registry.h"

using namespace fivefold;

/// Servers, mail addresses and webhooks as people type them.
class AddressesTest : public QObject {
    Q_OBJECT

    /// An `expected` that starts with "!" is a part of the error.
    static void check(const Result<std::string>& result, const QString& expected) {
        const QString actual = QString::fromStdString(result ? *result : "!" + result.error().message.english());
        if (expected.startsWith('!')) {
            QVERIFY2(!result && actual.contains(expected.sliced(1)), qPrintable(actual));
        } else {
            QCOMPARE(actual, expected);
        }
        QVERIFY2(result || !actual.contains("s3cret"), qPrintable(actual));
    }

    static void addRows(std::initializer_list<std::pair<const char*, const char*>> rows) {
        QTest::addColumn<QString>("typed");
        QTest::addColumn<QString>("expected");
        for (const auto& [typed, expected] : rows) {
            QTest::addRow("'%s'", typed) << QString(typed) << QString(expected);
        }
    }

private slots:
    void servers_data() {
        addRows({{"nas", "nas"},
                 {" root @ NAS-1.lan \n", "root@NAS-1.lan"},
                 {"root@nas:2222", "root@nas:2222"},
                 {"ssh://root@nas:2222/", "root@nas:2222"},
                 {"ssh -p 2222 -l root nas", "root@nas:2222"},
                 {"root@nas -p2222", "root@nas:2222"},
                 {"'root@nas'", "root@nas"},
                 {"root@::1", "root@::1"},
                 {"[fe80::1%eth0]:22", "[fe80::1%eth0]:22"},
                 {"ada@corp.example@nas", "ada@corp.example@nas"},
                 {"ｒｏｏｔ＠ｎａｓ", "root@nas"},
                 {"", "!name is missing"},
                 {"root@", "!name is missing"},
                 {"-oProxyCommand=x", "!starts with a dash"},
                 {"root@-oFoo", "!not a server's name"},
                 {"ssh://-x@nas", "!not a user's name"},
                 {"nas;true", "!not a server's name"},
                 {"$(id)@nas", "!not a user's name"},
                 {"one two", "!Name one server"},
                 {"nas:70000", "!not a port"},
                 {"nas:22 -p 23", "!given twice"},
                 {"root:s3cret@nas", "!password"},
                 {"https://nas", "!by ssh"},
                 {"nas:/srv/tank", "!has a path"}});
    }

    void servers() {
        QFETCH(QString, typed);
        QFETCH(QString, expected);
        const Result<ServerAddress> address = parseServerAddress(typed.toStdString());
        check(address ? Result<std::string>(address->name()) : std::unexpected(address.error()), expected);
        if (address) {
            QCOMPARE(parseServerAddress(address->name()).value(), *address);
        }
    }

    void mail_data() {
        addRows({{"root", "root"},
                 {"", ""},
                 {" a@x.org b@x.org;a@x.org, ", "a@x.org, b@x.org"},
                 {"mailto:o'neil+nas@x.org", "o'neil+nas@x.org"},
                 {"<a@x.org>", "a@x.org"},
                 {"\"Lovelace, Ada\" <a@x.org>, root, Bo B <b@x.org>", "a@x.org, root, b@x.org"},
                 {"a@x.org Bo <b@x.org>", "a@x.org, b@x.org"},
                 {"a@bücher.example", "a@xn--bcher-kva.example"},
                 {"Ada Lovelace a@x.org", "!one address or several"},
                 {"-oQ/tmp@x.org", "!not a mail address"},
                 {"|true", "!not a mail address"},
                 {"/tmp/file", "!not a mail address"},
                 {"a@", "!not a mail address"},
                 {"a@b@x.org", "!not a mail address"},
                 {"a@x.org\nBcc: b@x.org", "!on one line"},
                 {"https://x.org/s3cret", "!is a URL"}});
    }

    void mail() {
        QFETCH(QString, typed);
        QFETCH(QString, expected);
        const Result<CareSettings> care = mergedCare({.alertEmail = typed.toStdString()}, {});
        check(care ? Result<std::string>(*care->alertEmail) : std::unexpected(care.error()), expected);
    }

    void webhooks_data() {
        addRows({{" <https://ntfy.sh/s3cret> ", "https://ntfy.sh/…"},
                 {"ntfy.sh/s3cret", "https://ntfy.sh/…"},
                 {"HTTP://me:s3cret@10.0.0.2:8080?auth=s3cret#s3cret", "http://10.0.0.2:8080/…"},
                 {"https://s3cret.hooks.example.org", "https://….example.org/…"},
                 {"http://[::1]/s3cret", "http://[::1]/…"},
                 {"", ""},
                 {"s3cret", "!must start with"},
                 {"file:///s3cret", "!must start with"},
                 {"https:///s3cret", "!no valid host"},
                 {"https://x.org:s3cret/", "!no valid host"},
                 {"https://x.org/s3cret https://y.org", "!one URL"},
                 {"https://x.org/s3cret,https://y.org", "!one URL"},
                 {"https://x.org/…", "!whole URL"}});
    }

    void webhooks() {
        QFETCH(QString, typed);
        QFETCH(QString, expected);
        const Result<std::string> url = parseWebhook(typed.toStdString());
        check(url ? withoutSecret(*url) : url, expected);
    }

    void aNameAddsNoMailHeader() {
        const AlertReport report{.array = "größe\nBcc: eve@x.org", .message = std::string(2000, 'x'), .host = "nas"};
        const QByteArray mail = QByteArray::fromStdString(composeMail({"root"}, report));
        QVERIFY2(!mail.contains("Bcc"), mail);
        QByteArray subject;
        for (const QByteArray& line : mail.split('\n')) {
            QCOMPARE_LE(line.size(), 78);
            if (const qsizetype word = line.indexOf("=?UTF-8?B?"); word >= 0) {
                subject += QByteArray::fromBase64(line.sliced(word + 10).chopped(2));
            }
        }
        QVERIFY2(subject.startsWith("Fivefold: größe Bcc: eve@x.org on nas: "), subject);
        QVERIFY(QByteArray::fromBase64(mail.sliced(mail.indexOf("\n\n"))).startsWith(report.message.c_str()));
    }
};

FIVEFOLD_TEST(AddressesTest)
#include "addresses_test.moc"
