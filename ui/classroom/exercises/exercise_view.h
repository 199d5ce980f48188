#pragma once

#include "ui/classroom/exercises/answer_form.h"
#include "ui/classroom/lab/lab_view.h"
#include "ui/classroom/stripe/matrix_view.h"
#include "ui/widgets/card.h"
#include "ui/widgets/step_list.h"

#include <QComboBox>
#include <QPushButton>
#include <QSet>
#include <QSpinBox>

namespace fivefold::ui {

/// A seeded set of exercises, one at a time. What has been typed is kept until the set changes.
class ExerciseView : public LabView {
    Q_OBJECT

public:
    explicit ExerciseView(QWidget* parent = nullptr);

    [[nodiscard]] Scenario scenario() const override { return {scene_}; }
    void load(const Scenario& scenario) override;

signals:
    void labWanted(const fivefold::ui::Scenario& scenario);
    void worksheetWanted(int seed);
    void homeworkWanted();

private:
    Card* makeQuestionCard();
    Card* makeReferenceCard();
    void loadSet();
    void choose(int index);
    void check(bool isFinal);
    void giveAway();
    /// Nothing at first, a hint after one miss, and then the working.
    void showHelp();
    [[nodiscard]] const Exercise& exercise() const { return forms_[scene_.index]->exercise(); }

    ExerciseScene scene_;
    QList<AnswerForm*> forms_;
    QSet<int> givenAway_; ///< The exercises whose working was shown before they were solved. They earn no tick.

    QComboBox* picker_;
    QSpinBox* seed_;
    QPushButton* worksheet_;
    QPushButton* homework_;
    QVBoxLayout* formArea_;
    QPushButton* reveal_;
    QPushButton* toLab_;
    QPushButton* next_;
    StepList* solution_;
};

} // namespace fivefold::ui
