#pragma once

#include "ui/widgets/glyph.h"

#include <QAbstractTableModel>
#include <QSet>

#include <optional>

namespace fivefold::ui {

struct TableCell {
    QString text;
    Tone tone = Tone::Plain;
    Glyph glyph = Glyph::None;
    std::optional<double> value; ///< What it sorts by, where its text would mislead: a size, a time or a count.

    bool operator==(const TableCell&) const = default;
};

struct TableRow {
    QString key; ///< Keeps the selection and the check mark on a row while the others come and go.
    std::vector<TableCell> cells;
    bool isCheckable = false;

    bool operator==(const TableRow&) const = default;
};

/// Rows of plain text.
class TableModel : public QAbstractTableModel {
    Q_OBJECT

public:
    explicit TableModel(QStringList headers, QObject* parent = nullptr);

    void setRows(std::vector<TableRow> rows);
    /// In the order in which they were given.
    [[nodiscard]] const std::vector<TableRow>& rows() const { return rows_; }
    /// By its place in the order shown.
    [[nodiscard]] const TableRow& rowAt(int row) const { return rows_.at(order_.at(row)); }
    /// The order holds for later rows too. A negative column restores the order in which they were given.
    void sortBy(int column, Qt::SortOrder order);
    /// In the order shown.
    [[nodiscard]] QStringList checkedKeys() const;
    void check(const QStringList& keys);

    [[nodiscard]] int rowCount(const QModelIndex& parent = {}) const override;
    [[nodiscard]] int columnCount(const QModelIndex& parent = {}) const override;
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    bool setData(const QModelIndex& index, const QVariant& value, int role) override;
    [[nodiscard]] QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    [[nodiscard]] Qt::ItemFlags flags(const QModelIndex& index) const override;

signals:
    void checksChanged();

private:
    QStringList headers_;
    std::vector<TableRow> rows_;
    std::vector<int> order_; ///< Indices of `rows_`.
    int sortColumn_ = -1;
    Qt::SortOrder sortOrder_ = Qt::AscendingOrder;
    QSet<QString> checked_;
};

} // namespace fivefold::ui
