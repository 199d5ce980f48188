pkg_check_modules(fuse REQUIRED IMPORTED_TARGET fuse3)
pkg_check_modules(systemd REQUIRED IMPORTED_TARGET libsystemd)
fivefold_library(fivefold_service fivefold_array fivefold_history fivefold_sim Qt6::Core)
target_link_libraries(fivefold_service PRIVATE Qt6::DBus Qt6::Network PkgConfig::fuse PkgConfig::systemd)
fivefold_uses_qt(fivefold_service <QObject> <fmt/format.h> <filesystem> <future> <variant>)
# Optimising it under the sanitizers takes minutes, and its tests are quick without.
if(FIVEFOLD_SANITIZE)
    target_compile_options(fivefold_service PUBLIC -O0)
endif()

# For a setup on a machine where the package is not installed.
qt_add_resources(fivefold_service units PREFIX / BASE ${PROJECT_SOURCE_DIR}/resources
    FILES ${PROJECT_SOURCE_DIR}/resources/systemd/fivefold@.service)
