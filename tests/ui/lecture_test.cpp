#include "tests/support/test_registry.h"
#include "tests/ui/user.h"

#include <QAbstractButton>
#include <QApplication>
#include <QDropEvent>
#include <QMimeData>

using namespace fivefold;
using namespace fivefold::test;

/// What a lecturer needs of the window as a whole.
class LectureTest : public QObject {
    Q_OBJECT

    static QString fixture(const QString& name) { return FIVEFOLD_SOURCE_DIR "/tests/classroom/fixtures/" + name; }

    static QStringList sizesIn(const QWidget& window) {
        QStringList sizes;
        for (const QWidget* widget : window.findChildren<QWidget*>()) {
            if (widget->isVisible()) {
                sizes << QString("%1 %2: %3 pt, %4 × %5")
                             .arg(widget->metaObject()->className(), widget->objectName())
                             .arg(widget->font().pointSizeF())
                             .arg(widget->width())
                             .arg(widget->height());
            }
        }
        sizes.sort();
        return sizes;
    }

private slots:
    void opensANamedOrDroppedFile() {
        User user;
        QVERIFY(user.makeArray("tank", 2, true, noise(4096)));
        user.start();
        user.window().openPath(fixture("two-liars-v1.json"));
        QVERIFY(user.sees("4 of 6"));
        user.window().openPath("tank");
        QVERIFY(user.sees("Healthy"));
        QMimeData file;
        file.setUrls({QUrl::fromLocalFile(fixture({}))});
        QDragEnterEvent enter({9, 9}, Qt::CopyAction, &file, Qt::LeftButton, {});
        QDropEvent drop({9, 9}, Qt::CopyAction, &file, Qt::LeftButton, {});
        QCoreApplication::sendEvent(&user.window(), &enter);
        QCoreApplication::sendEvent(&user.window(), &drop);
        QVERIFY(user.sees("Flip bit 5."));
        user.window().openPath("missing.json");
        QVERIFY(user.sees("missing.json could not be opened"));
    }

    void presentsSimulateAndRestoresIt() {
        User user;
        QVERIFY(user.startWithArray("tank", 8, true, noise(4096)));
        QVERIFY(user.openTab("Simulate"));
        QVERIFY(user.sees("The data survives."));
        const QWidget* drill = user.find<QAbstractButton>("drill");
        QStringList before;
        do {
            before = sizesIn(user.window());
            QTest::qWait(100);
        } while (sizesIn(user.window()) != before);
        const double usual = drill->font().pointSizeF();
        QTest::keyClick(&user.window(), Qt::Key_F5);
        QTRY_VERIFY_WITH_TIMEOUT(drill->window()->isFullScreen(), 30000);
        QCOMPARE_GT(drill->font().pointSizeF(), usual);
        QTRY_COMPARE_WITH_TIMEOUT(QApplication::activeWindow(), drill->window(), 30000);
        QTest::keyClick(drill->window(), Qt::Key_F5);
        QCOMPARE(drill->window(), &user.window());
        QTRY_COMPARE_WITH_TIMEOUT(sizesIn(user.window()), before, 30000);
    }

    void aFigureHoldsNoButtons() {
        User user;
        user.start();
        user.window().openPath(fixture("two-liars-v1.json"));
        QVERIFY(user.sees("4 of 6"));
        QVERIFY(user.click("file"));
        QVERIFY(user.chooseEntry("Export a picture"));
        QVERIFY(user.chooseFile(user.path("figure.svg")));
        QVERIFY(user.sees("Saved"));
        const QByteArray figure = contentsOf(user.path("figure.svg"));
        for (const char* kept : {">D2<", ">GF(16)<", "The roots name"}) {
            QVERIFY2(figure.contains(kept), kept);
        }
        for (const char* button : {">Step<", ">Reset<", "Undo damage", "Flip a bit"}) {
            QVERIFY2(!figure.contains(button), button);
        }
        QVERIFY(user.click("step"));
    }
};

FIVEFOLD_TEST(LectureTest)
#include "lecture_test.moc"
