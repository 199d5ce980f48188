#include "ui/language/language.h"

#include <QCoreApplication>
#include <QLibraryInfo>
#include <QStandardPaths>

#include <algorithm>

namespace fivefold::ui {
namespace {

/// For "name_pt_BR", Qt also tries "name_pt".
bool install(QTranslator& translator, const QString& name, const QStringList& folders) {
    return std::ranges::any_of(folders, [&](const QString& folder) { return translator.load(name, folder); }) &&
           QCoreApplication::installTranslator(&translator);
}

} // namespace

Language::Language(const QLocale& locale) {
    // The translator that is installed last is asked first.
    install(english_, "fivefold_en", {":/translations"});
    QStringList folders = QStandardPaths::locateAll(QStandardPaths::GenericDataLocation, "fivefold/translations",
                                                    QStandardPaths::LocateDirectory);
    folders << ":/translations";
    for (QString language : locale.uiLanguages()) {
        if (install(own_, "fivefold_" + language.replace('-', '_'), folders)) {
            folders << QLibraryInfo::path(QLibraryInfo::TranslationsPath);
            install(toolkit_, "qtbase_" + language, folders);
            return;
        }
    }
}

} // namespace fivefold::ui
