#pragma once

#include "core/service/drives/drive_survey.h"
#include "ui/widgets/table.h"

namespace fivefold::ui {

/// The attached drives. A row's key is its drive's stable path.
class DriveTable : public Table {
    Q_OBJECT

public:
    explicit DriveTable(QWidget* parent = nullptr);
    /// With `isPickable`, those that can become members get a check box.
    void setDrives(const std::vector<DriveView>& drives, bool isPickable);
};

} // namespace fivefold::ui
