#include "ui/dialogs/demo_picture_dialog.h"

#include "ui/widgets/picture_view.h"

namespace fivefold::ui {

DemoPictureDialog::DemoPictureDialog(ArrayContext& context) : ArrayDialog(context, tr("The stored picture"), {}, {}) {
    constexpr std::uint64_t kPictureFileBytes = 1 << 20;
    auto* view = new PictureView;
    view->setAccessibleName(windowTitle());
    view->setMinimumHeight(380);
    body()->addWidget(view, 1);
    showMessage(Tone::Accent, tr("Reading…"));

    const auto showPicture = [this, view](const QImage& picture) {
        view->setPicture(picture);
        if (picture.isNull()) {
            showMessage(Tone::Accent, tr("Something else has been stored over the picture."));
        } else {
            showMessage(Tone::Good, tr("Read from the drives just now."), qt(array().snapshot()->headline.detail));
        }
    };
    context.link().send(ReadVolume{0, kPictureFileBytes}, this, [this, showPicture](const Result<ByteVector>& file) {
        if (!file) {
            showMessage(Tone::Danger, tr("It cannot be read. Fivefold refuses, rather than guess."),
                        qt(file.error().message));
            return;
        }
        runInBackground(
            this, [file] { return QImage::fromData(file->data(), static_cast<int>(file->size()), "PPM"); },
            showPicture);
    });
}

} // namespace fivefold::ui
