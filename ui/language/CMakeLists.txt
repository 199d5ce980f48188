fivefold_library(fivefold_language fivefold_text Qt6::Core)
fivefold_uses_qt(fivefold_language)

file(GLOB catalogues CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/translations/*.ts)
foreach(catalogue IN LISTS catalogues)
    cmake_path(GET catalogue STEM name)
    set(qm ${CMAKE_CURRENT_BINARY_DIR}/${name}.qm)
    add_custom_command(OUTPUT ${qm} DEPENDS ${catalogue} COMMAND Qt6::lrelease -silent ${catalogue} -qm ${qm} VERBATIM)
    list(APPEND compiled ${qm})
endforeach()
qt_add_resources(fivefold_language translations PREFIX /translations BASE ${CMAKE_CURRENT_BINARY_DIR} FILES ${compiled})

# translation_template lists all the text in fivefold.ts, in the build folder. lupdate also updates the catalogues.
set(template ${PROJECT_BINARY_DIR}/fivefold.ts)
set(script ${CMAKE_CURRENT_SOURCE_DIR}/extract.cmake)
set(extract ${CMAKE_COMMAND} -DLUPDATE=$<TARGET_FILE:Qt6::lupdate> -DSOURCE=${PROJECT_SOURCE_DIR})
file(GLOB_RECURSE texts ${PROJECT_SOURCE_DIR}/core/* ${PROJECT_SOURCE_DIR}/ui/* ${PROJECT_SOURCE_DIR}/app/window/*
    ${PROJECT_SOURCE_DIR}/resources/lessons/*)
list(FILTER texts INCLUDE REGEX "\\.(cpp|h|json|cmake)$")
add_custom_command(OUTPUT ${template} DEPENDS ${texts} VERBATIM
    COMMAND ${CMAKE_COMMAND} -E rm -f ${template}
    COMMAND ${extract} -DCATALOGUES=${template} -P ${script})
add_custom_target(translation_template DEPENDS ${template})
add_custom_target(lupdate COMMAND ${extract} "-DCATALOGUES=${catalogues}" -P ${script} DEPENDS ${template} VERBATIM)
