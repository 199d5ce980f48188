pkg_check_modules(xxhash REQUIRED IMPORTED_TARGET libxxhash)
fivefold_library(fivefold_sim fivefold_codec fmt::fmt)
target_link_libraries(fivefold_sim PRIVATE PkgConfig::xxhash)
target_compile_options(fivefold_sim PRIVATE $<$<CONFIG:Debug>:-O1>)
