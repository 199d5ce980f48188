#pragma once

#include "core/field/notation.h"

#include <QLineEdit>

namespace fivefold::ui {

/// A field for one symbol. Each keystroke that leaves a value takes effect at once; an edit that ends on anything
/// else is undone.
class SymbolEdit : public QLineEdit {
    Q_OBJECT

public:
    explicit SymbolEdit(QWidget* parent = nullptr);

    /// Leaves the text alone while it is being typed.
    void showSymbol(const Field& field, Symbol value, Notation notation);
    /// Shows a word in place of the value, and takes no typing until the next showSymbol().
    void showWord(const QString& word);
    [[nodiscard]] bool isTyping() const { return beforeTyping_.has_value(); }

signals:
    void symbolTyped(fivefold::Symbol value);
    /// With an empty message once the text is a value again.
    void refused(const QString& message);
    /// By a click, by typing, or by Enter.
    void chosen();
    /// By Enter, or by leaving the field.
    void typingEnded();

protected:
    void focusInEvent(QFocusEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;

private:
    void takeText();
    void finish();
    void showValue();

    const Field* field_ = &Field::of(Field::kMinBits);
    Notation notation_ = Notation::Decimal;
    Symbol value_ = 0;
    std::optional<Symbol> beforeTyping_;
    bool isEmitting_ = false;
};

} // namespace fivefold::ui
