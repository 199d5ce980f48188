#pragma once

#include "ui/classroom/scenario/scenario.h"

#include <QWidget>

namespace fivefold::ui {

/// One of the classroom's views. Lessons and scenario files work through this alone.
class LabView : public QWidget {
    Q_OBJECT

public:
    using QWidget::QWidget;

    [[nodiscard]] virtual Scenario scenario() const = 0;
    /// The scenario must be of this view's kind.
    virtual void load(const Scenario& scenario) = 0;
    [[nodiscard]] virtual Facts facts() const { return {}; }
    /// While a value is half typed, the facts are not yet what the student means.
    [[nodiscard]] virtual bool isTyping() const { return false; }

    /// A lesson needs room for its text, and does without the view's lesser controls.
    virtual void setGuided(bool /*isGuided*/) {}

    /// Moves one step on, or back. False where the view has none to take.
    virtual bool step(int /*direction*/) { return false; }

signals:
    /// The facts may be different.
    void changed();
};

} // namespace fivefold::ui
