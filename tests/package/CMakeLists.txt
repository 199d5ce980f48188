if(FIVEFOLD_SANITIZE OR NOT FIVEFOLD_WINDOW)
    return()
endif()

# Each script works in a folder of its own, and checks the installed or the source tree with outside tools.
file(GLOB scripts CONFIGURE_DEPENDS *_test.sh)
foreach(script IN LISTS scripts)
    cmake_path(GET script STEM file)
    string(REGEX REPLACE "_test$" "" name ${file})
    add_test(NAME package.${name} COMMAND ${script} ${PROJECT_BINARY_DIR})
    set_tests_properties(package.${name} PROPERTIES LABELS package TIMEOUT 600 SKIP_RETURN_CODE 77)
endforeach()

# Never built here. It puts the consumer's sources where clang-tidy looks.
add_library(consumer_sources OBJECT EXCLUDE_FROM_ALL consumer/example.cpp consumer/promises.cpp)
target_include_directories(consumer_sources PRIVATE ${PROJECT_BINARY_DIR}/include)
set_target_properties(consumer_sources PROPERTIES UNITY_BUILD OFF)
