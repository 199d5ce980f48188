pkg_check_modules(ISAL REQUIRED IMPORTED_TARGET libisal)
fivefold_tests(codec_tests fivefold_codec PkgConfig::ISAL)
target_compile_options(codec_tests PRIVATE $<$<CONFIG:Debug>:-O1>)

# Where the CPU has no NEON, that kernel is cross-compiled and checked under qemu.
if(FIVEFOLD_SANITIZE OR CMAKE_SYSTEM_PROCESSOR STREQUAL aarch64)
    return()
endif()
find_program(FIVEFOLD_ARM_CXX aarch64-linux-gnu-g++)
find_program(FIVEFOLD_ARM_EMULATOR qemu-aarch64)
if(NOT FIVEFOLD_ARM_CXX OR NOT FIVEFOLD_ARM_EMULATOR)
    add_test(NAME codec.neon COMMAND ${CMAKE_COMMAND} -E echo "Skipped: needs aarch64-linux-gnu-g++ and qemu-aarch64")
    set_tests_properties(codec.neon PROPERTIES LABELS codec SKIP_REGULAR_EXPRESSION Skipped)
    return()
endif()

set(neon_sources core/field/field.cpp core/codec/role.cpp core/codec/code.cpp core/codec/kernels/kernels.cpp
    core/codec/kernels/multipliers.cpp core/codec/kernels/portable.cpp core/codec/kernels/neon.cpp tests/codec/kernel_check.cpp tests/codec/neon/main.cpp)
list(TRANSFORM neon_sources PREPEND ${PROJECT_SOURCE_DIR}/)
file(GLOB neon_headers ${PROJECT_SOURCE_DIR}/core/field/*.h ${PROJECT_SOURCE_DIR}/core/codec/kernels/*.h)
add_custom_command(OUTPUT neon_check DEPENDS ${neon_sources} ${neon_headers} VERBATIM
    COMMAND ${FIVEFOLD_ARM_CXX} -std=c++23 -O2 -Wall -Wextra -static -I${PROJECT_SOURCE_DIR} ${neon_sources} -o neon_check)
add_custom_target(codec_neon_check ALL DEPENDS neon_check)
add_test(NAME codec.neon COMMAND ${FIVEFOLD_ARM_EMULATOR} ${CMAKE_CURRENT_BINARY_DIR}/neon_check)
set_tests_properties(codec.neon PROPERTIES LABELS codec TIMEOUT 600)
