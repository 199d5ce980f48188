#include "tests/support/file_size_limit.h"
#include "tests/support/test_registry.h"
#include "tests/ui/user.h"
#include "ui/widgets/settings_file.h"
#include "ui/widgets/toast.h"
#include "ui/widgets/view_export.h"

#include <QDir>
#include <QScopeGuard>
#include <QTemporaryDir>
#include <QThreadPool>

using namespace fivefold;
using namespace fivefold::test;

class SavingTest : public QObject {
    Q_OBJECT

private slots:
    void aFileThatDoesNotFitLeavesTheOldOne() {
        const QTemporaryDir folder;
        const QString path = folder.filePath("scenario.json");
        QVERIFY(writeFile(path, "old"));
        QWidget page;
        auto* toast = new ui::Toast(&page);
        const auto save = [&] {
            ui::saveInBackground(path, [] { return QByteArray(1000, 'x'); }, toast);
            QThreadPool::globalInstance()->waitForDone();
        };
        {
            const FileSizeLimit limit(500);
            save();
        }
        QTRY_COMPARE_WITH_TIMEOUT(toast->headline(), "Nothing was saved", 30000);
        QCOMPARE(contentsOf(path), "old");
        QCOMPARE(QDir(folder.path()).entryList(QDir::Files | QDir::Hidden), QStringList{"scenario.json"});
        save();
        QTRY_COMPARE_WITH_TIMEOUT(toast->headline(), "Saved", 30000);
        QCOMPARE(contentsOf(path), QByteArray(1000, 'x'));
    }

    void settingsThatDoNotFitLeaveTheOldOnes() {
        const QString path = qEnvironmentVariable("XDG_CONFIG_HOME") + "/fivefold/saving.ini";
        ui::SettingsFile("saving").setValue("finished", QStringList{"one", "two"});
        QCOMPARE(contentsOf(path), "[General]\nfinished=one, two\n");
        {
            const FileSizeLimit limit(500);
            ui::SettingsFile("saving").setValue("a", QString(1000, 'x'));
        }
        QCOMPARE(contentsOf(path), "[General]\nfinished=one, two\n");
        ui::SettingsFile("saving").setValue("tab", 2);
        QCOMPARE(contentsOf(path), "[General]\nfinished=one, two\ntab=2\n");
        QCOMPARE(ui::SettingsFile("saving").value("tab").toInt(), 2);
    }

    void aRelativeConfigHomeIsIgnored() {
        const QTemporaryDir home;
        const auto restore = qScopeGuard([config = qgetenv("XDG_CONFIG_HOME"), usual = qgetenv("HOME")] {
            qputenv("XDG_CONFIG_HOME", config);
            qputenv("HOME", usual);
        });
        qputenv("XDG_CONFIG_HOME", "relative");
        qputenv("HOME", QFile::encodeName(home.path()));
        ui::SettingsFile("saving").setValue("tab", 1);
        QCOMPARE(contentsOf(home.filePath(".config/fivefold/saving.ini")), "[General]\ntab=1\n");
    }
};

FIVEFOLD_TEST(SavingTest)
#include "saving_test.moc"
