#pragma once

#include "core/sim/classroom/exercise.h"
#include "ui/widgets/label.h"

#include <QLineEdit>

namespace fivefold::ui {

/// One exercise: its question, the stripe as given, and its blanks, which it marks on request.
class AnswerForm : public QWidget {
    Q_OBJECT

public:
    explicit AnswerForm(Exercise exercise, QWidget* parent = nullptr);

    [[nodiscard]] const Exercise& exercise() const { return exercise_; }
    /// Marks each blank. Unless it is final, a wrong answer that has been marked before is not held against it again.
    void check(bool isFinal);
    [[nodiscard]] bool isSolved() const { return isSolved_; }
    /// How many checks have found a wrong answer.
    [[nodiscard]] int misses() const { return misses_; }

signals:
    void submitted();

private:
    struct Entry {
        QLineEdit* edit;
        Label* mark;
        QString lastWrong{};
    };

    [[nodiscard]] QLayout* makeGiven() const;
    QLayout* makeBlanks();

    Exercise exercise_;
    QList<Entry> entries_;
    Label* feedback_;
    bool isSolved_ = false;
    int misses_ = 0;
};

} // namespace fivefold::ui
