fivefold_add_subfolders(.)

# The folders that are not targets of their own make one between them, since the pages of an array share much.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp *.h)
list(FILTER sources EXCLUDE REGEX "^(language|widgets|classroom|reliability)/")
add_library(fivefold_ui STATIC ${sources})
target_link_libraries(fivefold_ui PUBLIC fivefold_widgets fivefold_service fivefold_sim Qt6::DBus)
target_link_libraries(fivefold_ui PRIVATE fivefold_classroom fivefold_reliability)
fivefold_strict_warnings(fivefold_ui)
fivefold_uses_qt(fivefold_ui <QBoxLayout> <QChartView> <QComboBox> <QDialog> <QLabel> <QPainter> <QPushButton> <QTreeView>)

# The manual is built in, so that Help works wherever the program does.
file(GLOB_RECURSE manual CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*.md ${PROJECT_SOURCE_DIR}/docs/*.png)
qt_add_resources(fivefold_ui manual PREFIX /manual BASE ${PROJECT_SOURCE_DIR} FILES ${PROJECT_SOURCE_DIR}/README.md ${manual})
