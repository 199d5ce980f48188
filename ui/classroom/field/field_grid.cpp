#include "ui/classroom/field/field_grid.h"

#include "ui/language/text.h"
#include "ui/widgets/theme.h"

#include <QEvent>
#include <QHeaderView>
#include <QScopedValueRollback>
#include <QScrollBar>

#include <numeric>

namespace fivefold::ui {

FieldGrid::FieldGrid(QWidget* parent) : QTableView(parent), model_(new FieldModel(this)) {
    setObjectName("fieldTable");
    setAccessibleName(tr("The field's table"));
    setModel(model_);
    setSelectionMode(SingleSelection);
    setTabKeyNavigation(false);
    setCornerButtonEnabled(false);
    setWordWrap(false);
    setHorizontalScrollMode(ScrollPerPixel);
    setVerticalScrollMode(ScrollPerPixel);
    setTextElideMode(Qt::ElideNone);
    setFont(themeFont(TextStyle::Mono));
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    setMinimumHeight(200);
    for (QHeaderView* header : {horizontalHeader(), verticalHeader()}) {
        header->setSectionResizeMode(QHeaderView::Fixed);
        header->setSectionsClickable(false);
        header->setMinimumSectionSize(1);
        header->setFont(themeFont(TextStyle::Strong));
    }
}

void FieldGrid::setTable(const FieldTable& table) {
    const QScopedValueRollback choosing(isChoosing_, true);
    model_->setTable(table);
    setSelectionBehavior(table.isByRow() ? SelectRows : SelectItems);
    fitCells();
}

void FieldGrid::choose(int row, int column) {
    const QScopedValueRollback choosing(isChoosing_, true);
    selectionModel()->setCurrentIndex(
        model_->index(row, column),
        QItemSelectionModel::ClearAndSelect |
            (table().isByRow() ? QItemSelectionModel::Rows : QItemSelectionModel::NoUpdate));
}

void FieldGrid::currentChanged(const QModelIndex& current, const QModelIndex& previous) {
    QTableView::currentChanged(current, previous);
    if (!isChoosing_ && current.isValid()) {
        emit cellChosen(current.row(), current.column());
    }
}

void FieldGrid::fitCells() {
    // The widest cells come within the last rows and columns, or near enough.
    constexpr int sampled = 32;
    const int rows = table().rowCount();
    const int columns = table().columnCount();

    std::vector<int> widths;
    for (int column = std::max(0, columns - sampled); column < columns; ++column) {
        QString longest = qt(table().columnLabel(column));
        for (int row = std::max(0, rows - sampled); row < rows; ++row) {
            const QString text = qt(table().cell(row, column).text);
            longest = text.size() > longest.size() ? text : longest;
        }
        widths.push_back(fontMetrics().horizontalAdvance(longest) + 8);
    }
    const int line = fontMetrics().height();
    verticalHeader()->setFixedWidth(fontMetrics().horizontalAdvance(qt(table().rowLabel(rows - 1))) + line);
    horizontalHeader()->setFixedHeight(line + 6);
    const QSize room = size() - QSize(verticalHeader()->width() + verticalScrollBar()->sizeHint().width(),
                                      horizontalHeader()->height() + horizontalScrollBar()->sizeHint().height());
    horizontalHeader()->setDefaultSectionSize(
        std::max(std::ranges::max(widths), std::min(room.width() / columns, 8 * line)));
    if (table().isByRow() && std::ssize(widths) == columns) {
        const int spare = std::max(room.width() - std::reduce(widths.begin(), widths.end()), 0) / columns;
        for (int column = 0; column < columns; ++column) {
            setColumnWidth(column, std::min(widths[column] + spare, std::max(widths[column], 8 * line)));
        }
    }
    verticalHeader()->setDefaultSectionSize(std::clamp(room.height() / rows, line + 2, 3 * line));
}

void FieldGrid::resizeEvent(QResizeEvent* event) {
    QTableView::resizeEvent(event);
    fitCells();
}

void FieldGrid::changeEvent(QEvent* event) {
    QTableView::changeEvent(event);
    if (event->type() == QEvent::FontChange) {
        fitCells();
    }
}

} // namespace fivefold::ui
