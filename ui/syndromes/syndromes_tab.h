#pragma once

#include "ui/actions/array_tab.h"

class QPushButton;

namespace fivefold::ui {

class Banner;
class BarChart;
class Card;
class DecodingCard;
class RateChart;

/// The decoder's verdicts, and its steps for each damaged block.
class SyndromesTab : public ArrayTab {
    Q_OBJECT

public:
    SyndromesTab(ArrayActions& actions, QWidget* parent);
    void display(const Snapshot& snapshot) override;

    /// Explains the latest damage in these stripes, preferring this member's.
    void selectDamage(Role member, Range stripes);

private:
    struct Rate {
        Card* card = nullptr;
        RateChart* chart = nullptr;
    };

    QLayout* makeRates();
    QLayout* makeBreakdowns();
    [[nodiscard]] std::vector<BarChart*> breakdowns() const;
    void displayRates(const Snapshot& snapshot);
    void displayBreakdowns(const Snapshot& snapshot);
    void displayDamage(const Snapshot& snapshot);
    void explainSelection();

    Banner* suspects_;
    QPushButton* review_;
    std::array<Rate, 3> rates_;
    BarChart* checks_;
    BarChart* blame_;
    BarChart* kinds_;
    BarChart* witnesses_ = nullptr; ///< Only with checksums.
    Table* damage_;
    DecodingCard* decoding_;
    std::vector<DamageRecord> records_;
    Geometry geometry_;
    QString explainedKey_;
};

} // namespace fivefold::ui
