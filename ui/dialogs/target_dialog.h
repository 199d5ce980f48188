#pragma once

#include "ui/dialogs/array_dialog.h"
#include "ui/widgets/latest_request.h"

#include <QCheckBox>
#include <QTimer>

namespace fivefold::ui {

class TargetReview;

/// Picks the drives or images for a replacement, a spare or a grow, and shows what is on them before taking them.
class TargetDialog : public ArrayDialog {
    Q_OBJECT

public:
    /// `purpose` is Replace, with its members, or AddSpare or Grow.
    TargetDialog(ArrayContext& context, Action purpose, std::vector<Role> members = {});

protected:
    void onRefused(const Error& error) override;

private:
    void describe();
    void addPicker();
    void listDrives(QComboBox* picker, int firstEntry);
    [[nodiscard]] QString useOf(std::size_t index) const;
    /// An empty path stands for a spare. Unset while a picker has no choice made.
    [[nodiscard]] std::optional<std::vector<std::string>> chosenPaths() const;
    void choiceChanged();
    void inspect();
    void updateReadiness();
    void submit();

    Action purpose_;
    std::vector<Role> members_;
    QFormLayout* form_;
    std::vector<QComboBox*> pickers_;
    TargetReview* review_;
    QCheckBox* acceptLoss_; ///< Shown once the array has refused a replacement that would give up blocks.
    QTimer typingPause_;
    LatestRequest request_;
    bool isReviewed_ = false;
};

} // namespace fivefold::ui
