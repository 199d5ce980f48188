#pragma once

#include "ui/widgets/theme.h"

#include <QString>

namespace fivefold::ui {

/// How an array or a server stands, in one line, as the sidebar and the tray icon show it.
struct Standing {
    QString title;
    Tone tone = Tone::Muted;
    QString words;

    bool operator==(const Standing&) const = default;
};

} // namespace fivefold::ui
