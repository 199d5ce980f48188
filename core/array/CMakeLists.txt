pkg_check_modules(xxhash REQUIRED IMPORTED_TARGET libxxhash)
pkg_check_modules(zlib REQUIRED IMPORTED_TARGET zlib)
fivefold_library(fivefold_array fivefold_device PkgConfig::xxhash PkgConfig::zlib)
