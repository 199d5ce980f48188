#pragma once

#include <QByteArray>
#include <QString>

namespace fivefold::ui {

/// A set of exercises as an A4 PDF: the tables needed, the questions, and then the answer key on pages of its own.
QByteArray worksheetPdf(int seed);

/// The same, before it is laid out on pages.
QString worksheetHtml(int seed);

} // namespace fivefold::ui
