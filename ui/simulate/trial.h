#pragma once

#include "core/sim/what_if.h"

#include <QImage>

#include <expected>

// The Simulate tab's work, which runs off the UI thread.
namespace fivefold::ui {

inline constexpr std::array kComparedSchemes{Scheme::Raid5, Scheme::Raid6, Scheme::Fivefold, Scheme::Checksummed};

/// What became of the picture under one scheme.
struct SchemeTrial {
    WhatIf whatIf;
    QImage picture;
    double unreadableShare = 0;
    double corruptedShare = 0;
};

/// In the order of kComparedSchemes.
using Trial = std::array<SchemeTrial, kComparedSchemes.size()>;

/// Stores the picture under each scheme, applies the faults and decodes it. Null stands for the built-in picture.
Trial runTrial(const QImage& picture, int dataCount, const Faults& faults, int fieldBits = 8);

/// Reads a picture, and crops and scales it for runTrial(). The error is a sentence.
std::expected<QImage, QString> loadTrialPicture(const QString& path);

} // namespace fivefold::ui
