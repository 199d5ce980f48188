#include "tests/support/test_registry.h"
#include "ui/language/language.h"
#include "ui/widgets/theme.h"

#include <QApplication>
#include <QTemporaryDir>

int main(int argc, char** argv) {
    const QTemporaryDir settings;
    qputenv("XDG_CONFIG_HOME", settings.path().toUtf8());
    QCoreApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    const QApplication application(argc, argv);
    const fivefold::ui::Language english(QLocale::c());
    fivefold::ui::applyTheme(fivefold::ui::ColorScheme::Light);
    return fivefold::test::runRegisteredTests(argc, argv);
}
