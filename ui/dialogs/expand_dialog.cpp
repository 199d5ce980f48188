#include "ui/dialogs/expand_dialog.h"

namespace fivefold::ui {

ExpandDialog::ExpandDialog(ArrayContext& context)
    : ArrayDialog(context, tr("Expand onto larger members"),
                  tr("Adds the room that every member has to spare to the end of the volume. No data is moved, and the "
                     "volume can stay in use."),
                  tr("Expand")) {
    display(*context.snapshot());
    connect(&context.link(), &ArrayLink::changed, this, [this] { display(*array().snapshot()); });
    connect(this, &FormDialog::submitted, this,
            [this] { finishWith(ExpandArray{}, tr("The array was not expanded.")); });
}

void ExpandDialog::display(const Snapshot& snapshot) {
    // A refusal stays on show until something has changed.
    if (isBusy() || std::exchange(shownBytes_, snapshot.expandableBytes) == snapshot.expandableBytes) {
        return;
    }
    setReady(snapshot.expandableBytes > 0);
    if (snapshot.expandableBytes == 0) {
        showMessage(Tone::Accent, tr("There is no room to take yet."),
                    tr("Replace every member with a larger drive first. All must be online and up to date."));
        return;
    }
    const std::uint64_t bytes = snapshot.array.geometry.volumeBytes();
    showMessage(Tone::Good,
                tr("The volume grows from %1 to %2.").arg(sizeText(bytes), sizeText(bytes + snapshot.expandableBytes)),
                tr("This cannot be undone, and from then on a replacement or a spare needs the larger size. Overview "
                   "then offers to enlarge the filesystem."));
}

} // namespace fivefold::ui
