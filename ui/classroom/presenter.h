#pragma once

#include <QWidget>

#include <functional>

namespace fivefold::ui {

/// A full-screen window that borrows a widget from its parent's layout, shows it in large type, and gives it back
/// when it closes. It deletes itself then.
class Presenter : public QWidget {
    Q_OBJECT

public:
    explicit Presenter(QWidget* content);

signals:
    void ended();

protected:
    void closeEvent(QCloseEvent* event) override;

private:
    QWidget* content_;
};

/// Makes F5 present the scrolling contents of a view on this page, whenever `viewInFront` gives one.
void presentOnF5(QWidget* page, const std::function<QWidget*()>& viewInFront);

} // namespace fivefold::ui
