#pragma once

#include <QWidget>

namespace fivefold::ui {

/// The start page, which offers the demo, a new array and the classroom.
class WelcomePage : public QWidget {
    Q_OBJECT

public:
    explicit WelcomePage(QWidget* parent = nullptr);

signals:
    void demoWanted();
    void newArrayWanted();
    void classroomWanted();
};

} // namespace fivefold::ui
