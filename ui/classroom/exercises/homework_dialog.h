#pragma once

#include "ui/widgets/form_dialog.h"
#include "ui/widgets/path_field.h"

#include <QCheckBox>

namespace fivefold::ui {

/// Sets homework as `fivefoldctl homework` does, and as PDF too. The files are made off the UI thread.
class HomeworkDialog : public FormDialog {
    Q_OBJECT

public:
    explicit HomeworkDialog(QWidget* parent);

signals:
    void saved(const QString& summary);

private:
    QLayout* makeTopics();
    [[nodiscard]] std::vector<int> chosenTopics() const;
    void review();
    void save();

    QSpinBox* students_;
    QLineEdit* secret_;
    QComboBox* format_;
    PathField* folder_;
    QCheckBox* replace_;
    QList<QCheckBox*> topics_; ///< In the order of kExerciseTopics.
};

} // namespace fivefold::ui
