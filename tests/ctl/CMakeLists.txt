fivefold_tests(ctl_tests fivefold_service Qt6::DBus Qt6::Network)
add_dependencies(ctl_tests fivefoldctl)
target_compile_definitions(ctl_tests PRIVATE FIVEFOLDCTL="$<TARGET_FILE:fivefoldctl>")
# Two tests that look at loop devices at once would see each other come and go.
set_tests_properties(ctl.bus ctl.damaged_files ctl.drive_safety ctl.drives ctl.durability ctl.expand ctl.life
    ctl.placement ctl.setup ctl.stacks ctl.stopping ctl.volume ctl.which_drive PROPERTIES RESOURCE_LOCK loop_devices)
