#include "core/sim/reliability/forecast.h"
#include "tests/classroom/student.h"
#include "tests/support/test_registry.h"
#include "ui/reliability/reliability_page.h"

#include <QChartView>
#include <QLineSeries>
#include <QTemporaryDir>

using namespace fivefold;

class ReliabilityPageTest : public QObject {
    Q_OBJECT

    using Planner = test::Student<ui::ReliabilityPage>;

    static void compareWithModel(Planner& user, const ReliabilityInputs& inputs) {
        const auto charts = user.page.findChildren<QChartView*>();
        const Forecast expected = forecast(inputs).value();
        for (int index = 0; const SchemeForecast& scheme : expected.schemes) {
            const QString name = QString::fromStdString(scheme.scheme.name.english());
            const Chances& chances = scheme.overall;
            QCOMPARE(user.text(name + ": Any data lost").toStdString(), formatChance(chances.loss.back()).english());
            QCOMPARE(user.text(name + ": Corruption").toStdString(), formatChance(chances.corruption.back()).english());
            const auto* line = qobject_cast<QLineSeries*>(charts[0]->chart()->series()[index++]);
            QCOMPARE(line->points().last().x(), inputs.years);
            QVERIFY(std::abs(line->points().last().y() - std::log10(chances.lossOrCorruption.back())) < 1e-6);
        }
        const Message ours = formatChance(expected.of("fivefold").overall.lossOrCorruption.back());
        QVERIFY(user.sees("years is " + QString::fromStdString(ours.english())));
    }

private slots:
    void followsEveryInput() {
        Planner user;
        compareWithModel(user, {});
        QCOMPARE(user.text("Fivefold: Usable"), "128 TB (62%)");
        const QList<std::pair<QString, QString>> typed{
            {"dataCount", "20"},  {"driveSize", "2.5"}, {"failureRate", "4"}, {"rebuildSpeed", "30"},
            {"unreadable", "14"}, {"silent", "0.5"},    {"scrubDays", "7"},   {"years", "3"},
            {"shelfRate", "0.5"}, {"shelfDrives", "2"}, {"batchRate", "1"},   {"batchKills", "10"}};
        for (const auto& [name, text] : typed) {
            user.type(name, text);
        }
        compareWithModel(user, {20, 2.5e12, 4, 30e6, 1e-14, 0.5, 7, 3, 0.5, 2, 1, 10});
        for (const char* rate : {"failureRate", "shelfRate", "batchRate"}) {
            user.type(rate, "0");
        }
        QCOMPARE(user.text("RAID 5: Any data lost"), "none");
    }

    void startsFromARealArray() {
        Planner user;
        user.page.setArraySource([] { return QList<ui::ReliabilityPage::ArrayShape>{{"a&b", 3, 48'000'000}}; });
        user.chooseFromMenu("startFrom", 0);
        compareWithModel(user, {.dataCount = 3, .driveBytes = 48e6});
        user.chooseFromMenu("startFrom", 1);
        compareWithModel(user, {});
    }

    void exportsAPicture() {
        const QTemporaryDir folder;
        Planner user;
        user.click("export");
        user.giveFile(folder.filePath("plan"));
        QTRY_VERIFY_WITH_TIMEOUT(!QImage(folder.filePath("plan.png")).isNull(), 30000);
    }
};

FIVEFOLD_TEST(ReliabilityPageTest)
#include "reliability_page_test.moc"
