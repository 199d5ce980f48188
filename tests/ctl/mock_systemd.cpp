#include "tests/ctl/mock_systemd.h"

namespace fivefold::test {
namespace {

constexpr const char* kSystemctlScript = R"sh(
cd "$FIVEFOLD_SYSTEM_ROOT/.." || exit 1
if [ -s fail-on ] && echo "$*" | grep -qf fail-on; then echo "Refused by the test." >&2; exit 1; fi
# Its cache could name the loop device that the volume had before.
export BLKID_FILE=/dev/null
for unit; do :; done
case "$1 $unit" in
cat\ *) exit 1 ;;
is-enabled\ *) test -e "units/$unit.enabled" && echo enabled ;;
is-active\ *) test -e "units/$unit.active" && echo active ;;
enable\ *) touch "units/$unit.enabled" ;;
disable\ *) rm -f "units/$unit.enabled" ;;
start\ *.mount) mount --fstab system/etc/fstab --all && touch "units/$unit.active" ;;
stop\ *.mount)
    umount "$(findmnt --tab-file system/etc/fstab --options x-fivefold.array --noheadings --output TARGET)" &&
        rm "units/$unit.active" ;;
start\ *)
    test -e "units/$unit.active" && exit
    sh -c "exec $(sed -n 's/^ExecStart=//p' "system/etc/systemd/system/$unit.d/array.conf" | tail -n 1)" >served 2>&1 </dev/null &
    echo $! >"units/$unit.active"
    until grep -q '^Serving' served; do kill -0 $! || exit 1; sleep 0.05; done
    rm served ;;
stop\ *)
    process=$(cat "units/$unit.active")
    kill "$process"
    while test -e "/proc/$process/exe"; do sleep 0.05; done
    rm "units/$unit.active" ;;
esac
)sh";

} // namespace

MockSystemd::MockSystemd(const Shell& shell) : shell_(shell), formerPath_(qgetenv("PATH")) {
    for (const char* folder : {"bin", "units", "system/etc/systemd/system"}) {
        QDir().mkpath(shell.path(folder));
    }
    shell.writeScript("bin/systemctl", kSystemctlScript);
    shell.writeScript("bin/udevadm", "exit 0");
    QFile::link(FIVEFOLDCTL, shell.path("bin/fivefoldctl"));
    shell.write("system/etc/fstab", "# The admin's own\r\n/dev/none  /nowhere\text4 noauto 0 0");
    qputenv("PATH", shell.path("bin").toUtf8() + ":" + formerPath_);
}

MockSystemd::~MockSystemd() {
    failOn({});
    // A service unmounts what is on its volume as it stops.
    for (const QString& file : QDir(shell_.path("units")).entryList({"*.service.active"})) {
        shell_.tool("systemctl stop " + file.chopped(7));
    }
    qputenv("PATH", formerPath_);
}

void MockSystemd::failOn(const QByteArray& pattern) const {
    QFile::remove(shell_.path("fail-on"));
    shell_.write("fail-on", pattern);
}

QByteArray MockSystemd::machineState() const {
    return shell_.tool(R"(sh -c "find system units | sort; find system -type f | sort | xargs cat")").out;
}

} // namespace fivefold::test
