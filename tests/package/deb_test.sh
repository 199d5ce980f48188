#!/usr/bin/env bash
# shellcheck source=tests/package/installed.sh
. "$(dirname "$0")/installed.sh"

needs dpkg dpkg-deb dpkg-shlibdeps file
cpack --config "$build/CPackConfig.cmake" -B deb
server=$(echo deb/fivefold-server_*.deb)
window=$(echo deb/fivefold_*.deb)
version=$(dpkg-deb --field "$server" Version)

# expect_depends DEB PACKAGE...
expect_depends() {
    local depends package
    depends=" $(dpkg-deb --field "$1" Depends),"
    for package in "${@:2}"; do
        [[ $depends == *" $package"[,\ ]* ]] || fail "$1 does not depend on $package:$depends"
    done
}
expect_depends "$server" libqt6sql6-sqlite libfuse3-3 fuse3 libnbd0 libmount1 libsystemd0
expect_depends "$window" "fivefold-server (= $version)" libqt6charts6 qt6-qpa-plugins
expect "What the server's package wants for a screen" "" "$(dpkg-deb --field "$server" Depends Recommends |
    grep -oE 'libqt6(gui|widgets|charts|svg|opengl)|qt6-(qpa|wayland)|libx11|libgl|fonts-' || true)"

dpkg-deb --raw-extract "$server" server
dpkg-deb --raw-extract "$window" window
for script in postinst prerm postrm; do
    [ -x "server/DEBIAN/$script" ] || fail "The server's package lacks its $script."
    [ ! -e "window/DEBIAN/$script" ] || fail "Removing the window would run $script."
done
for file in server/usr/{lib/systemd/system/fivefold@.service,share/man/man1/fivefoldctl.1.gz,include/fivefold/word.h} \
    server/usr/share/{bash-completion/completions/fivefoldctl,doc/fivefold/docs/servers.md} \
    window/usr/{bin/fivefold,share/applications/fivefold.desktop,share/man/man1/fivefold.1.gz}; do
    [ -s "$file" ] || fail "The package lacks $file."
done
for file in server/usr/{lib/udev/rules.d/63-fivefold.rules,share/polkit-1/actions/org.fivefold.policy}; do
    grep -q '[">]/usr/bin/fivefoldctl' "$file" || fail "$file does not name /usr/bin/fivefoldctl."
done
server/usr/bin/fivefoldctl demo
expect "The start of the demo's volume" P6 "$(server/usr/bin/fivefoldctl read demo - --length 2)"

# The upgrade is tried in a folder with a database of its own. The scripts are left out, since they act on the machine.
rm server/DEBIAN/{postinst,prerm,postrm}
mkdir -p released/DEBIAN
cp -a server/usr window/usr released
printf 'Package: fivefold\nVersion: 0.1.0\nArchitecture: all\nMaintainer: Nobody\nDescription: One package\n' \
    >released/DEBIAN/control
for tree in released server window; do
    dpkg-deb --build -Znone --root-owner-group $tree $tree.deb >/dev/null
done
in_root() {
    PATH=$PATH:/usr/sbin:/sbin dpkg --root="$scratch/root" --log=/dev/null --force-not-root --force-depends \
        --force-unsafe-io "$@" >dpkg.log 2>&1 || fail "dpkg $*: $(cat dpkg.log)"
}
# Either package may come first.
for order in "window.deb server.deb" "--auto-deconfigure server.deb window.deb"; do
    rm -rf root
    mkdir -p root/var/lib/dpkg
    in_root --install released.deb
    read -ra words <<<"$order"
    in_root --install "${words[@]}"
    expect "What is installed after $order" "fivefold $version installed,fivefold-server $version installed," \
        "$(dpkg-query --admindir=root/var/lib/dpkg --show --showformat '${Package} ${Version} ${db:Status-Status},')"
    [ -x root/usr/bin/fivefold ] || fail "The upgrade lost the window."
    in_root --purge fivefold
    expect "What differs from the server's package without the window" "" "$(diff -r server/usr root/usr)"
done
