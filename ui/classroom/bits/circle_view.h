#pragma once

#include "core/sim/classroom/bit_lab.h"

#include <QWidget>

namespace fivefold::ui {

/// Each check as a circle around the bits that it covers. SECDED's last check is a frame around them all.
class CircleView : public QWidget {
    Q_OBJECT

public:
    explicit CircleView(QWidget* parent = nullptr);

    /// Only the first `checksMade` checks show whether they pass.
    void display(const BitWord& word, int checksMade);

    [[nodiscard]] QPoint placeOf(int position) const;
    [[nodiscard]] QSize minimumSizeHint() const override { return {180, 170}; }

signals:
    void bitClicked(int position);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;

private:
    /// The drawing lies within this many pixels of the middle, which is its unit of length.
    [[nodiscard]] double unit() const { return std::min(width() / 2.7, height() / 2.05); }
    [[nodiscard]] int circleCount() const;
    [[nodiscard]] QPointF directionOf(int circle) const;
    void paintCheck(QPainter& painter, int check) const;
    void paintBit(QPainter& painter, int position) const;

    BitWord word_;
    int checksMade_ = 0;
};

} // namespace fivefold::ui
