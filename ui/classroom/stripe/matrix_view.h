#pragma once

#include "core/sim/classroom/stripe_lab.h"

#include <QWidget>

namespace fivefold::ui {

/// H, with each check's syndrome before its row, and the columns that the decoder is looking at marked.
class MatrixView : public QWidget {
    Q_OBJECT

public:
    explicit MatrixView(QWidget* parent = nullptr);

    /// With an empty syndrome, only H is shown.
    void display(const Stripe& stripe, const std::vector<Symbol>& syndrome, const MemberSet& marked, Notation notation);

    [[nodiscard]] QSize minimumSizeHint() const override;

    /// The check that was last clicked or steered to.
    [[nodiscard]] int chosenRow() const { return chosenRow_; }

signals:
    void rowChosen();

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void changeEvent(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    struct Column {
        QString name;
        bool isData = false;
        bool isLost = false;
        bool isMarked = false;
        QStringList entries{};
        QList<bool> isZero{};
    };

    /// Counts characters, since laying out every entry at every zoom would take tens of milliseconds.
    struct Metrics {
        explicit Metrics(double zoom);
        [[nodiscard]] int widthOf(const Column& column) const;

        double scale;
        double digit;
        double letter;
    };

    [[nodiscard]] QSize sizeAt(double scale) const;
    static void paintColumn(QPainter& painter, const Column& column, const QRectF& area, double scale);

    void fitHeight();
    void chooseRow(int row);

    int chosenRow_ = 0;
    double rowHeight_ = 1; ///< As last painted.
    Column syndrome_;
    QList<Column> columns_;
};

} // namespace fivefold::ui
