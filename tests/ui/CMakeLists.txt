if(NOT FIVEFOLD_WINDOW)
    return()
endif()

fivefold_tests(ui_tests fivefold_ui Qt6::Network)
if(NOT CMAKE_UNITY_BUILD)
    target_precompile_headers(ui_tests PRIVATE <QApplication> <QComboBox> <QDialog> <QTreeView>)
endif()
# The user at the window has the same shell as the command line's tests.
target_sources(ui_tests PRIVATE ../ctl/shell.cpp ../ctl/machine.cpp ../ctl/mock_systemd.cpp)
target_compile_definitions(ui_tests PRIVATE
    FIVEFOLD_PROGRAM="$<TARGET_FILE:fivefold>" FIVEFOLDCTL="$<TARGET_FILE:fivefoldctl>"
    FIVEFOLD_TEMPLATE="${PROJECT_BINARY_DIR}/fivefold.ts" FIVEFOLD_LRELEASE="$<TARGET_FILE:Qt6::lrelease>")
add_dependencies(ui_tests fivefold fivefoldctl translation_template)
set_tests_properties(ui.drives ui.servers ui.setup ui.udisks ui.volume PROPERTIES RESOURCE_LOCK loop_devices)

add_custom_target(screenshots
    COMMAND ui_tests --screenshots ${PROJECT_SOURCE_DIR}/docs/images
    COMMENT "Taking the manual's screenshots")

add_subdirectory(bench)
