#pragma once

#include "ui/actions/array_actions.h"
#include "ui/widgets/card.h"

class QProgressBar;

namespace fivefold::ui {

class NoteList;

/// Where the volume is mounted and how full it is, or else the way to get it mounted.
class FilesystemCard : public Card {
    Q_OBJECT

public:
    explicit FilesystemCard(ArrayActions& actions);

    void display(const Snapshot& snapshot);

private:
    void displayFirstMount(const MountedFilesystem* mounted);
    void openFolder();

    ArrayActions& actions_;
    QWidget* mountRow_;
    Label* place_;
    QProgressBar* fill_;
    Label* amounts_;
    QPushButton* open_;
    NoteList* notes_;
};

} // namespace fivefold::ui
