#pragma once

#include "ui/actions/array_actions.h"

#include <QMenu>

namespace fivefold::ui {

/// Opens, under the bay, the member's details and what the core allows for it.
void showMemberMenu(ArrayActions& actions, int index, QWidget* bay);

/// Fills the menu with what can be done to the array as a whole.
void fillArrayMenu(ArrayActions& actions, QMenu* menu);

} // namespace fivefold::ui
