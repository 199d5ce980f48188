#include "ui/simulate/comparison_card.h"

#include "ui/array/wording.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/file_chooser.h"
#include "ui/widgets/picture_view.h"

namespace fivefold::ui {
namespace {

QString fateText(Fate fate) {
    const std::array words{ComparisonCard::tr("Survives"), ComparisonCard::tr("Survives, unguaranteed"),
                           ComparisonCard::tr("Needs the admin"), ComparisonCard::tr("Unreadable"),
                           ComparisonCard::tr("Silently wrong")};
    return words.at(static_cast<std::size_t>(fate));
}

QString measuredText(const SchemeTrial& trial) {
    const auto percent = [](double share) { return std::max(1, qRound(100 * share)); };
    QStringList parts;
    if (trial.unreadableShare > 0) {
        parts << ComparisonCard::tr("%1% not recovered").arg(percent(trial.unreadableShare));
    }
    if (trial.corruptedShare > 0) {
        parts << ComparisonCard::tr("%1% wrong, unnoticed").arg(percent(trial.corruptedShare));
    }
    if (!parts.isEmpty()) {
        return parts.join(", ");
    }
    if (!survives(trial.whatIf.fate)) {
        return ComparisonCard::tr("Whole, but it cannot know that");
    }
    if (trial.whatIf.mayBeLucky) {
        return ComparisonCard::tr("Whole. Any more takes luck");
    }
    const int further = trial.whatIf.furtherLosses;
    return further == 0 ? ComparisonCard::tr("Whole, with none to spare")
                        : ComparisonCard::tr("Whole. Safe for %n more loss(es)", nullptr, further);
}

} // namespace

Tone toneOf(Fate fate) {
    constexpr std::array kTones{Tone::Good, Tone::Warning, Tone::Warning, Tone::Danger, Tone::Danger};
    return kTones.at(static_cast<std::size_t>(fate));
}

ComparisonCard::ComparisonCard(Scheme ownScheme, QWidget* parent)
    : Card(tr("One picture, four ways"), tr("Same data drives, same faults, each really decoded"), parent) {
    QPushButton* own = makeButton(tr("Use my picture…"), "ownPicture", ButtonKind::Link);
    addToHeader(own);
    connect(own, &QPushButton::clicked, this, [this] {
        choosePath(this, PathKind::ExistingFile, tr("Choose a picture"), {},
                   [this](const QString& path) { emit pictureChosen(path); });
    });

    QHBoxLayout* row = makeRow({}, 16);
    for (std::size_t index = 0; index < columns_.size(); ++index) {
        const QString name = qt(nameOf(kComparedSchemes.at(index)));
        const Column column{new PictureView, new GlyphView(13), new ElidedLabel({}, TextStyle::Strong),
                            new ElidedLabel({}, TextStyle::Small, Tone::Muted)};
        column.picture->setObjectName(name);
        column.picture->setAccessibleName(tr("The picture under %1").arg(name));
        column.detail->setAlignment(Qt::AlignCenter);
        QVBoxLayout* stack = makeColumn({}, 2);
        stack->addWidget(column.picture, 1);
        const bool isOwn = kComparedSchemes.at(index) == ownScheme;
        auto* title = new ElidedLabel(name, TextStyle::Strong, isOwn ? Tone::Accent : Tone::Plain);
        title->setAlignment(Qt::AlignCenter);
        title->setAccessibleDescription(isOwn ? tr("This array is of this kind.") : QString());
        stack->addWidget(title);
        stack->addLayout(makeRow({nullptr, column.glyph, column.fate, nullptr}, 6));
        stack->addWidget(column.detail);
        auto* holder = new QWidget;
        holder->setLayout(stack);
        holder->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
        row->addWidget(holder, 1);
        columns_.at(index) = column;
    }
    body()->addLayout(row, 1);
}

void ComparisonCard::display(const Trial& trial) {
    for (std::size_t index = 0; index < columns_.size(); ++index) {
        const Column& column = columns_.at(index);
        const SchemeTrial& outcome = trial.at(index);
        const Tone tone = toneOf(outcome.whatIf.fate);
        column.picture->setPicture(outcome.picture);
        column.picture->setToolTip(plainToolTip(qt(outcome.whatIf.summary)));
        column.picture->setAccessibleDescription(qt(outcome.whatIf.summary));
        column.glyph->setGlyph(glyphFor(tone), tone);
        column.fate->setTone(tone);
        column.fate->setText(fateText(outcome.whatIf.fate));
        column.detail->setText(measuredText(outcome));
    }
}

} // namespace fivefold::ui
