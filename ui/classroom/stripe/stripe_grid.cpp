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
    builder_.setSingleShot(true);
    builder_.setInterval(kEventLoopPause);
    connect(&builder_, &QTimer::timeout, this, &StripeGrid::addColumns);
}

QSize StripeGrid::sizeHint() const {
    const int bar = horizontalScrollBar()->maximum() > 0 ? horizontalScrollBar()->sizeHint().height() : 0;
    return {300, grid_->sizeHint().height() + bar};
}

StripeGrid::Column StripeGrid::makeMemberColumn(int member) {
    const QString name = qt(Role::at(member, word_.dataCount).name());
    const Column column{makeButton(name, qPrintable("pull" + name), ButtonKind::Link), new SymbolEdit, new SymbolEdit,
                        new Label};
    column.name->setFont(themeFont(TextStyle::Strong));
    keepInFigures(column.name);
    column.name->setCursor(Qt::PointingHandCursor);
    column.name->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    column.written->setObjectName("written" + name);
    column.written->setAccessibleName(tr("%1 as written").arg(name));
    column.written->setProperty("look", "bare");
    column.written->setEnabled(member < word_.dataCount);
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
        connect(edit, &SymbolEdit::typingEnded, this, &StripeGrid::typingEnded);
        connect(edit, &SymbolEdit::refused, this, &StripeGrid::refused);
        connect(edit, &SymbolEdit::chosen, this, [this, member] { emit memberChosen(member); });
    }
    return column;
}

void StripeGrid::addColumns() {
    constexpr int mostAtOnce = 12;
    const int memberCount = static_cast<int>(word_.written.size());
    const int first = static_cast<int>(columns_.size());
    for (int member = first; member < std::min(memberCount, first + mostAtOnce); ++member) {
        const Column& column = columns_.emplace_back(makeMemberColumn(member));
        // Before the cells have a parent, so that each is styled only once.
        showColumn(member);
        int row = 0;
        for (QWidget* cell :
             std::initializer_list<QWidget*>{column.name, column.written, column.read, column.corrected}) {
            noteFontSizes(cell);
            grid_->addWidget(cell, row++, member + (member < word_.dataCount ? 1 : 2));
        }
    }
    // Showing a cell would otherwise lay out the whole grid again.
    grid_->setEnabled(false);
    for (const Column& column : columns_.mid(first)) {
        for (QWidget* cell :
             std::initializer_list<QWidget*>{column.name, column.written, column.read, column.corrected}) {
            cell->show();
        }
    }
    grid_->setEnabled(true);
    fitColumns();
    if (columns_.size() < memberCount) {
        builder_.start();
        return;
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
    const int order = word_.field->order();
    const QString widest =
        format(word_.notation == Notation::Power ? word_.field->exp(order - 1) : static_cast<Symbol>(order));
    const int width = QFontMetrics(themeFont(TextStyle::Mono, 1.1 * scale)).horizontalAdvance(widest) + 16;
    for (int column = 1; column < grid_->columnCount(); ++column) {
        const bool isGap = column == word_.dataCount + 1;
        const bool isMember = !isGap && column <= columns_.size() + 1;
        grid_->setColumnMinimumWidth(column, isMember ? std::max(width, qRound(46 * scale)) : isGap ? 8 : 0);
        grid_->setColumnStretch(column, isMember ? 1 : 0);
    }
    updateGeometry();
}

QString StripeGrid::format(Symbol value) const {
    return qt(formatSymbol(*word_.field, value, word_.notation));
}

bool StripeGrid::isTyping() const {
    return std::ranges::any_of(
        columns_, [](const Column& column) { return column.written->isTyping() || column.read->isTyping(); });
}

void StripeGrid::display(ShownWord word) {
    // A change in the number of data members renames every column after them.
    const auto kept =
        word.dataCount == word_.dataCount ? std::ssize(word.written) : std::min(word.dataCount, word_.dataCount);
    word_ = std::move(word);
    while (columns_.size() > kept) {
        const Column column = columns_.takeLast();
        for (QWidget* cell :
             std::initializer_list<QWidget*>{column.name, column.written, column.read, column.corrected}) {
            // One that has the focus would report its last edit as it goes.
            cell->blockSignals(true);
            delete cell;
        }
    }
    for (int member = 0; member < columns_.size(); ++member) {
        showColumn(member);
    }
    if (columns_.size() < std::ssize(word_.written) && !builder_.isActive()) {
        addColumns();
    } else {
        fitColumns();
    }
}

void StripeGrid::showColumn(int member) {
    const Column& column = columns_[member];
    const Symbol written = word_.written[member];
    const bool isLost = hasMember(word_.lost, member);
    const bool isWrong = word_.read[member] != written;
    const QString action = (isLost ? tr("Put %1 back") : tr("Pull %1")).arg(column.name->text());
    column.name->setToolTip(action);
    column.name->setAccessibleName(action);
    setStyleProperty(column.name, "look",
                     isLost ? "lost" : toneName(member < word_.dataCount ? Tone::Accent : Tone::Parity));
    column.written->showSymbol(*word_.field, written, word_.notation);
    if (isLost) {
        column.read->showWord(tr("lost"));
    } else {
        column.read->showSymbol(*word_.field, word_.read[member], word_.notation);
    }
    setStyleProperty(column.read, "look", isLost ? "lost" : isWrong ? "wrong" : "right");

    if (!word_.corrected || word_.corrected->empty()) {
        column.corrected->setText(word_.corrected ? "–" : "?");
        column.corrected->setTone(Tone::Faint);
    } else if (const Symbol value = word_.corrected->at(member); value != written) {
        column.corrected->setText(format(value) + "✗");
        column.corrected->setTone(Tone::Danger);
    } else {
        column.corrected->setText(format(value) + (isLost || isWrong ? "✓" : ""));
        column.corrected->setTone(isLost || isWrong ? Tone::Good : Tone::Plain);
    }
}

void StripeGrid::changeEvent(QEvent* event) {
    QScrollArea::changeEvent(event);
    if (event->type() == QEvent::FontChange) {
        fitColumns();
    }
}

} // namespace fivefold::ui
