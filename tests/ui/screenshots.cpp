#include "tests/ui/screenshots.h"

#include "tests/ui/user.h"
#include "ui/widgets/theme.h"

#include <QAbstractButton>
#include <QDir>

namespace fivefold::test {

bool takeScreenshots(const QString& folder) {
    User user;
    const auto save = [&](const char* name) {
        if (auto* dismiss = user.find<QAbstractButton>("dismiss")) {
            dismiss->click();
        }
        QTest::qWait(300);
        return QDir().mkpath(folder) && user.window().grab().save(folder + '/' + name + ".png", "PNG", 0);
    };
    // The pauses let the charts fill.
    const auto watch = [](int seconds) {
        QTest::qWait(1000 * seconds);
        return true;
    };
    const auto corrupt = [&](const char* fault) {
        return user.rightClick("D6") && user.chooseEntry("Corrupt D6") && user.chooseEntry(fault);
    };

    user.start({1280, 800});
    bool hasOverview =
        user.click("tryDemo") && user.sees("Pause scrub") && user.rightClick("D3") && user.chooseEntry("Pull D3");
    for (const char* fault : {"Burst", "Bit rot", "Zeroed range", "Burst", "Bit rot"}) {
        hasOverview = hasOverview && corrupt(fault) && watch(9);
    }
    hasOverview = hasOverview && corrupt("Bit rot") && corrupt("Burst") && user.sees("Scrub now") &&
                  user.click("work") && watch(3) && user.sees("D6, data member, Wrong") && save("overview") &&
                  user.click("work");
    const bool hasSimulate =
        hasOverview && user.openTab("Simulate") && user.sees("The data survives.") && save("simulate");
    ui::applyTheme(ui::ColorScheme::Dark);
    return hasSimulate && user.openTab("Syndromes") && user.clickRow("damage", "D6 wrong") && save("syndromes");
}

} // namespace fivefold::test
