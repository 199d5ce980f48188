#include "ui/dialogs/revive_dialog.h"

namespace fivefold::ui {

ReviveDialog::ReviveDialog(ArrayContext& context)
    : ArrayDialog(context, tr("Revive the array"), qt(context.snapshot()->array.advice), tr("Revive")) {
    showMessage(Tone::Danger, tr("This gives up data for good."),
                tr("Blocks that too many members missed are listed as lost. If a missing member can still be "
                   "attached, cancel and attach it first."));
    setVerb(tr("Give up those blocks"), ButtonKind::Destructive);
    requireName(context.arrayName());
    connect(this, &FormDialog::submitted, this,
            [this] { finishWith(StartRebuild{.acceptLoss = true}, tr("The array was not revived.")); });
}

} // namespace fivefold::ui
