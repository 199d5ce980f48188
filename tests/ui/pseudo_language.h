#pragma once

#include <QStringList>

class QWidget;

// A language that is English with an accent on every letter, so that any plain word on screen has escaped translation.
namespace fivefold::test {

/// Placeholders and file patterns stay as they are.
QString pseudo(const QString& english);

/// One entry of the template that lupdate made from the sources.
struct SourceText {
    QString context;
    QString source;
    QString comment;
    bool hasPlural = false;
};

QList<SourceText> extractedTexts();

/// Translates the texts, and has lrelease compile them to this .qm file.
bool writePseudoCatalogue(const QList<SourceText>& texts, const QString& path);

/// Every text of the window's visible widgets: shown, painted, in a tool tip or for a screen reader.
QStringList textsIn(QWidget* window);

/// Those of the texts that have a word with no accents, outside a path.
QStringList untranslatedAmong(const QStringList& texts);

} // namespace fivefold::test
