#pragma once

#include "core/codec/role.h"
#include "ui/classroom/stripe/symbol_edit.h"
#include "ui/widgets/label.h"

#include <QGridLayout>
#include <QPushButton>
#include <QScrollArea>
#include <QTimer>

namespace fivefold::ui {

/// A word of any code whose data comes first.
struct ShownWord {
    const Field* field = &Field::of(Field::kMinBits);
    int dataCount = 0;
    std::vector<Symbol> written;
    std::vector<Symbol> read;
    MemberSet lost;
    /// Nothing until the decoder has finished, and empty where it gave up.
    std::optional<std::vector<Symbol>> corrected;
    Notation notation = Notation::Decimal;
};

/// A column for each member: its name, which pulls it, and its value as written, as read and as corrected.
/// It is as tall as its rows, and scrolls sideways.
class StripeGrid : public QScrollArea {
    Q_OBJECT

public:
    explicit StripeGrid(QWidget* parent = nullptr);

    /// A wide word gets its columns a few at a time, since making hundreds of cells at once would stall the window.
    void display(ShownWord word);
    [[nodiscard]] bool isTyping() const;

    [[nodiscard]] QSize sizeHint() const override;
    [[nodiscard]] QSize minimumSizeHint() const override { return sizeHint(); }

signals:
    void dataTyped(int member, fivefold::Symbol value);
    void readTyped(int member, fivefold::Symbol value);
    void pullToggled(int member);
    void memberChosen(int member);
    void typingEnded();
    void refused(const QString& message);

protected:
    void changeEvent(QEvent* event) override;

private:
    struct Column {
        QPushButton* name;
        SymbolEdit* written;
        SymbolEdit* read;
        Label* corrected;
    };

    void addColumns();
    Column makeMemberColumn(int member);
    void showColumn(int member);
    [[nodiscard]] QString format(Symbol value) const;
    void fitColumns();

    QGridLayout* grid_;
    QList<Column> columns_;
    ShownWord word_;
    QTimer builder_;
};

} // namespace fivefold::ui
