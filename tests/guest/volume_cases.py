"""Serving the volume beside systemd, udev and device-mapper."""

from machine import Failure, Machine, until
from steps import UNIT, case, check_files, expect, expect_words, install_package, make_tank, serve, status, unit_property, write_files

OPEN_LUKS = "cryptsetup open --key-file /root/key /dev/pool/data secret"


def stack_lvm_and_luks(guest: Machine, loop: str) -> None:
    guest.run(f"""
        vgcreate pool {loop}
        lvcreate --yes --name data --extents 100%FREE pool
        echo password >/root/key
        cryptsetup luksFormat --batch-mode --type luks1 --pbkdf-force-iterations 1000 /dev/pool/data /root/key
        {OPEN_LUKS}""")
    write_files(guest, "/dev/mapper/secret")


def bring_stack_back(guest: Machine) -> None:
    guest.run(f"vgchange --activate y pool; {OPEN_LUKS}")
    check_files(guest, "/dev/mapper/secret")


def hold_open(guest: Machine, path: str) -> None:
    guest.run(f"systemd-run --unit=holder --service-type=exec --property=StandardInput=file:{path} sleep infinity")


@case
def partitions_appear(guest: Machine) -> None:
    make_tank(guest)
    loop = serve(guest)
    guest.run(f"printf 'label: gpt\\n,32M\\n,\\n' | sfdisk --quiet {loop}; udevadm settle")
    write_files(guest, loop + "p2")
    guest.run(f"systemctl restart {UNIT}")
    check_files(guest, serve(guest) + "p2")


@case
def large_requests_reach_the_service_whole(guest: Machine) -> None:
    make_tank(guest)
    loop = serve(guest)
    guest.run(f"udevadm settle; mkfs.ext4 -q -E lazy_itable_init=0,nodiscard {loop}; mount {loop} /mnt; sync")
    counters = f"/proc/{unit_property(guest, 'MainPID')}/io"

    def read_calls() -> int:
        """The service takes each request from FUSE with one of these."""
        return int(guest.run(f"awk '/^syscr/ {{ print $2 }}' {counters}"))

    for step in ("dd if=/dev/urandom of=/mnt/file bs=1M count=64 conv=fsync",
                 "echo 1 >/proc/sys/vm/drop_caches; cat /mnt/file >/dev/null"):
        before = read_calls()
        guest.run(step)
        # In pages, 64 MiB would be 16,384 requests. The count includes the service's reads of its members.
        if (calls := read_calls() - before) > 4096:
            raise Failure(f"The service made {calls} read calls for: {step}")
    expect("Direct I/O", guest.run(f"losetup --noheadings --output DIO {loop}").strip(), "1")


@case
def lvm_and_luks_through_a_restart(guest: Machine) -> None:
    make_tank(guest)
    stack_lvm_and_luks(guest, serve(guest))
    for path in ("/dev/mapper/secret", "/dev/pool/data", "/mnt/spare.img"):
        expect_words(guest.attempt(f"fivefoldctl spare add tank --force {path}").err, "own volume")
    expect_words(guest.attempt("echo x | fivefoldctl write tank -").err, "/dev/mapper/secret is mounted on /mnt")
    guest.run(f"systemctl restart {UNIT}")
    bring_stack_back(guest)


@case
def a_busy_stack_is_served_past_the_time_out(guest: Machine) -> None:
    make_tank(guest)
    drop_in = f"/run/systemd/system/{UNIT}.d"
    guest.run(f"mkdir {drop_in}; printf '[Service]\\nTimeoutStopSec=15\\n' >{drop_in}/short.conf; systemctl daemon-reload")
    stack_lvm_and_luks(guest, serve(guest))
    hold_open(guest, "/mnt/noise")
    guest.run(f"systemctl stop --no-block {UNIT}; sleep 25")
    expect_words(unit_property(guest, "StatusText"), "(sleep) is using /mnt")
    guest.run("dd if=/dev/zero of=/mnt/late count=1 conv=fsync; systemctl stop holder")
    until("the service end", lambda: unit_property(guest, "ActiveState") != "deactivating")
    expect("The unit's result", unit_property(guest, "Result"), "success")
    guest.run(f"rm -r {drop_in}; systemctl daemon-reload")
    serve(guest)
    bring_stack_back(guest)
    guest.run("test -s /mnt/late")


@case
def lvm_and_luks_through_a_kill(guest: Machine) -> None:
    make_tank(guest)
    stack_lvm_and_luks(guest, serve(guest))
    for is_busy in (False, True):
        if is_busy:
            hold_open(guest, "/mnt/noise")
        killed = unit_property(guest, "MainPID")
        guest.run(f"sync; kill -KILL {killed}")
        until("a new service", lambda: unit_property(guest, "MainPID") not in (killed, "0"))
        until("its start", lambda: unit_property(guest, "ActiveState") == "active")
        if is_busy:
            guest.run("systemctl stop holder")
            until("the old mapping go", lambda: not guest.holds("dmsetup info secret"))
        bring_stack_back(guest)


@case
def suspend_during_synchronous_writes(guest: Machine) -> None:
    make_tank(guest)
    write_files(guest, serve(guest))
    until("the delay lock", lambda: "Fivefold" in guest.run("systemd-inhibit --list"))
    # In this mode the kernel freezes every task, as for a real sleep, and wakes by itself.
    guest.run("""
        echo freezer >/sys/power/pm_test
        systemd-run --unit=writer sh -c 'while dd if=/dev/zero of=/mnt/busy bs=4k count=5 oflag=dsync conv=notrunc; do date +%N >/run/round; done'""")
    until("the writes", lambda: guest.holds("test -s /mnt/busy"))

    def count(outcome: str) -> int:
        return int(guest.run(f"cat /sys/power/suspend_stats/{outcome}"))

    for _ in range(2):
        good, bad = count("success"), count("fail")
        until("logind take the order", lambda: guest.holds("systemctl suspend"))
        until("the end of the sleep", lambda: count("success") + count("fail") > good + bad)
        expect("The count of failed sleeps", count("fail"), bad)
        guest.run("rm -f /run/round")
        until("the writer go on", lambda: guest.holds("test -e /run/round"))
    guest.run("systemctl stop writer")
    expect("The array's state", status(guest)["state"], "healthy")


@case
def removing_the_package_while_mounted(guest: Machine) -> None:
    make_tank(guest)
    guest.run(f"systemctl enable {UNIT}")
    write_files(guest, serve(guest))
    expect_words(guest.run("dpkg --remove fivefold fivefold-server 2>&1"), f"{UNIT} still runs", "tank.volume is still served")
    expect("The unit's load state", unit_property(guest, "LoadState"), "loaded")
    expect("Its time to stop", unit_property(guest, "TimeoutStopUSec"), "5min")
    guest.run(f"systemctl stop {UNIT}")
    expect("What is left of the unit", guest.run("find /etc/systemd /run/systemd/system -name '*fivefold*'"), "")
    install_package(guest)
    expect("The unit's state at boot", guest.run(f"systemctl is-enabled {UNIT}"), "enabled")
    check_files(guest, serve(guest))
