#include "ui/classroom/stripe/stripe_grid.h"

#include "ui/classroom/lab/lab_controls.h"
#include "ui/classroom/lab/large_type.h"
#include "ui/language/text.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/step_list.h"

#include <QEvent>
#include <QScrollBar>
#include <QTimer>

namespace fivefold::ui {

StripeGrid::StripeGrid(QWidget* parent) : QScrollArea(parent), grid_(new QGridLayout) {
    setObjectName("stripeGrid");
    grid_->setContentsMargins({});
    grid_->setHorizontalSpacing(6);
    grid_->setVerticalSpacing(2);
    int row = 0;
    for (const QString& name : {tr("Written"), tr("Read"), tr("Corrected")}) {
        grid_->addWidget(new Label(name, TextStyle::Body, Tone::Muted), ++row, 0);
    }
    auto* content = new QWidget;
    content->setObjectName("scrolled");
    content->setLayout(grid_);
    setWidget(content);
    setWidgetResizable(true);
    setFocusPolicy(Qt::NoFocus);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    connect(horizontalScrollBar(), &QScrollBar::rangeChanged, this, &QWidget::updateGeometry);
}

QSize StripeGrid::sizeHint() const {
    const int bar = horizontalScrollBar()->maximum() > 0 ? horizontalScrollBar()->sizeHint().height() : 0;
    return {300, grid_->sizeHint().height() + bar};
}

StripeGrid::Column StripeGrid::makeMemberColumn(const Code& code, int member) {
    const QString name = qt(code.name(member));
    const Column column{makeButton(name, qPrintable("pull" + name), ButtonKind::Link), new SymbolEdit, new SymbolEdit,
                        new Label};
    column.name->setFont(themeFont(TextStyle::Strong));
    column.name->setCursor(Qt::PointingHandCursor);
    column.name->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    column.written->setObjectName("written" + name);
    column.written->setAccessibleName(tr("%1 as written").arg(name));
    column.written->setProperty("look", "bare");
    column.written->setEnabled(code.isData(member));
    column.read->setObjectName("read" + name);
    column.read->setAccessibleName(tr("%1 as read").arg(name));
    column.corrected->setObjectName("corrected" + name);
    column.corrected->setAlignment(Qt::AlignCenter);
    column.corrected->setFont(column.read->font());
    column.corrected->setContentsMargins(0, 4, 0, 2);
    column.corrected->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);

    connect(column.name, &QPushButton::clicked, this, [this, member] { emit pullToggled(member); });
    connect(column.written, &SymbolEdit::symbolTyped, this,
            [this, member](Symbol value) { emit dataTyped(member, value); });
    connect(column.read, &SymbolEdit::symbolTyped, this,
            [this, member](Symbol value) { emit readTyped(member, value); });
    for (SymbolEdit* edit : {column.written, column.read}) {
        connect(edit, &SymbolEdit::refused, this, &StripeGrid::refused);
        connect(edit, &SymbolEdit::chosen, this, [this, member] { emit memberChosen(member); });
    }
    return column;
}

void StripeGrid::rebuild(const Stripe& stripe) {
    const Code code = stripe.code();
    const int kept = std::min(dataCount_, code.dataCount());
    while (columns_.size() > kept) {
        const Column column = columns_.takeLast();
        qDeleteAll(std::initializer_list<QWidget*>{column.name, column.written, column.read, column.corrected});
    }
    // Making hundreds of cells and showing them are both slow, so input is handled between the two.
    constexpr int kMostAtOnce = 24;
    if (stripe.memberCount() - kept > kMostAtOnce) {
        widget()->hide();
        QTimer::singleShot(kEventLoopPause, widget(), &QWidget::show);
    }
    dataCount_ = code.dataCount();
    for (int member = kept; member < stripe.memberCount(); ++member) {
        const Column& column = columns_.emplace_back(makeMemberColumn(code, member));
        int row = 0;
        for (QWidget* cell :
             std::initializer_list<QWidget*>{column.name, column.written, column.read, column.corrected}) {
            noteFontSizes(cell);
            grid_->addWidget(cell, row++, member + (code.isData(member) ? 1 : 2));
            cell->show();
        }
    }
    QWidgetList stops;
    for (int row = 0; row < 3; ++row) {
        for (const Column& column : std::as_const(columns_)) {
            stops << std::array<QWidget*, 3>{column.name, column.written, column.read}.at(row);
        }
    }
    chainTabStops(this, stops);
}

void StripeGrid::fitColumns() {
    const double scale = fontScale(this);
    const int width = QFontMetrics(themeFont(TextStyle::Mono, 1.1 * scale)).horizontalAdvance(widestValue_) + 16;
    for (int column = 1; column < grid_->columnCount(); ++column) {
        const bool isGap = column == dataCount_ + 1;
        const bool isMember = !isGap && column <= columns_.size() + 1;
        grid_->setColumnMinimumWidth(column, isMember ? std::max(width, qRound(46 * scale)) : isGap ? 8 : 0);
        grid_->setColumnStretch(column, isMember ? 1 : 0);
    }
    updateGeometry();
}

void StripeGrid::display(const Stripe& stripe, const StripeReport* report, Notation notation) {
    const Code code = stripe.code();
    if (code.dataCount() != dataCount_ || stripe.memberCount() != columns_.size()) {
        rebuild(stripe);
    }
    const auto format = [&](Symbol value) { return qt(formatSymbol(code.field(), value, notation)); };
    const std::vector<Symbol> written = stripe.written();
    const std::vector<Symbol> read = stripe.read();
    for (int member = 0; member < columns_.size(); ++member) {
        const Column& column = columns_[member];
        const bool isLost = hasMember(stripe.lost, member);
        const bool isWrong = read[member] != written[member];
        const QString action = (isLost ? tr("Put %1 back") : tr("Pull %1")).arg(column.name->text());
        column.name->setToolTip(action);
        column.name->setAccessibleName(action);
        setStyleProperty(column.name, "look", isLost ? "lost" : toneName(memberTone(code, member)));
        column.written->showSymbol(code.field(), written[member], notation);
        if (isLost) {
            column.read->showWord(tr("lost"));
        } else {
            column.read->showSymbol(code.field(), read[member], notation);
        }
        setStyleProperty(column.read, "look", isLost ? "lost" : isWrong ? "wrong" : "right");

        if (report == nullptr || report->corrected.empty()) {
            column.corrected->setText(report == nullptr ? "?" : "–");
            column.corrected->setTone(Tone::Faint);
        } else if (const Symbol value = report->corrected[member]; value != written[member]) {
            column.corrected->setText(format(value) + "✗");
            column.corrected->setTone(Tone::Danger);
        } else {
            column.corrected->setText(format(value) + (isLost || isWrong ? "✓" : ""));
            column.corrected->setTone(isLost || isWrong ? Tone::Good : Tone::Plain);
        }
    }
    const int order = code.field().order();
    widestValue_ = format(notation == Notation::Power ? code.field().exp(order - 1) : static_cast<Symbol>(order));
    fitColumns();
}

void StripeGrid::changeEvent(QEvent* event) {
    QScrollArea::changeEvent(event);
    if (event->type() == QEvent::FontChange) {
        fitColumns();
    }
}

} // namespace fivefold::ui
