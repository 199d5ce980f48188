# Runs LUPDATE on the tree at SOURCE, and updates each .ts file in CATALOGUES.
cmake_minimum_required(VERSION 3.25)

# lupdate cannot read JSON, so the lessons' text is written out as C++ for it.
set(lesson_source ${CMAKE_CURRENT_BINARY_DIR}/lesson_text.cpp)
file(WRITE ${lesson_source} "")

function(add_lesson_text json)
    string(JSON text GET "${json}" ${ARGN})
    string(REGEX REPLACE "([\\\"])" "\\\\\\1" text "${text}")
    string(REPLACE "\n" "\\n" text "${text}")
    file(APPEND ${lesson_source} "QT_TRANSLATE_NOOP(\"lessons\", \"${text}\");\n")
endfunction()

file(GLOB lessons ${SOURCE}/resources/lessons/*.json)
foreach(lesson IN LISTS lessons)
    file(READ ${lesson} json)
    add_lesson_text("${json}" title)
    string(JSON count LENGTH "${json}" parts)
    math(EXPR last "${count} - 1")
    foreach(part RANGE ${last})
        foreach(key text task done)
            add_lesson_text("${json}" parts ${part} ${key})
        endforeach()
    endforeach()
endforeach()

foreach(catalogue IN LISTS CATALOGUES)
    # The sources are in English, which lacks only its plurals.
    set(options "")
    if(catalogue MATCHES "_en\\.ts$")
        set(options -pluralonly)
    endif()
    execute_process(ERROR_VARIABLE complaints COMMAND_ERROR_IS_FATAL ANY
        COMMAND ${LUPDATE} -silent -locations none -no-obsolete ${options} -extensions cpp,h -I ${SOURCE}
            -tr-function-alias tr+=trn,Q_DECLARE_TR_FUNCTIONS+=FIVEFOLD_TR_CONTEXT
            ${SOURCE}/core ${SOURCE}/ui ${SOURCE}/app/window ${lesson_source} -ts ${catalogue})
    # A complaint means text that is filed under the wrong context, and so would never be translated.
    if(complaints)
        message(FATAL_ERROR "${complaints}")
    endif()
endforeach()
