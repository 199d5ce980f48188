#pragma once

#include "ui/widgets/bay.h"

#include <vector>

namespace fivefold::ui {

/// A bay for each member, from 6 to 1,029. The bays shrink and wrap as their number grows.
/// The view is one stop for the Tab key: the arrows move within it, and Space or Enter clicks.
class BayView : public QWidget {
    Q_OBJECT

public:
    explicit BayView(QWidget* parent = nullptr);

    /// The data members, then the five parity members.
    void setBays(const std::vector<BayLook>& looks);
    /// Keeps the bays low, however few they are.
    void setCompact(bool isCompact);
    [[nodiscard]] Bay* bay(int index) const { return bays_.at(index); }
    [[nodiscard]] int bayCount() const { return static_cast<int>(bays_.size()); }

    [[nodiscard]] bool hasHeightForWidth() const override { return true; }
    [[nodiscard]] int heightForWidth(int width) const override;
    [[nodiscard]] QSize sizeHint() const override;
    [[nodiscard]] QSize minimumSizeHint() const override { return {320, Bay::kShortHeight}; }

signals:
    void bayClicked(int index);
    /// By the right button, or the Menu key.
    void bayMenuWanted(int index);

protected:
    void resizeEvent(QResizeEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    [[nodiscard]] std::vector<QRect> arrange(int width) const;
    void placeBays();
    void makeCurrent(int index);
    [[nodiscard]] int neighbourOf(int index, int key) const;

    std::vector<Bay*> bays_;
    bool isCompact_ = false;
};

} // namespace fivefold::ui
