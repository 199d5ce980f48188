# What `cmake --install` puts in place.
include(GNUInstallDirs)

set(manual ${PROJECT_BINARY_DIR}/manual)
set(share ${CMAKE_INSTALL_DATADIR})

install(TARGETS fivefoldctl)
install(FILES ${manual}/fivefoldctl.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${manual}/fivefoldctl.bash DESTINATION ${share}/bash-completion/completions RENAME fivefoldctl)
# Debian's zsh looks for packages' completions in a folder of their own, and elsewhere only under /usr/local.
install(CODE "set(zsh site-functions)
    if(CMAKE_INSTALL_PREFIX STREQUAL /usr AND EXISTS /etc/debian_version)
        set(zsh vendor-completions)
    endif()")
install(FILES ${manual}/fivefoldctl.zsh DESTINATION "${share}/zsh/\${zsh}" RENAME _fivefoldctl)
install(FILES resources/systemd/fivefold@.service DESTINATION lib/systemd/system)
install(FILES README.md DESTINATION ${share}/doc/fivefold)
install(DIRECTORY docs DESTINATION ${share}/doc/fivefold)

if(FIVEFOLD_WINDOW)
    set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME window)
    install(TARGETS fivefold)
    install(FILES ${manual}/fivefold.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    install(FILES ${manual}/fivefoldctl.bash DESTINATION ${share}/bash-completion/completions RENAME fivefold)
    install(FILES resources/desktop/fivefold.desktop DESTINATION ${share}/applications)
    install(FILES resources/desktop/fivefold.metainfo.xml DESTINATION ${share}/metainfo)
    install(FILES resources/icons/fivefold.svg DESTINATION ${share}/icons/hicolor/scalable/apps)
    set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME server)
endif()
