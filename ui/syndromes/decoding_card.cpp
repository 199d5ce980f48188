#include "ui/syndromes/decoding_card.h"

#include "core/service/api/damage_explanation.h"
#include "ui/array/wording.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/step_list.h"

namespace fivefold::ui {

DecodingCard::DecodingCard(QWidget* parent)
    : Card(tr("How it was decoded"), {}, parent), hint_(makeParagraph({}, Tone::Muted)), steps_(new StepList),
      area_(makePane(steps_, tr("The decoder's steps"))) {
    hint_->setAlignment(Qt::AlignCenter);
    body()->addWidget(hint_, 1);
    body()->addWidget(area_, 1);
    setMinimumHeight(190);
}

void DecodingCard::showHint(const QString& hint) {
    setNote({});
    hint_->showText(hint);
    area_->hide();
}

void DecodingCard::explain(const Damage& damage, const Geometry& geometry) {
    setNote(tr("Byte %1 of block %L2").arg(damage.sampleByte).arg(damage.blocks.begin));
    steps_->setSteps(explainDamage(damage, geometry));
    hint_->hide();
    area_->show();
}

} // namespace fivefold::ui
