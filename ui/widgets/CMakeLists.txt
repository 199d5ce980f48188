fivefold_library(fivefold_widgets fivefold_language fivefold_service Qt6::Widgets Qt6::Charts Qt6::Svg)
fivefold_uses_qt(fivefold_widgets <QApplication> <QBoxLayout> <QChartView> <QLabel> <QPainter> <QPushButton> <QKeyEvent>)

file(GLOB icons CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/icons/*.svg)
qt_add_resources(fivefold_widgets icons PREFIX / BASE ${PROJECT_SOURCE_DIR}/resources FILES ${icons})
