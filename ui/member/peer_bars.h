#pragma once

#include <QWidget>

#include <optional>
#include <vector>

namespace fivefold::ui {

/// A bar for each member, in role order. One stands out, with a mark under it, and a line shows the others' median.
class PeerBars : public QWidget {
    Q_OBJECT

public:
    explicit PeerBars(QWidget* parent = nullptr);

    void setFigures(const std::vector<std::optional<double>>& figures, int own);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    std::vector<std::optional<double>> figures_;
    int own_ = 0;
};

} // namespace fivefold::ui
