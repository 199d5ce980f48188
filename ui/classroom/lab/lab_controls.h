#pragma once

#include "core/sim/classroom/stripe_lab.h"
#include "ui/widgets/theme.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QScrollArea>
#include <QSpinBox>

// The parts that several of the classroom's views share. A `name` is the object name, by which tests find them.
namespace fivefold::ui {

/// Item 0 is GF(2^Field::kMinBits).
QComboBox* makeFieldChoice();
/// In the order of Notation.
QComboBox* makeNotationChoice();
/// It reports a typed number once that is complete.
QSpinBox* makeCounter(const char* name, const QString& accessibleName, int least, int most);

/// Sets a counter without its signal, and leaves alone one that is being typed in and is already right.
void showCount(QSpinBox* counter, int value);

Tone toneOf(StripeOutcome outcome);

/// The controls side by side, each under its accessible name.
QHBoxLayout* makeLabelledRow(std::initializer_list<QWidget*> controls);
/// Cards across the top, and below them a figure beside the steps.
QVBoxLayout* makeLabLayout(std::initializer_list<QWidget*> top, QWidget* figure, QWidget* steps);

// An exported figure leaves out buttons. These mark one that shows a value, and other things that are only controls.
void keepInFigures(QWidget* button);
void leaveOutOfFigures(QWidget* widget);

} // namespace fivefold::ui
