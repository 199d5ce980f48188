#include "ui/setup/filesystem_poll.h"

#include <QWidget>

namespace fivefold::ui {

FilesystemPoll::FilesystemPoll(ArrayContext& context) : context_(context) {
    connect(&context.link(), &ArrayLink::changed, this, &FilesystemPoll::askIfDue);
}

void FilesystemPoll::askIfDue() {
    constexpr int kPauseMs = 1500;
    const SnapshotPtr snapshot = context_.snapshot();
    if (!snapshot || isAsking_ || !context_.page()->isVisible() ||
        (sinceAnswer_.isValid() && !sinceAnswer_.hasExpired(kPauseMs))) {
        return;
    }
    isAsking_ = true;
    const InspectFilesystems request{snapshot->array.uuid, snapshot->volume.file,
                                     snapshot->array.geometry.volumeBytes()};
    context_.machine().send(request, this, [this](const Result<FilesystemStatus>& answer) {
        isAsking_ = false;
        sinceAnswer_.start();
        if (answer) {
            status_ = *answer;
        }
    });
}

} // namespace fivefold::ui
