#pragma once

#include "ui/simulate/trial.h"
#include "ui/widgets/card.h"

namespace fivefold::ui {

class GlyphView;
class PictureView;

/// One picture under RAID 5, RAID 6 and both kinds of Fivefold, side by side.
class ComparisonCard : public Card {
    Q_OBJECT

public:
    /// `ownScheme` is the scheme of the array on show.
    explicit ComparisonCard(Scheme ownScheme, QWidget* parent = nullptr);
    void display(const Trial& trial);

signals:
    void pictureChosen(const QString& path);

private:
    struct Column {
        PictureView* picture = nullptr;
        GlyphView* glyph = nullptr;
        Label* fate = nullptr;
        Label* detail = nullptr;
    };

    std::array<Column, kComparedSchemes.size()> columns_;
};

Tone toneOf(Fate fate);

} // namespace fivefold::ui
