#include "ui/classroom/stripe/symbol_edit.h"

#include "core/sim/classroom/spelling.h"
#include "ui/language/text.h"
#include "ui/widgets/theme.h"

#include <QFocusEvent>
#include <QScopedValueRollback>

namespace fivefold::ui {

SymbolEdit::SymbolEdit(QWidget* parent) : QLineEdit(parent) {
    setAlignment(Qt::AlignCenter);
    setFont(themeFont(TextStyle::Mono, 1.1));
    setMaxLength(120);
    setAcceptDrops(false); // A file that is dropped here is for the window to open.
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    connect(this, &QLineEdit::textEdited, this, &SymbolEdit::takeText);
    connect(this, &QLineEdit::textEdited, this, &SymbolEdit::chosen);
    connect(this, &QLineEdit::returnPressed, this, &SymbolEdit::chosen);
    connect(this, &QLineEdit::editingFinished, this, &SymbolEdit::finish);
}

void SymbolEdit::showSymbol(const Field& field, Symbol value, Notation notation) {
    field_ = &field;
    value_ = value;
    notation_ = notation;
    setReadOnly(false);
    if (!isEmitting_) {
        showValue();
    }
}

void SymbolEdit::showWord(const QString& word) {
    beforeTyping_.reset();
    setReadOnly(true);
    setText(word);
}

void SymbolEdit::showValue() {
    beforeTyping_.reset();
    if (const QString shown = qt(formatSymbol(*field_, value_, notation_)); shown != text()) {
        setText(shown);
    }
}

void SymbolEdit::takeText() {
    beforeTyping_ = beforeTyping_.value_or(value_);
    const auto value = readSymbol(*field_, text().toStdString(), notation_);
    const QScopedValueRollback emitting(isEmitting_, true);
    // Text that is no value restores the old one, or typing "16" in GF(16) would leave the "1".
    emit symbolTyped(value.value_or(*beforeTyping_));
    const bool isTooLarge = !value && value.error().kind == SymbolParseError::Kind::OutsideField;
    emit refused(isTooLarge ? qt(value.error().message) : QString());
}

void SymbolEdit::finish() {
    if (!beforeTyping_) {
        return;
    }
    const auto value = readSymbol(*field_, text().toStdString(), notation_);
    emit refused(value || text().isEmpty() ? QString() : qt(value.error().message));
    showValue();
    if (hasFocus()) {
        selectAll();
    }
    emit typingEnded();
}

void SymbolEdit::focusInEvent(QFocusEvent* event) {
    QLineEdit::focusInEvent(event);
    // Tabbing to the bit buttons crosses every field, and must not change which member they act on.
    if (event->reason() != Qt::TabFocusReason && event->reason() != Qt::BacktabFocusReason &&
        event->reason() != Qt::ActiveWindowFocusReason) {
        emit chosen();
    }
}

void SymbolEdit::mousePressEvent(QMouseEvent* event) {
    QLineEdit::mousePressEvent(event);
    emit chosen();
    if (!beforeTyping_ && !isReadOnly()) {
        selectAll();
    }
}

} // namespace fivefold::ui
