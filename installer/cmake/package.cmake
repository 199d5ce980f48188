# The two Debian packages, which `installer/bootstrap package` builds: fivefold-server needs no GUI library, and
# fivefold adds the window.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME fivefold)
set(CPACK_PACKAGE_CONTACT "The Fivefold project" CACHE STRING "The packages' maintainer, as NAME <ADDRESS>")
set(CPACK_STRIP_FILES ON)

set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION admin)
# dpkg-shlibdeps finds the libraries. The lists below have the plugins and programs that it cannot see.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(about "Fivefold keeps a volume on data drives and five parity drives. It survives any
four lost drives, and names a drive that silently returns wrong data.")

set(CPACK_DEBIAN_SERVER_PACKAGE_NAME fivefold-server)
set(CPACK_DEBIAN_SERVER_DESCRIPTION "${about}

This package has the command line, the service's systemd unit, the manual, and
the codec as a static C++ library. A window elsewhere can reach it through ssh.")
set(CPACK_DEBIAN_SERVER_PACKAGE_DEPENDS "fuse3, libqt6sql6-sqlite")
set(CPACK_DEBIAN_SERVER_PACKAGE_RECOMMENDS
    "nbdkit, smartmontools, ca-certificates, e2fsprogs, xfsprogs, btrfs-progs, cryptsetup-bin")
set(CPACK_DEBIAN_SERVER_PACKAGE_SUGGESTS "default-mta | mail-transport-agent, openssh-server")
# Before 0.2.0, these files were in fivefold.
set(CPACK_DEBIAN_SERVER_PACKAGE_BREAKS "fivefold (<< 0.2.0)")
set(CPACK_DEBIAN_SERVER_PACKAGE_REPLACES "fivefold (<< 0.2.0)")
set(CPACK_DEBIAN_SERVER_PACKAGE_CONTROL_EXTRA postinst prerm postrm)
list(TRANSFORM CPACK_DEBIAN_SERVER_PACKAGE_CONTROL_EXTRA PREPEND ${PROJECT_SOURCE_DIR}/installer/debian/)

set(CPACK_DEBIAN_WINDOW_PACKAGE_NAME fivefold)
set(CPACK_DEBIAN_WINDOW_DESCRIPTION "${about}

This package has the window, for arrays on this computer and on servers.")
set(CPACK_DEBIAN_WINDOW_PACKAGE_DEPENDS
    "fivefold-server (= ${PROJECT_VERSION}), qt6-qpa-plugins, libqt6svg6, fonts-dejavu-core")
set(CPACK_DEBIAN_WINDOW_PACKAGE_RECOMMENDS "udisks2, pkexec, openssh-client, fonts-inter, qt6-wayland")

include(CPack)
