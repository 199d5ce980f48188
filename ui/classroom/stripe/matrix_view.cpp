#include "ui/classroom/stripe/matrix_view.h"

#include "ui/language/text.h"
#include "ui/widgets/step_list.h"

#include <QKeyEvent>
#include <QPainter>

namespace fivefold::ui {
namespace {

/// The type shrinks by this much before the view asks to be scrolled, and grows as much to fill spare room.
constexpr double kMatrixLeastZoom = 0.88;
constexpr double kMatrixMostZoom = 1.25;

} // namespace

MatrixView::MatrixView(QWidget* parent) : QWidget(parent) {
    setAccessibleName(tr("The parity-check matrix H"));
}

void MatrixView::display(const Stripe& stripe, const std::vector<Symbol>& syndrome, const MemberSet& marked,
                         Notation notation) {
    const Code code = stripe.code();
    const auto append = [&](Column& column, const std::string& prefix, Symbol value) {
        column.entries.append(qt(prefix + formatSymbol(code.field(), value, notation)));
        column.isZero.append(value == 0);
    };
    columns_.clear();
    for (int member = 0; member < stripe.memberCount(); ++member) {
        Column& column = columns_.emplace_back(Column{qt(code.name(member)), code.isData(member),
                                                      hasMember(stripe.lost, member), hasMember(marked, member)});
        for (int row = 0; row < parityCountOf(stripe.scheme); ++row) {
            append(column, "", code.column(member)[row]);
        }
    }
    syndrome_ = {};
    for (const Symbol value : syndrome) {
        append(syndrome_, "s" + subscript(static_cast<int>(syndrome_.entries.size()) + 1) + " = ", value);
    }
    chosenRow_ = std::min(chosenRow_, parityCountOf(stripe.scheme) - 1);
    setFocusPolicy(syndrome.empty() ? Qt::NoFocus : Qt::StrongFocus);
    setAccessibleDescription(syndrome_.entries.join(", "));
    fitHeight();
    update();
}

MatrixView::Metrics::Metrics(double zoom)
    : scale(zoom), digit(QFontMetricsF(themeFont(TextStyle::Mono, zoom)).horizontalAdvance('0')),
      letter(QFontMetricsF(themeFont(TextStyle::Caption, zoom)).horizontalAdvance('0')) {}

int MatrixView::Metrics::widthOf(const Column& column) const {
    double width = letter * static_cast<double>(column.name.size());
    for (const QString& entry : column.entries) {
        width = std::max(width, digit * static_cast<double>(entry.size()));
    }
    const bool isSyndrome = column.name.isEmpty() && !column.entries.isEmpty();
    return qRound(width + (isSyndrome ? 14 : 7) * scale);
}

QSize MatrixView::sizeAt(double scale) const {
    const Metrics metrics(scale);
    int width = metrics.widthOf(syndrome_);
    for (const Column& column : columns_) {
        width += metrics.widthOf(column);
    }
    const auto rows = columns_.isEmpty() ? 0 : columns_.first().entries.size() + 1;
    return {width, qRound(static_cast<double>(rows) * 21 * scale)};
}

void MatrixView::changeEvent(QEvent* event) {
    QWidget::changeEvent(event);
    if (event->type() == QEvent::FontChange) {
        fitHeight();
    }
}

void MatrixView::fitHeight() {
    setMaximumHeight(sizeAt(fontScale(this) * kMatrixMostZoom * kMatrixMostZoom).height());
    updateGeometry();
}

void MatrixView::chooseRow(int row) {
    if (row >= 0 && row < syndrome_.entries.size()) {
        chosenRow_ = row;
        update();
        emit rowChosen();
    }
}

void MatrixView::mousePressEvent(QMouseEvent* event) {
    chooseRow(static_cast<int>(event->position().y() / rowHeight_) - 1);
}

void MatrixView::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Up || event->key() == Qt::Key_Down) {
        chooseRow(chosenRow_ + (event->key() == Qt::Key_Up ? -1 : 1));
    } else {
        QWidget::keyPressEvent(event);
    }
}

QSize MatrixView::minimumSizeHint() const {
    return sizeAt(fontScale(this) * kMatrixLeastZoom);
}

void MatrixView::paintColumn(QPainter& painter, const Column& column, const QRectF& area, double scale) {
    if (column.isMarked || column.isLost) {
        const Tone tone = column.isLost ? Tone::Danger : Tone::Warning;
        painter.setPen(QPen(tint(tone), 1, column.isLost ? Qt::DashLine : Qt::SolidLine));
        painter.setBrush(wash(tone));
        painter.drawRoundedRect(area.adjusted(1.5, 0.5, -1.5, -0.5), 5, 5);
    }
    QRectF cell = area;
    cell.setHeight(area.height() / static_cast<double>(column.entries.size() + 1));
    painter.setFont(themeFont(TextStyle::Caption, scale));
    painter.setPen(ink(column.isData ? Tone::Accent : Tone::Parity));
    painter.drawText(cell, Qt::AlignCenter, column.name);

    const bool isSyndrome = column.name.isEmpty();
    for (qsizetype row = 0; row < column.entries.size(); ++row) {
        cell.translate(0, cell.height());
        QFont font = themeFont(TextStyle::Mono, scale);
        font.setBold(isSyndrome && !column.isZero[row]);
        painter.setFont(font);
        if (isSyndrome) {
            painter.setPen(ink(column.isZero[row] ? Tone::Muted : Tone::Warning));
        } else {
            painter.setPen(ink(column.isZero[row] ? Tone::Faint : Tone::Plain));
        }
        painter.drawText(cell.adjusted(isSyndrome ? 4 : 0, 0, 0, 0),
                         Qt::AlignVCenter | (isSyndrome ? Qt::AlignLeft : Qt::AlignHCenter), column.entries[row]);
    }
}

void MatrixView::paintEvent(QPaintEvent* event) {
    double zoom = kMatrixMostZoom;
    while (zoom > kMatrixLeastZoom && sizeAt(zoom * fontScale(this)).expandedTo(size()) != size()) {
        zoom = std::max(kMatrixLeastZoom, zoom - 0.04);
    }
    const double scale = zoom * fontScale(this);
    const Metrics metrics(scale);
    const QSize needed = sizeAt(scale);
    const double spare = std::min(24 * scale, (width() - needed.width()) / static_cast<double>(columns_.size() + 1));

    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    QRectF area(0, 0, metrics.widthOf(syndrome_) + spare, std::min(1.6 * needed.height(), 1.0 * height()));
    if (!syndrome_.entries.isEmpty()) {
        rowHeight_ = area.height() / static_cast<double>(syndrome_.entries.size() + 1);
        painter.setPen(hasFocus() ? ink(Tone::Accent) : wash(Tone::Muted));
        painter.setBrush(wash(Tone::Muted));
        painter.drawRoundedRect(QRectF(0.5, (chosenRow_ + 1) * rowHeight_, width() - 1, rowHeight_ - 1), 5, 5);
    }
    paintColumn(painter, syndrome_, area, scale);
    for (const Column& column : std::as_const(columns_)) {
        area = {area.right(), 0, metrics.widthOf(column) + spare, area.height()};
        if (area.intersects(event->rect())) {
            paintColumn(painter, column, area, scale);
        }
    }
}

} // namespace fivefold::ui
