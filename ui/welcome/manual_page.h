#pragma once

#include <QWidget>

class QComboBox;
class QLineEdit;

namespace fivefold::ui {

class Label;
class ManualView;

/// The manual, which is built into the program, with a list of its pages and a search within one.
class ManualPage : public QWidget {
    Q_OBJECT

public:
    explicit ManualPage(QWidget* parent = nullptr);

private:
    void findNext();

    QComboBox* topics_;
    QLineEdit* search_;
    Label* notFound_;
    ManualView* view_;
};

} // namespace fivefold::ui
