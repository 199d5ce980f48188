#include "tests/classroom/student.h"
#include "tests/support/test_registry.h"
#include "ui/classroom/bits/circle_view.h"
#include "ui/classroom/classroom_page.h"

#include <QChartView>
#include <QXYSeries>

using namespace fivefold;
using namespace fivefold::ui;

class OtherCodesTest : public QObject {
    Q_OBJECT

    struct Explorer : test::Student<ClassroomPage> {
        explicit Explorer(int lab) {
            openTab(5);
            openTab(lab, "codeTabs");
        }
    };

private slots:
    void everyBitCanBeClickedInItsCircles() {
        Explorer user(0);
        for (int code = 0; code < std::ssize(kBinaryCodeNames); ++code) {
            user.choose("bitCode", code);
            user.click("undoDamage");
            auto* circles = user.find<CircleView>("circles");
            const int length = BinaryCode::of(static_cast<BinaryCodeKind>(code)).length;
            for (int position = 1; position <= length; ++position) {
                QTest::mouseClick(circles, Qt::LeftButton, {}, circles->placeOf(position));
                QCOMPARE(std::get<BitScene>(user.page.scenario().scene).subject.flipped, (1U << position) - 1);
            }
        }
        user.click("back");
        QCOMPARE(user.text("corrected1"), "?");
    }

    void boundsFollowTheExamplesAndTheCounters() {
        Explorer user(1);
        user.chooseFromMenu("examples", 5);
        QVERIFY(user.text("decoderSteps").contains("The Singleton bound holds, with 1 to spare"));
        user.type("codeLength", "4");
        QVERIFY(std::get<BoundsScene>(user.page.scenario().scene).subject == (CodeSize{8, 4, 4, 4}));
        QVERIFY(user.text("decoderSteps").contains("No such code can exist"));
    }

    void reedSolomonTakesAnyShapeThatFits() {
        Explorer user(2);
        user.click("qrExample");
        QCOMPARE(user.text("writtenP10"), "55");
        user.type("readD1", "ff");
        QCOMPARE(user.text("correctedD1"), "10✓");
        user.type("parityCount", "2");
        QCOMPARE(user.text("correctedD1"), "10✓");
        user.type("parityCount", "1");
        QCOMPARE(user.text("correctedD1"), "–");
        user.choose("field", 0);
        QVERIFY(user.sees("RS(3,2) over GF(4)"));
    }

    void theChannelShowsEachStageAndBothCurves() {
        Explorer user(3);
        user.type("flips", "1");
        QTRY_COMPARE_WITH_TIMEOUT(user.text("damage-reed-solomon"), "wrong: 0 B", 30000);
        QCOMPARE_NE(user.text("damage-none"), "wrong: 0 B");
        user.click("reset");
        QCOMPARE(user.text("damage-none"), "as sent");
        const auto curves = user.page.findChild<QChartView*>()->chart()->series().mid(1);
        QCOMPARE(curves.size(), 2 * std::ssize(kChannelCodeNames));
        for (const QAbstractSeries* curve : curves) {
            QCOMPARE_GE(static_cast<const QXYSeries*>(curve)->count(), 3);
        }
    }
};

FIVEFOLD_TEST(OtherCodesTest)
#include "other_codes_test.moc"
