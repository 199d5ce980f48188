# The codec as other projects get it, installed or as a subproject: the target Fivefold::codec.

# These headers are a promise, and may include only each other. They are offered as <fivefold/NAME.h>, so that this
# tree's layout is no part of it.
foreach(name block_decoder role word)
    set(source ${PROJECT_SOURCE_DIR}/core/codec/${name}.h)
    set(header ${PROJECT_BINARY_DIR}/include/fivefold/${name}.h)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
    file(READ ${source} text)
    string(REPLACE "include \"core/codec/" "include \"fivefold/" text "${text}")
    file(CONFIGURE OUTPUT ${header} CONTENT "@text@" @ONLY)
    list(APPEND public_headers ${header})
endforeach()

add_library(fivefold_public_codec INTERFACE)
target_include_directories(fivefold_public_codec INTERFACE ${PROJECT_BINARY_DIR}/include)
target_compile_features(fivefold_public_codec INTERFACE cxx_std_20)
target_link_libraries(fivefold_public_codec INTERFACE $<LINK_ONLY:fivefold_codec>)
add_library(Fivefold::codec ALIAS fivefold_public_codec)

# A project that builds the codec into its own programs does not want it installed beside them.
if(FIVEFOLD_CODEC_ONLY AND NOT PROJECT_IS_TOP_LEVEL)
    return()
endif()

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
install(FILES ${public_headers} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/fivefold)

set(config ${CMAKE_INSTALL_LIBDIR}/cmake/Fivefold)
set_target_properties(fivefold_codec PROPERTIES EXPORT_NAME codec INTERFACE_COMPILE_FEATURES cxx_std_20)
set_target_properties(fivefold_field PROPERTIES EXPORT_NAME codec_internals)
set_target_properties(fivefold_text PROPERTIES EXPORT_NAME codec_text)
install(TARGETS fivefold_codec fivefold_field fivefold_text EXPORT Fivefold
    INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT Fivefold NAMESPACE Fivefold:: FILE FivefoldConfig.cmake DESTINATION ${config})
write_basic_package_version_file(FivefoldConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/FivefoldConfigVersion.cmake DESTINATION ${config})
