pkg_check_modules(device_libraries REQUIRED IMPORTED_TARGET blkid libudev libnbd mount)
fivefold_library(fivefold_device fivefold_codec fivefold_text fmt::fmt Threads::Threads PkgConfig::device_libraries)
