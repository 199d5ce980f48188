# Not part of the default build: `installer/bootstrap bench` builds and runs them all.
# To compare with another ISA-L than the system's, put its prefix in CMAKE_PREFIX_PATH.
if(FIVEFOLD_SANITIZE OR NOT FIVEFOLD_WINDOW)
    return()
endif()
pkg_check_modules(ISAL REQUIRED IMPORTED_TARGET libisal)
pkg_check_modules(fuse3 REQUIRED IMPORTED_TARGET fuse3)

add_executable(codec_bench EXCLUDE_FROM_ALL codec_bench.cpp)
target_link_libraries(codec_bench PRIVATE fivefold_codec PkgConfig::ISAL gf_complete fmt::fmt)
target_compile_definitions(codec_bench PRIVATE FIVEFOLD_ISAL="${ISAL_VERSION}")
# Newer ISA-L frowns on naming its AVX2 code, which is the only way to race it on a CPU that has more.
target_compile_options(codec_bench PRIVATE -Wno-deprecated-declarations)

add_executable(pass_through EXCLUDE_FROM_ALL pass_through.cpp)
target_link_libraries(pass_through PRIVATE PkgConfig::fuse3)
add_executable(model_disks EXCLUDE_FROM_ALL disks/model_disks.cpp)
target_link_libraries(model_disks PRIVATE PkgConfig::fuse3)
set_target_properties(codec_bench pass_through model_disks PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/tests/bin)

add_custom_target(bench USES_TERMINAL
    COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/disks/rig.py ${CMAKE_BINARY_DIR}
    COMMAND codec_bench
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/program_bench ${CMAKE_BINARY_DIR}
    COMMAND window_bench
    DEPENDS fivefold fivefoldctl pass_through model_disks)
