#include "ui/classroom/exercises/worksheet.h"

#include "core/sim/homework/document.h"
#include "ui/language/text.h"

#include <QAbstractTextDocumentLayout>
#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>
#include <QRegularExpression>
#include <QTextBlock>
#include <QTextDocument>

namespace fivefold::ui {
namespace {

/// Prints a section from the height `top` of the present page, or from a new page if it would not fit there whole.
/// Returns the height at which it ends.
double printSection(QPdfWriter& writer, QPainter& painter, const QString& html, double top) {
    // The window's font swaps + and × for variants that stand for no character, so copied text would lose them.
    // This one has every sign, and without shaping it makes no such swaps.
    QFont font(QStringLiteral("DejaVu Sans"), 9);
    font.setStyleStrategy(QFont::PreferNoShaping);
    const QSizeF page(writer.width(), writer.height());
    QTextDocument section;
    section.setDefaultFont(font);
    section.documentLayout()->setPaintDevice(&writer);
    section.setHtml(html);
    section.setPageSize(page);
    const int pageCount = section.pageCount();
    const double height = section.documentLayout()->blockBoundingRect(section.lastBlock()).bottom();
    if (top > 0 && top + height > page.height()) {
        writer.newPage();
        top = 0;
    }
    QAbstractTextDocumentLayout::PaintContext context;
    context.palette.setColor(QPalette::Text, Qt::black);
    for (int index = 0; index < pageCount; ++index) {
        if (index > 0) {
            writer.newPage();
        }
        context.clip = {QPointF(0, index * page.height()), page};
        painter.save();
        painter.translate(0, top - context.clip.top());
        painter.setClipRect(context.clip);
        section.documentLayout()->draw(&painter, context);
        painter.restore();
    }
    return top + height - context.clip.top();
}

} // namespace

QString worksheetHtml(int seed) {
    const Wording word = [](const Message& message) { return qt(message).toStdString(); };
    Document sheet = questionSheet(Message::tr("Practice set {}", seed), makeExercises(seed), word);
    const Message note = Message::tr("The classroom shows the working for this set to anyone who gives its number.");
    sheet.insert(sheet.begin() + 1, {Passage::Kind::Hint, {{word(note)}}});
    return qt(htmlBody(sheet));
}

QByteArray printToPdf(const QString& html, const QString& title) {
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    QPdfWriter writer(&buffer);
    writer.setPageSize(QPageSize(QPageSize::A4));
    writer.setPageMargins({18, 16, 18, 16}, QPageLayout::Millimeter);
    writer.setResolution(96); // That of the pixels in the HTML.
    writer.setTitle(title);
    QPainter painter(&writer);
    // QTextDocument has no "keep together", so each exercise is laid out by itself.
    constexpr double gap = 12;
    double top = 0;
    for (const QString& section : html.split(QRegularExpression("(?=<h3>)"))) {
        top = printSection(writer, painter, section, top) + gap;
    }
    painter.end();
    // Without its date, the same sheet has the same bytes. Spaces keep the file's offsets true.
    QByteArray pdf = buffer.data();
    if (const qsizetype date = pdf.indexOf("/CreationDate ("); date >= 0) {
        std::fill(pdf.begin() + date, pdf.begin() + pdf.indexOf(')', date) + 1, ' ');
    }
    return pdf;
}

} // namespace fivefold::ui
