# How every target of the project is declared: a folder is a target, and its files are its sources.

if(FIVEFOLD_SANITIZE)
    add_compile_options(-fsanitize=${FIVEFOLD_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${FIVEFOLD_SANITIZE})
endif()

find_program(FIVEFOLD_MOLD mold)
if(FIVEFOLD_MOLD AND NOT CMAKE_CROSSCOMPILING)
    add_link_options(-fuse-ld=mold)
endif()

# Qt 6.4's moc cannot parse <concepts>, and needs nothing from the standard library, so it is not told where that is.
list(FILTER CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES EXCLUDE REGEX "/c\\+\\+/")

# Adds each subfolder of `parent` that has a CMakeLists.txt.
function(fivefold_add_subfolders parent)
    file(GLOB lists CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/${parent}/*/CMakeLists.txt)
    foreach(list IN LISTS lists)
        cmake_path(GET list PARENT_PATH folder)
        add_subdirectory(${folder})
    endforeach()
endfunction()

function(fivefold_strict_warnings target)
    target_compile_options(${target} PRIVATE
        -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wold-style-cast -Wnon-virtual-dtor
        -Woverloaded-virtual -Wimplicit-fallthrough -Wformat=2
        # Another project may use a newer compiler, whose new warnings must not stop its build.
        $<$<BOOL:${PROJECT_IS_TOP_LEVEL}>:-Werror>
        # Designated initializers are how we leave a field at its default.
        -Wno-missing-field-initializers
        # clang 19 raises this inside g++ 12's std::stable_sort.
        $<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>
        # In a unity build, g++ takes each source for a header.
        $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>
        # g++ 12 raises these inside std::string and std::vector at -O2 (GCC bugs 105329 and 107852).
        $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-stringop-overflow -Wno-array-bounds -Wno-maybe-uninitialized>)
endfunction()

# Turns on moc. Outside unity builds, which parse them once anyway, it also precompiles the Qt headers given.
function(fivefold_uses_qt target)
    set_target_properties(${target} PROPERTIES AUTOMOC ON AUTORCC ON)
    target_compile_definitions(${target} PRIVATE QT_DISABLE_DEPRECATED_BEFORE=0x060400)
    if(ARGN AND NOT CMAKE_UNITY_BUILD)
        target_precompile_headers(${target} PRIVATE ${ARGN} <expected> <span>)
    endif()
endfunction()

# A static library of every source under the current folder. Arguments are its public dependencies.
function(fivefold_library target)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
    add_library(${target} STATIC ${sources})
    target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
    target_link_libraries(${target} PUBLIC ${ARGN})
    fivefold_strict_warnings(${target})
endfunction()

# A test program of every source in the current folder; each *_test.cpp is one CTest test, named folder.file.
function(fivefold_tests target)
    file(GLOB sources CONFIGURE_DEPENDS *.cpp *.h)
    add_executable(${target} ${sources})
    target_link_libraries(${target} PRIVATE fivefold_test_support ${ARGN})
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wno-missing-field-initializers)
    set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/tests/bin)
    fivefold_uses_qt(${target} <QTest>)

    # Under TSan, the exhaustive tests take ten minutes on a busy machine.
    set(timeout 600)
    if(FIVEFOLD_SANITIZE STREQUAL thread)
        set(timeout 1800)
    endif()

    cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
    list(FILTER sources INCLUDE REGEX "_test\\.cpp$")
    foreach(source IN LISTS sources)
        cmake_path(GET source STEM file)
        string(REGEX REPLACE "_test$" "" name ${file})
        add_test(NAME ${folder}.${name} COMMAND ${target} ${name} -nocrashhandler)
        set_tests_properties(${folder}.${name} PROPERTIES
            LABELS ${folder} TIMEOUT ${timeout} ENVIRONMENT QT_QPA_PLATFORM=offscreen)
    endforeach()
endfunction()
