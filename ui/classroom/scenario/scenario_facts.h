#pragma once

#include "ui/classroom/scenario/scenario.h"

#include <QSize>

namespace fivefold::ui {

inline constexpr QSize kChannelPictureSize(96, 64);

/// What the channel lab sends, as rows of red, green and blue bytes. Thread-safe.
const std::vector<std::uint8_t>& channelPicture();

/// The facts that a lab would give for the scenario. It runs the lab, so keep it off the UI thread.
Facts factsOf(const Scenario& scenario);

/// The report's facts, and whether the lab is at its last step.
Facts factsAtStep(const LabReport& report, std::optional<int> step);

} // namespace fivefold::ui
