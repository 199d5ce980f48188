#pragma once

#include "core/service/machine/inventory.h"

#include <QWidget>

namespace fivefold::ui {

class Card;
class DriveTable;
class NoteList;
class PageHeader;

/// The attached drives, with their use and health. The inventory outlives it.
class DrivesPage : public QWidget {
    Q_OBJECT

public:
    explicit DrivesPage(const Inventory& inventory, QWidget* parent = nullptr);

signals:
    void newArrayWanted();
    void arrayWanted(const QString& uuid);

private:
    void refresh();
    void displaySelection();

    const Inventory& inventory_;
    PageHeader* header_;
    DriveTable* table_;
    Card* detail_;
    NoteList* facts_;
};

} // namespace fivefold::ui
