#include "tests/ui/user.h"
#include "ui/widgets/picture_view.h"
#include "ui/widgets/step_list.h"

#include <QAbstractButton>

using namespace fivefold;
using namespace fivefold::test;

/// The window on an array with checksums.
class WindowChecksumsTest : public QObject {
    Q_OBJECT

private:
    QByteArray stored_ = noise(2 << 20);

private slots:
    void theWizardSuggestsByKindUntilTheUserChooses() {
        User user;
        user.start();
        QVERIFY(user.click("newArray"));
        QVERIFY(user.type("name", "pond"));
        const auto hasChecksums = [&] { return user.find<QAbstractButton>("withChecksums")->isChecked(); };
        QCOMPARE(hasChecksums(), false);
        QVERIFY(user.click("images"));
        QCOMPARE(hasChecksums(), true);
        QVERIFY(user.click("withChecksums"));
        QVERIFY(user.click("sandbox"));
        QCOMPARE(hasChecksums(), true);
        user.glance("checksums-wizard");
        QVERIFY(user.click("submit"));
        QVERIFY(user.type("size", "1 MiB"));
        QVERIFY(user.sees("1 MiB usable"));
        QVERIFY(user.sees("thanks to checksums"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("New image"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("8 data + 5 parity, with checksums"));
    }

    void simulateFollowsTheArraysOwnRule() {
        User user;
        QVERIFY(user.startWithArray("tank", 8, false, stored_));
        QVERIFY(user.openTab("Simulate"));
        QVERIFY(user.sees("The data survives."));
        const auto pictureUnder = [&](const char* scheme) { return user.find<ui::PictureView>(scheme)->picture(); };
        const QImage whole = pictureUnder("Fivefold");
        for (const char* role : {"D1", "D3", "D5", "D5", "D7", "D7"}) {
            QVERIFY(user.click(role));
        }
        QVERIFY(user.sees("2 lost + 2 wrong = 4 of 4"));
        QVERIFY(user.sees("The data survives."));
        QVERIFY(pictureUnder("Fivefold") != whole);
        QVERIFY(pictureUnder("Fivefold with checksums") == whole);
        user.glance("checksums-simulate");
    }

    void syndromesShowsEachWitnessAndDecodes() {
        User user;
        QVERIFY(user.makeArray("tank", 8, false, stored_));
        QVERIFY(user.damage("tank", "D8", 0, 4096));
        for (const char* role : {"D1", "D2", "D3", "P1"}) {
            QVERIFY(user.damage("tank", role, 8192, 4096));
        }
        QVERIFY(user.damage("tank", "P4", 16384, 4096));
        user.start();
        QVERIFY(user.click("work"));
        QVERIFY(user.sees("3 repaired"));
        QVERIFY(user.openTab("Syndromes"));
        QVERIFY(user.sees("Damage by witness"));
        QVERIFY(user.sees("Both | D8 wrong"));
        QVERIFY(user.sees("Syndromes | P4 wrong"));
        const auto steps = [&] { return user.find<ui::StepList>()->text(); };
        QVERIFY(user.clickRow("damage", "P4 wrong"));
        QVERIFY2(steps().contains("No share fails its checksum"), qPrintable(steps()));
        QVERIFY(user.clickRow("damage", "D8 wrong"));
        QVERIFY2(steps().contains("D8 fails its checksum"), qPrintable(steps()));
        QVERIFY2(steps().contains("syndrome names D8"), qPrintable(steps()));
        QVERIFY(user.clickRow("damage", "and P1 wrong"));
        QVERIFY2(steps().contains("D1, D2 and D3 fail their checksums"), qPrintable(steps()));
        QVERIFY2(steps().contains("P1 is wrong parity"), qPrintable(steps()));
        QVERIFY2(steps().contains("Solve for the values"), qPrintable(steps()));
        QVERIFY2(steps().contains("The syndromes alone promise nothing here"), qPrintable(steps()));
        user.glance("checksums-syndromes");
    }

    void aFailedArrayIsSalvaged() {
        User user;
        QVERIFY(user.makeArray("tank", 2, false, stored_));
        for (const char* role : {"D2", "P1", "P2", "P3", "P4", "P5"}) {
            QVERIFY(QFile::remove(user.imageOf("tank", role)));
        }
        user.start();
        QVERIFY(user.sees("Only part of the data can be read"));
        user.glance("checksums-failed");
        QVERIFY(user.click("salvage"));
        QVERIFY(user.type("file", user.path("copy")));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("Zeros stand for 1 MiB"));
        user.glance("checksums-salvage");
        QVERIFY(contentsOf(user.path("copy")).startsWith(stored_.left(64 << 10) + QByteArray(64 << 10, 0)));
    }

    void expandsOnceTheMembersAreLarger() {
        User user;
        QVERIFY(user.startWithArray("tank", 1, false, stored_));
        QVERIFY(user.click("more"));
        QVERIFY(user.chooseEntry("Expand onto larger members"));
        QVERIFY(user.sees("There is no room to take yet."));
        for (const QString role : {"D1", "P1", "P2", "P3", "P4", "P5"}) {
            user.shell().makeImage("large-" + role, 16 << 20);
            EXPECT_EXIT(user.shell().ctl(QString("replace tank %1 large-%1").arg(role)), 0);
        }
        QVERIFY(user.sees("The volume grows from 2 MiB"));
        user.glance("checksums-expand");
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("The volume was expanded from 2 MiB"));
        QVERIFY(user.stopsSeeing("The members have room"));
        QVERIFY(user.readBack(stored_.size()) == stored_);
    }
};

FIVEFOLD_TEST(WindowChecksumsTest)
#include "checksums_test.moc"
