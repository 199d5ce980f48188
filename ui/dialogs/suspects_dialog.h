#pragma once

#include "ui/dialogs/array_dialog.h"

namespace fivefold::ui {

class MachinePathField;

/// Repair on the admin's word, of blocks that are past automatic repair. A preview that writes nothing comes first.
class SuspectsDialog : public ArrayDialog {
    Q_OBJECT

public:
    explicit SuspectsDialog(ArrayContext& context);

private:
    [[nodiscard]] std::vector<Role> chosen() const;
    void startOver();
    void startPreview();
    void followPreview();
    void showPreview(const JobReport& report);
    void submit();

    QComboBox* choice_;
    QFormLayout* form_;
    MachinePathField* saveFile_;
    std::int64_t previewJob_ = 0;
    std::optional<JobReport> preview_;
};

} // namespace fivefold::ui
