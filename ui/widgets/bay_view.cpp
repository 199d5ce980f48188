#include "ui/widgets/bay_view.h"

#include "ui/widgets/controls.h"

#include <QKeyEvent>
#include <QPainter>

namespace fivefold::ui {
namespace {

constexpr int kBayCaptionHeight = 20;
constexpr int kBayGroupGap = 18;

struct BayShape {
    int minWidth;
    int maxWidth;
    int height;
    int gap;
};

constexpr BayShape kTallBay{46, 104, Bay::kTallHeight, 6};
constexpr BayShape kShortBay{48, 104, Bay::kShortHeight, 5};
constexpr BayShape kTinyBay{28, 44, Bay::kTinyHeight, 2};

int columnsFor(const BayShape& shape, int width) {
    return std::max(1, (width + shape.gap) / (shape.minWidth + shape.gap));
}

void appendGrid(std::vector<QRect>& boxes, int count, int columns, QPoint origin, double pitch, const BayShape& shape) {
    for (int index = 0; index < count; ++index) {
        const int row = index / columns;
        boxes.emplace_back(origin.x() + qRound((index % columns) * pitch),
                           origin.y() + row * (shape.height + shape.gap), static_cast<int>(pitch) - shape.gap,
                           shape.height);
    }
}

double pitchFor(const BayShape& shape, int width, int columns) {
    return std::min<double>(shape.maxWidth + shape.gap, static_cast<double>(width + shape.gap) / columns);
}

} // namespace

BayView::BayView(QWidget* parent) : QWidget(parent) {
    QSizePolicy policy(QSizePolicy::Preferred, QSizePolicy::Preferred);
    policy.setHeightForWidth(true);
    setSizePolicy(policy);
    setAccessibleName(tr("Drive bays"));
}

void BayView::setBays(const std::vector<BayLook>& looks) {
    const bool isReshaped = looks.size() != bays_.size();
    // Showing hundreds of bays one by one is slow.
    const bool isShownAfresh = isReshaped && isVisible();
    if (isShownAfresh) {
        hide();
    }
    while (bays_.size() > looks.size()) {
        delete bays_.back();
        bays_.pop_back();
    }
    while (bays_.size() < looks.size()) {
        auto* added = new Bay(this);
        const int index = bayCount();
        connect(added, &Bay::clicked, this, [this, index] { emit bayClicked(index); });
        added->setContextMenuPolicy(Qt::CustomContextMenu);
        connect(added, &Bay::customContextMenuRequested, this, [this, index] { emit bayMenuWanted(index); });
        added->installEventFilter(this);
        letEnterClick(added);

        bays_.push_back(added);
    }
    for (std::size_t index = 0; index < looks.size(); ++index) {
        bays_[index]->setLook(looks[index]);
    }
    if (isReshaped) {
        makeCurrent(0);
        chainTabStops(this, {bays_.begin(), bays_.end()});
        placeBays();
        updateGeometry();
    }
    if (isShownAfresh) {
        show();
    }
}

void BayView::setCompact(bool isCompact) {
    if (isCompact != isCompact_) {
        isCompact_ = isCompact;
        placeBays();
        updateGeometry();
    }
}

std::vector<QRect> BayView::arrange(int width) const {
    std::vector<QRect> boxes;
    const int dataCount = bayCount() - kParityCount;
    if (dataCount < 1) {
        return boxes;
    }
    // Parity stands beside the data while that takes few rows, and under it after that.
    for (const auto& [shape, maxRows] : {std::pair{kTallBay, isCompact_ ? 0 : 1}, std::pair{kShortBay, 4}}) {
        const int columns = std::min(dataCount, columnsFor(shape, width - kBayGroupGap) - kParityCount);
        if (columns > 0 && dataCount <= columns * maxRows) {
            const double pitch = pitchFor(shape, width - kBayGroupGap, columns + kParityCount);
            appendGrid(boxes, dataCount, columns, {0, kBayCaptionHeight}, pitch, shape);
            appendGrid(boxes, kParityCount, kParityCount, {qRound(columns * pitch) + kBayGroupGap, kBayCaptionHeight},
                       pitch, shape);
            return boxes;
        }
    }
    const int columns = columnsFor(kTinyBay, width);
    const double pitch = pitchFor(kTinyBay, width, columns);
    appendGrid(boxes, dataCount, columns, {0, kBayCaptionHeight}, pitch, kTinyBay);
    appendGrid(boxes, kParityCount, kParityCount, {0, boxes.back().bottom() + 6 + kBayCaptionHeight}, 2 * pitch,
               kTinyBay);
    return boxes;
}

int BayView::heightForWidth(int width) const {
    int bottom = 0;
    for (const QRect& box : arrange(width)) {
        bottom = std::max(bottom, box.bottom() + 1);
    }
    return bottom;
}

QSize BayView::sizeHint() const {
    return {720, heightForWidth(720)};
}

void BayView::placeBays() {
    const std::vector<QRect> boxes = arrange(width());
    for (std::size_t index = 0; index < boxes.size(); ++index) {
        bays_[index]->setGeometry(boxes[index]);
    }
    update();
}

void BayView::resizeEvent(QResizeEvent* /*event*/) {
    placeBays();
}

void BayView::paintEvent(QPaintEvent* /*event*/) {
    if (bayCount() <= kParityCount) {
        return;
    }
    QPainter painter(this);
    painter.setFont(themeFont(TextStyle::Caption, 1.08));
    painter.setPen(ink(Tone::Accent));
    painter.drawText(bays_.front()->pos() - QPoint(0, 7), tr("Data"));
    painter.setPen(ink(Tone::Parity));
    painter.drawText(bay(bayCount() - kParityCount)->pos() - QPoint(0, 7), tr("Parity"));
}

void BayView::makeCurrent(int index) {
    for (int other = 0; other < bayCount(); ++other) {
        bays_[other]->setFocusPolicy(other == index ? Qt::StrongFocus : Qt::ClickFocus);
    }
}

int BayView::neighbourOf(int index, int key) const {
    switch (key) {
    case Qt::Key_Left:
        return std::max(index - 1, 0);
    case Qt::Key_Right:
        return std::min(index + 1, bayCount() - 1);
    case Qt::Key_Home:
        return 0;
    case Qt::Key_End:
        return bayCount() - 1;
    case Qt::Key_Up:
    case Qt::Key_Down:
        break;
    default:
        return -1;
    }
    int nearest = index;
    int nearestDistance = INT_MAX;
    for (int other = 0; other < bayCount(); ++other) {
        const QPoint step = bay(other)->pos() - bay(index)->pos();
        const int rise = key == Qt::Key_Down ? step.y() : -step.y();
        if (const int distance = rise * width() + std::abs(step.x()); rise > 0 && distance < nearestDistance) {
            nearest = other;
            nearestDistance = distance;
        }
    }
    return nearest;
}

bool BayView::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() != QEvent::FocusIn && event->type() != QEvent::KeyPress) {
        return false;
    }
    const auto index = static_cast<int>(std::ranges::find(bays_, watched) - bays_.begin());
    if (event->type() == QEvent::FocusIn) {
        makeCurrent(index);
        return false;
    }
    const int key = static_cast<QKeyEvent*>(event)->key();
    const int next = neighbourOf(index, key);
    if (next >= 0) {
        window()->setAttribute(Qt::WA_KeyboardFocusChange);
        bay(next)->setFocus(Qt::TabFocusReason);
        for (QWidget* outer = parentWidget(); outer != nullptr; outer = outer->parentWidget()) {
            if (auto* area = qobject_cast<QScrollArea*>(outer)) {
                area->ensureWidgetVisible(bay(next));
            }
        }
    }
    return next >= 0;
}

} // namespace fivefold::ui
