#include "ui/classroom/field/field_model.h"

#include "ui/language/text.h"
#include "ui/widgets/theme.h"

#include <QSize>

namespace fivefold::ui {

void FieldModel::setTable(const FieldTable& table) {
    beginResetModel();
    table_ = table;
    endResetModel();
}

int FieldModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : table_.rowCount();
}

int FieldModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : table_.columnCount();
}

QVariant FieldModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid()) {
        return {};
    }
    const FieldCell cell = table_.cell(index.row(), index.column());
    const bool isNotable = cell.mark == FieldCell::Mark::Notable;
    switch (role) {
    case Qt::DisplayRole:
        return qt(cell.text);
    case Qt::TextAlignmentRole:
        return static_cast<int>(Qt::AlignCenter);
    case Qt::ForegroundRole:
        return ink(isNotable ? Tone::Parity : cell.mark == FieldCell::Mark::Dull ? Tone::Faint : Tone::Plain);
    case Qt::BackgroundRole:
        return isNotable ? QVariant(wash(Tone::Parity)) : QVariant();
    default:
        return {};
    }
}

QVariant FieldModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (role == Qt::TextAlignmentRole) {
        return static_cast<int>(Qt::AlignCenter);
    }
    // The grid sizes its headers itself, and measuring hundreds of labels is slow.
    if (role == Qt::SizeHintRole) {
        return QSize(0, 0);
    }
    if (role != Qt::DisplayRole) {
        return {};
    }
    return qt(orientation == Qt::Horizontal ? table_.columnLabel(section) : table_.rowLabel(section));
}

} // namespace fivefold::ui
