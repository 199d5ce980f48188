#include "tests/support/test_registry.h"
#include "tests/ui/user.h"
#include "ui/widgets/picture_view.h"

#include <QDir>

using namespace fivefold;
using namespace fivefold::test;

class SimulateTest : public QObject {
    Q_OBJECT

private:
    static QImage pictureUnder(const User& user, const QString& scheme) {
        return user.find<ui::PictureView>(scheme)->picture();
    }

    static QList<QByteArray> imagesOf(const User& user, const QString& array) {
        QList<QByteArray> images;
        for (const QFileInfo& file : QDir(user.path(array)).entryInfoList(QDir::Files)) {
            images << contentsOf(file.filePath());
        }
        return images;
    }

    bool startSimulating(User& user, bool isSandbox) {
        return user.startWithArray("tank", 8, isSandbox, stored_) && user.openTab("Simulate") &&
               user.sees("The data survives.");
    }

    QByteArray stored_ = noise(2 << 20);

private slots:
    void marksAndDrillsWriteNothingToARealArray() {
        User user;
        QVERIFY(startSimulating(user, false));
        const QList<QByteArray> before = imagesOf(user, "tank");
        QVERIFY(user.sees("Nothing is written"));
        QVERIFY(user.find<QWidget>("pull") == nullptr);
        QVERIFY(user.find<QWidget>("storm") == nullptr);

        for (const char* role : {"D1", "P1", "P2", "P3"}) {
            QVERIFY(user.click(role));
        }
        QVERIFY(user.sees("4 lost = 4 of 4"));
        QVERIFY(user.sees("next would be fatal"));
        QVERIFY(user.sees("P4, parity member, Vital"));
        QVERIFY(user.click("drill"));
        QVERIFY(user.sees("The drill passed without D1, P1, P2 and P3."));
        user.glance("simulate-drill");

        QVERIFY(user.click("D4"));
        QVERIFY(user.click("D5"));
        QVERIFY(user.sees("Data is lost."));
        QVERIFY(user.click("drill"));
        QVERIFY(user.sees("The drill failed"));
        user.glance("simulate-lost");

        QVERIFY(user.click("clearMarks"));
        QVERIFY(user.sees("all 4 units free"));
        QVERIFY(imagesOf(user, "tank") == before);
    }

    void picturesShowEachCodesLimit() {
        User user;
        QVERIFY(startSimulating(user, true));
        const QImage whole = pictureUnder(user, "Fivefold");
        QVERIFY(!whole.isNull());

        QVERIFY(user.click("D6"));
        QVERIFY(user.click("D6"));
        QVERIFY(user.sees("Protection: 2 × 1 wrong"));
        QVERIFY(pictureUnder(user, "RAID 5") != whole);
        QVERIFY(pictureUnder(user, "RAID 6") == whole);

        QVERIFY(user.click("D3"));
        QVERIFY(user.sees("1 lost + 2 × 1 wrong"));
        QVERIFY(pictureUnder(user, "RAID 6") != whole);
        QVERIFY(pictureUnder(user, "Fivefold") == whole);
        user.glance("simulate");

        QVERIFY(user.click("D1"));
        QVERIFY(user.click("D2"));
        QVERIFY(user.click("D4"));
        QVERIFY(user.sees("4 lost + 2 × 1 wrong"));
        QVERIFY(pictureUnder(user, "Fivefold") != whole);
    }

    void takesTheUsersPicture() {
        User user;
        QVERIFY(startSimulating(user, false));
        QVERIFY(writeFile(user.path("text.png"), "not a picture"));
        QVERIFY(user.click("ownPicture"));
        QVERIFY(user.chooseFile(user.path("text.png")));
        QVERIFY(user.sees("That picture cannot be read."));

        QImage own(3, 900, QImage::Format_ARGB32);
        own.fill(Qt::magenta);
        QVERIFY(own.save(user.path("misnamed.jpg"), "PNG"));
        QVERIFY(user.click("ownPicture"));
        QVERIFY(user.chooseFile(user.path("misnamed.jpg")));
        QTRY_COMPARE_WITH_TIMEOUT(pictureUnder(user, "RAID 5").pixelColor(20, 20), QColor(Qt::magenta), 30000);
    }

    void aScrubHealsEachFault_data() {
        QTest::addColumn<QString>("tool");
        for (const char* tool : {"bitRot", "burst", "zeroedRange", "unreadableSectors", "lostWrites"}) {
            QTest::newRow(tool) << tool;
        }
    }

    void aScrubHealsEachFault() {
        QFETCH(QString, tool);
        User user;
        QVERIFY(startSimulating(user, true));
        QVERIFY(user.click(tool));
        QVERIFY(user.click("D4"));
        QVERIFY(user.sees("D4, data member, Damaged"));
        user.glance("simulate-damaged");
        QVERIFY(user.click("heal"));
        QVERIFY(user.sees(" repaired"));
        QVERIFY(user.sees("D4, data member, Online"));
        QVERIFY(user.readBack(stored_.size()) == stored_);
    }

    void pullsPutsBackAndReplaces() {
        User user;
        QVERIFY(startSimulating(user, true));
        QVERIFY(user.click("pull"));
        QVERIFY(user.click("D1"));
        QVERIFY(user.click("D7"));
        QVERIFY(user.click("P3"));
        QVERIFY(user.sees("3 lost = 3 of 4"));
        QVERIFY(user.click("D1"));
        QVERIFY(user.sees("2 lost = 2 of 4"));
        QVERIFY(user.click("replaceLost"));
        QVERIFY(user.sees("The sandbox itself: Healthy"));
        QVERIFY(user.readBack(stored_.size()) == stored_);
    }

    void resetUndoesAStorm() {
        User user;
        QVERIFY(startSimulating(user, true));
        QVERIFY(user.type("stormRate", "600"));
        QVERIFY(user.type("stormSeed", "7"));
        QVERIFY(user.click("storm"));
        QVERIFY(user.sees("Stop the storm"));
        QVERIFY(user.stopsSeeing("all 4 units free"));
        QVERIFY(user.click("storm"));
        QVERIFY(user.sees("Start a storm"));
        QVERIFY(user.click("reset"));
        QVERIFY(user.sees("all 4 units free"));
        QVERIFY(user.sees("The sandbox itself: Healthy"));
        QVERIFY(user.readBack(stored_.size()) == stored_);
    }
};

FIVEFOLD_TEST(SimulateTest)
#include "simulate_test.moc"
