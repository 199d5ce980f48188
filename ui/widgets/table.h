#pragma once

#include "ui/widgets/table_model.h"

#include <QTreeView>

#include <functional>
#include <vector>

namespace fivefold::ui {

/// Shows a TableModel of its own, of two columns or more. Columns fit their contents, and the last takes the rest.
/// A click on a heading sorts up, then down, then not at all. The context menu does the same for the keyboard.
class Table : public QTreeView {
    Q_OBJECT

public:
    /// `name` is the object name; `title` is for screen readers.
    Table(const char* name, const QString& title, const QStringList& headers, QWidget* parent = nullptr);

    void setRows(std::vector<TableRow> rows);
    void appendRows(const std::vector<TableRow>& rows);
    [[nodiscard]] bool isSorted() const;
    void setEmptyText(const QString& text);
    [[nodiscard]] TableModel* tableModel() const { return model_; }

    /// Empty where no row is selected.
    [[nodiscard]] QString selectedKey() const;
    void selectKey(const QString& key);

    [[nodiscard]] QSize sizeHint() const override { return {260, 76}; }
    [[nodiscard]] QSize minimumSizeHint() const override { return {160, 76}; }

signals:
    void selectedKeyChanged();
    void sortChanged();
    /// The reader has scrolled to the last rows. Not the model's fetchMore(), which a tree view calls at every layout.
    void endReached();

protected:
    void paintEvent(QPaintEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;
    void showEvent(QShowEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void fitColumns();
    void applySort(int column, Qt::SortOrder order);
    /// Keeps the selection on its row through a change of the rows.
    void keepingSelection(const std::function<void()>& change);

    TableModel* model_;
    QString emptyText_;
};

} // namespace fivefold::ui
