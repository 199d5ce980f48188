#pragma once

#include "ui/dialogs/array_dialog.h"

namespace fivefold::ui {

/// Shows how much room the members have beyond the array, and adds it to the volume.
class ExpandDialog : public ArrayDialog {
    Q_OBJECT

public:
    explicit ExpandDialog(ArrayContext& context);

private:
    void display(const Snapshot& snapshot);

    std::optional<std::uint64_t> shownBytes_;
};

} // namespace fivefold::ui
