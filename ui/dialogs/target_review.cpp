#include "ui/dialogs/target_review.h"

#include "ui/array/wording.h"
#include "ui/widgets/card.h"
#include "ui/widgets/controls.h"

namespace fivefold::ui {
namespace {

TableCell contentsCell(const Target& target) {
    if (!target.refusal.empty()) {
        return {qt(target.refusal), Tone::Danger, Glyph::Cross};
    }
    if (!target.contents.empty()) {
        return {qt(target.contents), Tone::Warning, Glyph::Triangle};
    }
    return {target.isNew ? TargetReview::tr("New image") : TargetReview::tr("Nothing recognised"), Tone::Good,
            Glyph::Tick};
}

} // namespace

TargetReview::TargetReview(QWidget* parent)
    : QWidget(parent),
      table_(new Table("targets", tr("Drives that will be overwritten"),
                       {tr("Use"), tr("Path"), tr("Model"), tr("Serial"), tr("Size"), tr("Contents")})),
      erase_(new QCheckBox(tr("Erase what is on them. It cannot be brought back."))) {
    // The end of a path is what tells it from the others, so that stays in view.
    table_->setTextElideMode(Qt::ElideMiddle);
    table_->setEmptyText(tr("What you pick is listed here before anything is written."));
    erase_->setObjectName("erase");
    auto* card = new Card;
    card->body()->setContentsMargins(8, 6, 8, 6);
    card->body()->addWidget(table_);
    setLayout(makeColumn({card, erase_}));
    setFocusProxy(table_);
    erase_->hide();
    connect(erase_, &QCheckBox::toggled, this, &TargetReview::consentChanged);
}

void TargetReview::setTargets(const std::vector<Target>& targets, const QStringList& uses) {
    targets_ = targets;
    std::vector<TableRow> rows;
    for (const Target& target : targets) {
        const QString use = uses.value(static_cast<qsizetype>(rows.size()));
        const TableCell size = target.sizeBytes > 0 ? sizeCell(target.sizeBytes) : TableCell();
        rows.push_back(
            {qt(target.path),
             {{use}, {qt(target.path)}, {qt(target.model)}, {qt(target.serial)}, size, contentsCell(target)}});
    }
    if (rows != table_->tableModel()->rows()) {
        erase_->setChecked(false);
    }
    table_->setMinimumHeight(40 + 27 * std::clamp(static_cast<int>(rows.size()), 2, 5));
    table_->setRows(std::move(rows));
    erase_->setHidden(std::ranges::all_of(targets, [](const Target& target) { return target.contents.empty(); }));
}

QString TargetReview::refusals() const {
    QStringList lines;
    for (const Target& target : targets_) {
        if (!target.refusal.empty() && lines.size() < 3) {
            lines << qt(target.refusal);
        }
    }
    return lines.join('\n');
}

bool TargetReview::isDestructive() const {
    return !std::ranges::all_of(targets_, &Target::isNew);
}

bool TargetReview::isAcceptable() const {
    return refusals().isEmpty() && (erase_->isHidden() || erase_->isChecked());
}

} // namespace fivefold::ui
