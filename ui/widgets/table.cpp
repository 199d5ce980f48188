#include "ui/widgets/table.h"

#include "ui/widgets/label.h"

#include <QHeaderView>
#include <QMenu>
#include <QPainter>
#include <QResizeEvent>
#include <QScrollBar>

#include <numeric>

namespace fivefold::ui {

Table::Table(const char* name, const QString& title, const QStringList& headers, QWidget* parent)
    : QTreeView(parent), model_(new TableModel(headers, this)) {
    setObjectName(name);
    setAccessibleName(title);
    setModel(model_);
    setRootIsDecorated(false);
    setUniformRowHeights(true);
    setAllColumnsShowFocus(true);
    setIconSize({13, 13});
    header()->setSectionsMovable(false);
    header()->setResizeContentsPrecision(20);
    header()->setSectionsClickable(true);
    header()->setSortIndicatorClearable(true);
    header()->setSortIndicator(-1, Qt::AscendingOrder);
    connect(header(), &QHeaderView::sortIndicatorChanged, this, &Table::applySort);
    connect(selectionModel(), &QItemSelectionModel::selectionChanged, this, &Table::selectedKeyChanged);
    connect(verticalScrollBar(), &QScrollBar::valueChanged, this, [this](int value) {
        if (value > 0 && value == verticalScrollBar()->maximum()) {
            emit endReached();
        }
    });
}

void Table::keepingSelection(const std::function<void()>& change) {
    const QString key = selectedKey();
    change();
    if (key != selectedKey()) {
        // The reader may have scrolled away from the selection.
        setAutoScroll(false);
        selectKey(key);
        setAutoScroll(true);
    }
    if (isVisible()) {
        fitColumns();
    }
}

void Table::setRows(std::vector<TableRow> rows) {
    if (rows != model_->rows()) {
        keepingSelection([&] { model_->setRows(std::move(rows)); });
    }
}

void Table::appendRows(const std::vector<TableRow>& rows) {
    std::vector<TableRow> all = model_->rows();
    all.insert(all.end(), rows.begin(), rows.end());
    setRows(std::move(all));
}

bool Table::isSorted() const {
    return header()->sortIndicatorSection() >= 0;
}

void Table::applySort(int column, Qt::SortOrder order) {
    // While the arrow is shown, every heading keeps room for it.
    header()->setSortIndicatorShown(column >= 0);
    keepingSelection([&] { model_->sortBy(column, order); });
    scrollToTop();
    emit sortChanged();
}

void Table::contextMenuEvent(QContextMenuEvent* event) {
    if (isHeaderHidden()) {
        return;
    }
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    for (int column = 0; column < model_->columnCount(); ++column) {
        const QString title = withoutMnemonic(model_->headerData(column, Qt::Horizontal, Qt::DisplayRole).toString());
        const bool turns =
            column == header()->sortIndicatorSection() && header()->sortIndicatorOrder() == Qt::AscendingOrder;
        menu->addAction((turns ? tr("Sort by %1, descending") : tr("Sort by %1")).arg(title), this,
                        [this, column, turns] {
                            header()->setSortIndicator(column, turns ? Qt::DescendingOrder : Qt::AscendingOrder);
                        });
    }
    menu->addSeparator();
    menu->addAction(tr("Do not sort"), this, [this] { header()->setSortIndicator(-1, Qt::AscendingOrder); })
        ->setEnabled(isSorted());
    menu->popup(event->globalPos());
}

void Table::showEvent(QShowEvent* event) {
    QTreeView::showEvent(event);
    // Rows that were measured before the theme reached the table would jump at the first click.
    doItemsLayout();
    fitColumns();
}

void Table::fitColumns() {
    const int last = model_->columnCount() - 1;
    const auto wantedBy = [this](int column) {
        return std::max(sizeHintForColumn(column), header()->sectionSizeHint(column)) + 10;
    };
    QList<int> wanted;
    for (int column = 0; column < last; ++column) {
        wanted << wantedBy(column);
    }
    const int fairShare = last > 3 ? width() / 3 : width() / 2;
    const bool isCrowded = std::ranges::max(wanted) > fairShare &&
                           std::reduce(wanted.begin(), wanted.end(), wantedBy(last)) > viewport()->width();
    for (int column = 0; column < last; ++column) {
        setColumnWidth(column, isCrowded ? std::min(wanted[column], fairShare) : wanted[column]);
    }
    setColumnWidth(last, header()->sectionSizeHint(last));
}

void Table::resizeEvent(QResizeEvent* event) {
    QTreeView::resizeEvent(event);
    if (event->size().width() != event->oldSize().width()) {
        fitColumns();
    }
}

void Table::setEmptyText(const QString& text) {
    emptyText_ = text;
    viewport()->update();
}

QString Table::selectedKey() const {
    const QModelIndexList selected = selectionModel()->selectedRows();
    return selected.isEmpty() ? QString() : model_->rowAt(selected.first().row()).key;
}

void Table::selectKey(const QString& key) {
    for (int row = 0; row < model_->rowCount(); ++row) {
        if (model_->rowAt(row).key == key) {
            setCurrentIndex(model_->index(row, 0));
            return;
        }
    }
    clearSelection();
}

void Table::paintEvent(QPaintEvent* event) {
    QTreeView::paintEvent(event);
    if (model_->rows().empty()) {
        QPainter painter(viewport());
        painter.setPen(ink(Tone::Muted));
        painter.drawText(viewport()->rect().adjusted(12, 0, -12, 0), Qt::AlignCenter | Qt::TextWordWrap, emptyText_);
    }
}

} // namespace fivefold::ui
