#pragma once

#include "ui/actions/array_actions.h"
#include "ui/widgets/card.h"

namespace fivefold::ui {

class NoteList;

/// What the bays cannot show: the attached volume, spares, and devices that were set aside. Hidden while there is none.
class ArrayNotes : public Card {
    Q_OBJECT

public:
    explicit ArrayNotes(ArrayActions& actions);
    void display(const Snapshot& snapshot);

private:
    const FilesystemPoll& filesystems_;
    NoteList* list_;
};

} // namespace fivefold::ui
