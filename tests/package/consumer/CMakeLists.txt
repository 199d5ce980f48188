# A project of its own, which sees only what is installed, or what it fetches from FIVEFOLD_URL.
cmake_minimum_required(VERSION 3.25)
project(Consumer CXX)

if(FIVEFOLD_URL)
    include(FetchContent)
    FetchContent_Declare(Fivefold GIT_REPOSITORY ${FIVEFOLD_URL} GIT_TAG main)
    FetchContent_MakeAvailable(Fivefold)
else()
    find_package(Fivefold 0.1 REQUIRED)
endif()

foreach(program example promises)
    add_executable(${program} ${program}.cpp)
    target_link_libraries(${program} PRIVATE Fivefold::codec)
endforeach()
