#pragma once

#include <QColor>
#include <QFont>

// Every colour and font of the window. UI thread only.
// Widgets ask at paint time, and so follow a change of scheme. Those that keep a colour wait for QEvent::StyleChange.
namespace fivefold::ui {

enum class ColorScheme { Light, Dark };

/// What a colour means. Accent also stands for data members.
enum class Tone { Plain, Muted, Faint, Accent, Parity, Good, Warning, Danger };

enum class TextStyle { Body, Small, Caption, Strong, Heading, Headline, Title, Display, Mono };

struct Surfaces {
    QColor page;
    QColor card;
    QColor inset; ///< A panel within a card.
    QColor line;
    QColor control; ///< The outline of a button or a field.
    QColor action;  ///< Behind white text.
    QColor destructive;
};

inline constexpr int kPageMargin = 24;
inline constexpr int kCardSpacing = 10;

/// Sets the application's style, palette and font. It may be called again at any time.
void applyTheme(ColorScheme scheme);
ColorScheme currentScheme();

const Surfaces& surfaces();
/// For text, lines and glyphs.
QColor ink(Tone tone);
/// For a background behind ink().
QColor wash(Tone tone);
/// Between the two: outlines and the cells of maps.
QColor tint(Tone tone);
/// Distinct colours for the series of a chart. They repeat after eight.
QColor seriesColor(int index);

QFont themeFont(TextStyle style, double scale = 1);

/// The value of the `tone` property that the style sheet reads.
const char* toneName(Tone tone);

} // namespace fivefold::ui
