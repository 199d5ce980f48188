#!/usr/bin/env bash
# shellcheck source=tests/package/installed.sh
. "$(dirname "$0")/installed.sh"

needs dpkg-deb dpkg-shlibdeps file
cpack --config "$build/CPackConfig.cmake" -B deb
depends=" $(dpkg-deb --field deb/fivefold_*.deb Depends),"
for package in libqt6charts6 libqt6sql6-sqlite qt6-qpa-plugins libfuse3-3 fuse3 libnbd0 libmount1 libsystemd0; do
    [[ $depends == *" $package"[,\ ]* ]] || fail "The package does not depend on $package:$depends"
done

dpkg-deb --control deb/fivefold_*.deb control
for script in postinst prerm postrm; do
    [ -x "control/$script" ] || fail "The package lacks its $script."
done

dpkg-deb --extract deb/fivefold_*.deb root
for file in bin/fivefold lib/systemd/system/fivefold@.service share/man/man1/fivefoldctl.1.gz \
    share/applications/fivefold.desktop share/bash-completion/completions/fivefoldctl include/fivefold/word.h; do
    [ -s "root/usr/$file" ] || fail "The package lacks /usr/$file."
done
root/usr/bin/fivefoldctl demo
expect "The start of the demo's volume" P6 "$(root/usr/bin/fivefoldctl read demo - --length 2)"
