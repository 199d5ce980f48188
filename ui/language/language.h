#pragma once

#include <QLocale>
#include <QTranslator>

namespace fivefold::ui {

/// While it lives, the window speaks the first of the locale's languages that has a catalogue, or else English.
/// Make it after the application and before any widget. English needs it too, for its plurals.
///
/// Catalogues are looked for in fivefold/translations under each XDG data folder, and then in the program itself.
class Language {
public:
    explicit Language(const QLocale& locale = QLocale());

private:
    QTranslator english_;
    QTranslator own_;
    QTranslator toolkit_; ///< Qt's own words, as in the file chooser.
};

} // namespace fivefold::ui
