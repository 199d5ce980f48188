#include "ui/wizard/plan_preview.h"

#include "ui/array/wording.h"
#include "ui/widgets/controls.h"

namespace fivefold::ui {

namespace {

std::vector<BayLook> plannedBaysOf(const ArrayPreview& preview) {
    std::vector<BayLook> looks;
    for (const Target& target : preview.targets) {
        const bool isBlank = target.contents.empty();
        // The names of drives differ at their ends.
        const QString name = qt(target.path).section('/', -1).right(8);
        looks.push_back({.role = Role::at(static_cast<int>(looks.size()), preview.geometry.dataCount()),
                         .tone = isBlank ? Tone::Good : Tone::Warning,
                         .glyph = isBlank ? Glyph::None : Glyph::Triangle,
                         .state = target.isNew ? PlanPreview::tr("New") : name,
                         .detail = (qt(target.path) + '\n' + qt(target.contents)).trimmed()});
    }
    return looks;
}

} // namespace

PlanPreview::PlanPreview(QWidget* parent)
    : Card({}, {}, parent), bays_(new BayView), forecast_(makeParagraph({}, Tone::Muted)) {
    bays_->setCompact(true);
    bays_->setEnabled(false);
    body()->addWidget(bays_);
    constexpr std::array kTones{Tone::Accent, Tone::Plain, Tone::Good};
    constexpr std::array kNames{"capacity", "memberCount", "protection"};
    QHBoxLayout* row = makeRow({}, 18);
    for (std::size_t index = 0; index < figures_.size(); ++index) {
        figures_.at(index) = new Label({}, TextStyle::Headline, kTones.at(index));
        figures_.at(index)->setObjectName(kNames.at(index));
        captions_.at(index) = makeParagraph({}, Tone::Muted);
        row->addLayout(makeColumn({figures_.at(index), captions_.at(index), nullptr}, 2), 1);
    }
    body()->addLayout(row);
    body()->addWidget(forecast_);
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Maximum);
    figures_[2]->setText(tr("Any 4 can fail"));
    display(nullptr);
}

void PlanPreview::display(const ArrayPreview* preview, bool showsBays) {
    bays_->setVisible(preview != nullptr && showsBays);
    forecast_->showText(preview != nullptr ? qt(preview->forecast.summary) : QString());
    if (preview == nullptr) {
        figures_[0]->setText("–");
        figures_[1]->setText("–");
        captions_[0]->setText(tr("Usable capacity"));
        captions_[1]->setText(tr("Members"));
        captions_[2]->setText(tr("Protection"));
        return;
    }
    bays_->setBays(plannedBaysOf(*preview));
    const Geometry& geometry = preview->geometry;
    captions_[2]->setText(geometry.hasChecksums ? tr("Or return wrong data, in any mix, thanks to checksums.")
                                                : tr("Or any 2 can return wrong data, or 2 fail and 1 be wrong."));
    figures_[0]->setText(tr("%1 usable").arg(sizeText(geometry.volumeBytes())));
    captions_[0]->setText(tr("The members total %1.").arg(sizeText(geometry.memberBytes() * geometry.memberCount())));
    figures_[1]->setText(tr("%n data + %1 parity", nullptr, geometry.dataCount()).arg(kParityCount));
    captions_[1]->setText(
        tr("%n member(s), of %1 each.", nullptr, geometry.memberCount()).arg(sizeText(geometry.memberBytes())));
}

} // namespace fivefold::ui
