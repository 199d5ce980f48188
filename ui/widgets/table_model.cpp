#include "ui/widgets/table_model.h"

#include "ui/widgets/label.h"
#include "ui/widgets/row_order.h"

namespace fivefold::ui {

TableModel::TableModel(QStringList headers, QObject* parent)
    : QAbstractTableModel(parent), headers_(std::move(headers)) {}

void TableModel::setRows(std::vector<TableRow> rows) {
    if (rows == rows_) {
        return;
    }
    // Not a reset, which would lose the reader's place.
    const int before = rowCount();
    const auto after = static_cast<int>(rows.size());
    if (after > before) {
        beginInsertRows({}, before, after - 1);
        for (int added = before; added < after; ++added) {
            rows_.push_back(rows[added]);
            order_.push_back(added);
        }
        endInsertRows();
    } else if (after < before) {
        beginRemoveRows({}, after, before - 1);
        order_.resize(after);
        endRemoveRows();
    }
    rows_ = std::move(rows);
    order_ = rowOrderOf(rows_, sortColumn_, sortOrder_);
    if (after > 0) {
        emit dataChanged(index(0, 0), index(after - 1, columnCount() - 1));
    }
    // A row that leaves loses its check mark, since another drive may later appear under its key.
    const QStringList kept = checkedKeys();
    checked_ = {kept.begin(), kept.end()};
}

void TableModel::sortBy(int column, Qt::SortOrder order) {
    const QStringList checkedBefore = checkedKeys();
    sortColumn_ = column;
    sortOrder_ = order;
    order_ = rowOrderOf(rows_, column, order);
    if (!rows_.empty()) {
        emit dataChanged(index(0, 0), index(rowCount() - 1, columnCount() - 1));
    }
    if (checkedKeys() != checkedBefore) {
        emit checksChanged();
    }
}

QStringList TableModel::checkedKeys() const {
    QStringList keys;
    for (const int given : order_) {
        if (const TableRow& row = rows_[given]; row.isCheckable && checked_.contains(row.key)) {
            keys << row.key;
        }
    }
    return keys;
}

void TableModel::check(const QStringList& keys) {
    for (int row = 0; row < rowCount(); ++row) {
        if (keys.contains(rowAt(row).key)) {
            setData(index(row, 0), Qt::Checked, Qt::CheckStateRole);
        }
    }
}

int TableModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(order_.size());
}

int TableModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(headers_.size());
}

QVariant TableModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid()) {
        return {};
    }
    const TableRow& row = rowAt(index.row());
    const TableCell& cell = row.cells.at(index.column());
    switch (role) {
    case Qt::DisplayRole:
        return QString(cell.text).replace('\n', ' ');
    case Qt::ToolTipRole:
        return plainToolTip(cell.text);
    case Qt::ForegroundRole:
        return QBrush(ink(cell.tone));
    case Qt::DecorationRole:
        return cell.glyph == Glyph::None ? QVariant() : glyphIcon(cell.glyph, cell.tone);
    case Qt::CheckStateRole:
        if (row.isCheckable && index.column() == 0) {
            return static_cast<int>(checked_.contains(row.key) ? Qt::Checked : Qt::Unchecked);
        }
        return {};
    default:
        return {};
    }
}

bool TableModel::setData(const QModelIndex& index, const QVariant& value, int role) {
    if (role != Qt::CheckStateRole || !flags(index).testFlag(Qt::ItemIsUserCheckable)) {
        return false;
    }
    if (value.toInt() == Qt::Checked) {
        checked_.insert(rowAt(index.row()).key);
    } else {
        checked_.remove(rowAt(index.row()).key);
    }
    emit dataChanged(index, index);
    emit checksChanged();
    return true;
}

QVariant TableModel::headerData(int section, Qt::Orientation orientation, int role) const {
    return orientation == Qt::Horizontal && role == Qt::DisplayRole ? headers_.value(section) : QVariant();
}

Qt::ItemFlags TableModel::flags(const QModelIndex& index) const {
    const bool isCheckable = index.isValid() && index.column() == 0 && rowAt(index.row()).isCheckable;
    return QAbstractTableModel::flags(index).setFlag(Qt::ItemIsUserCheckable, isCheckable);
}

} // namespace fivefold::ui
