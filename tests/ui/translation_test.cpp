#include "tests/support/test_registry.h"
#include "tests/ui/pseudo_language.h"
#include "tests/ui/user.h"
#include "ui/classroom/exercises/worksheet.h"
#include "ui/classroom/lessons/lesson.h"
#include "ui/dialogs/revive_dialog.h"
#include "ui/language/language.h"
#include "ui/language/text.h"
#include "ui/widgets/label.h"
#include "ui/widgets/table.h"

#include <QAbstractButton>
#include <QApplication>
#include <QComboBox>
#include <QFileDialog>
#include <QTemporaryDir>
#include <QTextDocumentFragment>

using namespace fivefold;
using namespace fivefold::test;

/// Walks the window in a pseudo-language. Array names have no ASCII words, since they are never translated.
class TranslationTest : public QObject {
    Q_OBJECT

private:
    QString installed(const QString& name) const { return dataFolder_.filePath("fivefold/translations/" + name); }

    void inspect(User& user, const QString& name) {
        for (int round = 0; round < 2; ++round) {
            QTest::qWait(20);
            QThreadPool::globalInstance()->waitForDone();
        }
        QCoreApplication::processEvents();
        user.glance("pseudo-" + name);
        for (const QString& text : untranslatedAmong(textsIn(&user.window()))) {
            untranslated_ << name + ": " + text;
        }
    }

    void inspectDialog(User& user, const char* button, const char* entry) {
        QVERIFY(user.click(button));
        inspect(user, QString("menu-") + button);
        QVERIFY(user.chooseEntry(pseudo(entry)));
        QTRY_COMPARE_NE(user.top(), &user.window());
        inspect(user, entry);
        QVERIFY(user.click("cancel"));
        QVERIFY(user.leavesDialog());
    }

    void inspectTabs(User& user, const QString& state) {
        for (const char* tab :
             {"Simulate", "Syndromes", "History", "Runs", "Corrections", "SMART readings", "Overview"}) {
            QVERIFY(user.openTab(pseudo(tab)));
            inspect(user, state + '-' + tab);
        }
    }

    void inspectEachChoice(User& user, const char* name) {
        QTRY_VERIFY_WITH_TIMEOUT(user.find<QComboBox>(name) != nullptr, 30000);
        auto* choice = user.find<QComboBox>(name);
        QTest::keyClick(choice, Qt::Key_Home);
        for (int index = 0; index < choice->count(); ++index) {
            if (user.find<QAbstractButton>("reveal") != nullptr) {
                inspect(user, QString("%1-%2-hint").arg(name).arg(index));
                QVERIFY(user.click("reveal"));
            }
            inspect(user, QString("%1-%2").arg(name).arg(index));
            QTest::keyClick(choice, Qt::Key_Down);
        }
    }

    QTemporaryDir dataFolder_;
    QByteArray usualDataFolders_ = qgetenv("XDG_DATA_DIRS");
    std::optional<ui::Language> language_;
    QStringList untranslated_;

private slots:
    void englishHasEveryPlural() {
        QTranslator english;
        QVERIFY(english.load(":/translations/fivefold_en"));
        QStringList lacking;
        for (const auto& [context, source, comment, hasPlural] : extractedTexts()) {
            // A Message carries both of its English forms.
            if (hasPlural && comment.isEmpty() &&
                english.translate(qUtf8Printable(context), qUtf8Printable(source), nullptr, 2).isEmpty()) {
                lacking << source;
            }
        }
        QCOMPARE(lacking, QStringList());
    }

    void initTestCase() {
        qputenv("XDG_DATA_DIRS", QFile::encodeName(dataFolder_.path()));
        QVERIFY(writePseudoCatalogue(extractedTexts(), installed("fivefold_eo.qm")));
        QVERIFY(writePseudoCatalogue({{"QFileDialog", "Directory:"}}, installed("qtbase_eo.qm")));
    }

    void cleanupTestCase() { qputenv("XDG_DATA_DIRS", usualDataFolders_); }

    void init() { language_.emplace(QLocale("eo_001")); }

    void cleanup() {
        language_.reset();
        const QString found = std::exchange(untranslated_, {}).join('\n');
        QVERIFY2(found.isEmpty(), qUtf8Printable("Not translated:\n" + found));
    }

    void followsTheLocale() {
        QCOMPARE(ui::qt(Message::size(1)), pseudo("1 byte"));
        QCOMPARE(ui::qt(Message::size(2)), pseudo("2 bytes"));
        QCOMPARE(ui::qt(Message::trn("{n} byte", "{n} bytes", (1ULL << 32) + 1)), pseudo("4294967297 bytes"));
        QCOMPARE(QFileDialog::tr("Directory:"), pseudo("Directory:"));
        language_.emplace(QLocale("de_DE"));
        QCOMPARE(ui::qt(Message::size(2)), "2 bytes");
        QCOMPARE(QFileDialog::tr("Directory:"), "Directory:");
    }

    void noticesPlainWords() {
        ui::Table table("table", pseudo("Title"), {pseudo("One"), "Heading"});
        table.setEmptyText("Painted");
        table.setToolTip(ui::plainToolTip(pseudo("Holds ") + "words"));
        table.show();
        QCOMPARE(untranslatedAmong(textsIn(&table)).mid(0, 3),
                 (QStringList{"Heading", pseudo("Holds ") + "words", "Painted"}));
    }

    void thePagesWithNoArray() {
        User user;
        user.start();
        for (const char* page : {"welcome", "drivesPage", "reliability"}) {
            QVERIFY(user.click(page));
            inspect(user, page);
        }
        QVERIFY(user.click("newArray"));
        QVERIFY(user.type("name", "ø"));
        inspect(user, "wizard-1");
        for (const char* awaited : {"usable", "New image"}) {
            QVERIFY(user.click("submit"));
            QVERIFY(user.sees(pseudo(awaited)));
            inspect(user, QString("wizard-") + awaited);
        }
    }

    void theClassroom() {
        User user;
        user.start();
        QVERIFY(user.click("classroom"));
        for (const ui::Lesson& lesson : ui::lessons()) {
            for (qsizetype part = 0; part < lesson.parts.size(); ++part) {
                QVERIFY(user.sees(pseudo(lesson.parts[part].task)));
                QVERIFY(user.click("showMe"));
                QVERIFY(user.sees(pseudo(lesson.parts[part].done)));
                inspect(user, QString("%1-%2").arg(lesson.id).arg(part));
                QVERIFY(user.click("next"));
            }
        }
        inspectEachChoice(user, "exercise");
        QVERIFY(user.type("blank1", "7 7"));
        QVERIFY(user.type("blank2", "99"));
        QVERIFY(user.click("check"));
        inspect(user, "wrong-answer");
        QVERIFY(user.openTab(pseudo("Stripe lab")));
        inspectEachChoice(user, "scheme");
        QVERIFY(user.openTab(pseudo("Field explorer")));
        inspectEachChoice(user, "topic");
        QVERIFY(user.openTab(pseudo("Block lab")));
        inspect(user, "block");
        untranslated_ << untranslatedAmong(
            QTextDocumentFragment::fromHtml(ui::worksheetHtml(1)).toPlainText().split('\n'));
    }

    void aSandboxAndItsDialogs() {
        User user;
        QVERIFY(user.makeArray("ø", 4, true, noise(1 << 20)));
        user.start();
        QVERIFY(user.sees(pseudo("Healthy")));
        inspectTabs(user, "healthy");
        for (const char* entry : {"Attach volume", "Store a file", "Read back", "Add a spare", "Add data members",
                                  "Schedule and alerts", "Forget"}) {
            inspectDialog(user, "more", entry);
        }
        QVERIFY(user.damage("ø", "D1", 0, 9000));
        QVERIFY(user.rightClick("P2"));
        inspect(user, "menu-P2");
        QVERIFY(user.chooseEntry(pseudo("Pull ") + "P2"));
        QVERIFY(user.sees(pseudo("Degraded")));
        QVERIFY(user.click("work"));
        QVERIFY(user.sees(pseudo("3 repaired")));
        inspectTabs(user, "degraded");
        QVERIFY(user.click("alerts"));
        inspect(user, "alerts");
        QVERIFY(user.click("cancel"));
        QVERIFY(user.openTab(pseudo("Syndromes")));
        QVERIFY(user.clickRow("damage", "D1"));
        inspect(user, "decoding");
        QVERIFY(user.openTab(pseudo("Simulate")));
        for (const char* button : {"D2", "drill", "D3", "D3", "D4", "P1"}) {
            QVERIFY(user.click(button));
            inspect(user, QString("what-if-") + button);
        }
    }

    void anArrayWithChecksums() {
        User user;
        QVERIFY(user.makeArray("ø", 4, false, noise(1 << 20)));
        for (const char* role : {"D1", "D2", "P2"}) {
            QVERIFY(user.damage("ø", role, 0, 9000));
        }
        user.start();
        QVERIFY(user.click("work"));
        QVERIFY(user.sees(pseudo("3 repaired")));
        inspectTabs(user, "checksums");
        inspectDialog(user, "more", "Expand onto");
        QVERIFY(user.openTab(pseudo("Syndromes")));
        QVERIFY(user.clickRow("damage", "D1"));
        inspect(user, "witnesses");
    }

    void theDemo() {
        User user;
        user.start();
        QVERIFY(user.click("tryDemo"));
        QVERIFY(user.click("picture"));
        QVERIFY(user.sees(pseudo("Read from the drives")));
        untranslated_ << untranslatedAmong(textsIn(user.top()));
    }

    void suspectsAreReadBackFromTheirTranslatedList() {
        User user;
        QVERIFY(user.makeArray("ø", 8, false, noise(1 << 20), Checksums::Without));
        for (const char* role : {"D1", "D2", "D3", "P2"}) {
            QVERIFY(user.damage("ø", role, 8192, 8192));
        }
        user.start();
        QVERIFY(user.click("work"));
        QVERIFY(user.sees(pseudo("2 uncorrectable")));
        inspectTabs(user, "suspects");
        QVERIFY(user.click("more"));
        QVERIFY(user.chooseEntry(pseudo("Review suspects")));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees(pseudo("would be rewritten on ") + "D1, D2, D3" + pseudo(" and ") + "P2"));
        inspect(user, "suspects");
    }

    void theDialogsOfRecovery() {
        User user;
        QVERIFY(user.makeArray("ø", 4, false, noise(1 << 20)));
        QVERIFY(QFile::copy(user.imageOf("ø", "D1"), user.path("ø/copy.img")));
        QVERIFY(QFile::rename(user.imageOf("ø", "D2"), user.path("D2")));
        user.start();
        QVERIFY(user.click("trust:" + user.path("ø/copy.img")));
        inspect(user, "trust");
        QVERIFY(user.click("cancel"));
        QVERIFY(user.click("D2"));
        inspect(user, "member-missing");
        for (const char* button : {"replace", "place"}) {
            QVERIFY(user.click(button));
            QTRY_COMPARE_NE(user.top(), &user.window());
            inspect(user, button);
            QVERIFY(user.click("cancel"));
            QVERIFY(user.leavesDialog());
        }
        QVERIFY(user.click("nextMember"));
        QVERIFY(user.click("locate"));
        QVERIFY(user.sees(pseudo("Stop blinking")));
        inspect(user, "member-blinking");
        // A failed array takes long to bring about, and this dialog does not depend on it.
        auto* context = user.window().findChild<ui::ArrayContext*>();
        (new ui::ReviveDialog(*context))->open();
        inspect(user, "revive");
    }
};

FIVEFOLD_TEST(TranslationTest)
#include "translation_test.moc"
