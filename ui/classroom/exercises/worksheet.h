#pragma once

#include <QByteArray>
#include <QString>

// These functions are thread-safe.
namespace fivefold::ui {

/// A numbered set's questions, for practice on paper. It holds no answers.
QString worksheetHtml(int seed);

/// Lays a page of HTML out on A4.
QByteArray printToPdf(const QString& html, const QString& title = QStringLiteral("Fivefold"));

} // namespace fivefold::ui
