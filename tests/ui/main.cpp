#include "tests/support/private_home.h"
#include "tests/support/test_registry.h"
#include "tests/ui/screenshots.h"
#include "ui/language/language.h"
#include "ui/widgets/theme.h"

#include <QApplication>

int main(int argc, char** argv) {
    if (qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")) {
        qputenv("QT_QPA_PLATFORM", "offscreen");
    }
    const fivefold::test::PrivateHome home;
    const QApplication application(argc, argv);
    const fivefold::ui::Language english(QLocale::c());
    QApplication::setQuitOnLastWindowClosed(false);
    fivefold::ui::applyTheme(qgetenv("FIVEFOLD_UI_THEME") == "dark" ? fivefold::ui::ColorScheme::Dark
                                                                    : fivefold::ui::ColorScheme::Light);
    if (argc == 3 && QString(argv[1]) == "--screenshots") {
        return fivefold::test::takeScreenshots(argv[2]) ? 0 : 1;
    }
    return fivefold::test::runRegisteredTests(argc, argv);
}
