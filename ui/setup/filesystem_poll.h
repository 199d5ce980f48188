#pragma once

#include "ui/array/array_context.h"

#include <QElapsedTimer>

namespace fivefold::ui {

/// Keeps asking an array's machine how the volume is mounted, for as long as the array's page is shown.
class FilesystemPoll : public QObject {
    Q_OBJECT

public:
    explicit FilesystemPoll(ArrayContext& context);

    /// Unset until the first answer.
    [[nodiscard]] const std::optional<FilesystemStatus>& status() const { return status_; }

private:
    void askIfDue();

    ArrayContext& context_;
    std::optional<FilesystemStatus> status_;
    QElapsedTimer sinceAnswer_;
    bool isAsking_ = false;
};

} // namespace fivefold::ui
