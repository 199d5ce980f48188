# The Debian package, which `installer/bootstrap package` builds.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME fivefold)
set(CPACK_PACKAGE_CONTACT "The Fivefold project" CACHE STRING "The package's maintainer, as NAME <ADDRESS>")
set(CPACK_STRIP_FILES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION admin)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Fivefold keeps a volume on data drives and five parity drives. It survives any
four lost drives, and names a drive that silently returns wrong data.

This package has the window, the command line, the service's systemd unit, and
the codec as a static C++ library.")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA postinst prerm postrm)
list(TRANSFORM CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA PREPEND ${PROJECT_SOURCE_DIR}/installer/debian/)

# dpkg-shlibdeps finds the libraries. These are the plugins and programs that it cannot see.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "fuse3, libqt6sql6-sqlite")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "nbdkit, smartmontools")
if(FIVEFOLD_WINDOW)
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", qt6-qpa-plugins, libqt6svg6, fonts-dejavu-core")
    string(APPEND CPACK_DEBIAN_PACKAGE_RECOMMENDS ", udisks2, fonts-inter, qt6-wayland")
endif()

include(CPack)
