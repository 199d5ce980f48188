#pragma once

#include "ui/widgets/theme.h"

#include <QLabel>

namespace fivefold::ui {

/// A label that never takes its text for markup. Use it in place of QLabel.
class Label : public QLabel {
    Q_OBJECT

public:
    explicit Label(const QString& text = {}, TextStyle style = TextStyle::Body, Tone tone = Tone::Plain,
                   QWidget* parent = nullptr);

    void setTone(Tone tone);
    /// Shows the text, or hides the label if there is none.
    void showText(const QString& text);
};

/// One line that is elided, rather than widen the window. The tool tip then has all of it.
class ElidedLabel : public Label {
    Q_OBJECT

public:
    using Label::Label;
    [[nodiscard]] QSize minimumSizeHint() const override;

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
};

/// A label that wraps.
Label* makeParagraph(const QString& text = {}, Tone tone = Tone::Plain);

/// Tool tips guess whether their text is markup. This makes any text show as it is.
QString plainToolTip(const QString& text);

/// Keeps an ampersand in a button, a tab or a menu from becoming a shortcut.
QString withoutMnemonic(QString text);

/// Sets a property that the style sheet reads, and restyles the widget if that changed it.
void setStyleProperty(QWidget* widget, const char* name, const char* value);

} // namespace fivefold::ui
