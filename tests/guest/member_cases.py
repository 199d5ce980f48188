"""Members beside other programs, and drives as the kernel shows them."""

import json

from machine import Machine, until
from steps import UNIT, await_state, case, check_files, expect, expect_words, make_tank, paths, serve, status, unit_property, write_files


def scsi_debug_drive(guest: Machine, options: str) -> str:
    guest.run(f"modprobe scsi_debug dev_size_mb=128 {options}; udevadm settle")
    listing = "ls /sys/bus/pseudo/drivers/scsi_debug/adapter0/host*/target*/*/block"
    return "/dev/" + until("the drive", lambda: guest.attempt(listing).out.strip())


@case
def md_holds_a_member(guest: Machine) -> None:
    disks = make_tank(guest)
    # An inactive array, as udev leaves one. With no superblock, md writes nothing to the disk.
    guest.run(f"""
        modprobe md_mod
        echo md0 >/sys/module/md_mod/parameters/new_array
        echo none >/sys/block/md0/md/metadata_version
        cat /sys/class/block/$(basename $(readlink -f {disks[2].path}))/dev >/sys/block/md0/md/new_dev""")
    serve(guest)
    expect("The array's state", status(guest)["state"], "degraded")
    expect_words(guest.attempt("fivefoldctl status tank").out, "md0")
    guest.run("echo clear >/sys/block/md0/md/array_state")
    await_state(guest, "healthy")


@case
def device_mapper_is_a_second_path(guest: Machine) -> None:
    disks = make_tank(guest)
    guest.run("head -c 1M /dev/urandom >/root/data; fivefoldctl write tank /root/data")
    guest.run(f"""
        modprobe --all dm-multipath dm-round-robin
        sectors=$(blockdev --getsz {disks[0].path})
        dmsetup create many --table "0 $sectors multipath 0 0 1 1 round-robin 0 1 1 {disks[0].path} 1"
        dmsetup create plain --table "0 $sectors linear {disks[1].path} 0"
        udevadm settle""")
    expect("The array's state", status(guest)["state"], "healthy")
    guest.run("fivefoldctl read tank - --length 1M | cmp - /root/data; udevadm settle; dmsetup remove --retry many plain")


@case
def list_without_the_right_to_read_drives(guest: Machine) -> None:
    make_tank(guest)
    said = guest.attempt("HOME=/tmp/nobody setpriv --reuid=65534 --regid=65534 --clear-groups fivefoldctl list").text
    expect_words(said, "sudo")


@case
def an_empty_floppy_drive_is_passed_over(guest: Machine) -> None:
    guest.run("modprobe floppy; udevadm settle; test -b /dev/fd0")
    created = guest.attempt(f"fivefoldctl create tank {paths(guest.add_disks(6))}")
    expect("The exit status", created.status, 0)
    expect("Whether fd0 is named", "fd0" in created.text + guest.attempt("fivefoldctl list; fivefoldctl status tank").text, False)
    guest.run("modprobe --remove floppy")


@case
def unfit_drives_are_listed_and_refused(guest: Machine) -> None:
    others = paths(guest.add_disks(5))
    zoned = scsi_debug_drive(guest, "zbc=managed zone_size_mb=8")
    # scsi_debug makes no sector over 4 KiB, and QEMU does.
    coarse = guest.run(f"readlink -f {guest.add_disks(1, sector_bytes=8192)[0].path}")
    for drive, reason in ((zoned, "zone"), (coarse, "sector")):
        expect_words(guest.run("fivefoldctl drives"), drive)
        refused = guest.attempt(f"fivefoldctl create tank {others} {drive}")
        expect(f"The exit status with {drive}", refused.status, 2)
        expect_words(refused.err, reason)
    guest.run("udevadm settle; modprobe --remove scsi_debug")


@case
def a_drive_goes_offline_and_comes_back(guest: Machine) -> None:
    disks = make_tank(guest)
    loop = serve(guest)
    state = f"/sys/class/block/$(basename $(readlink -f {disks[3].path}))/device/state"
    guest.run(f"state={state}; echo $state >/run/state; echo offline >$state")
    write_files(guest, loop)
    guest.run("sync")
    until("a missing member", lambda: status(guest)["members"][3]["state"] == "missing")
    guest.run("echo running >$(cat /run/state)")
    await_state(guest, "healthy")
    guest.run("umount /mnt; fivefoldctl scrub tank --check")
    check_files(guest, loop)


@case
def a_missing_member_shows_its_serial(guest: Machine) -> None:
    disks = make_tank(guest)
    serve(guest)
    guest.pull(disks[4])
    await_state(guest, "degraded")
    guest.run(f"systemctl stop {UNIT}")
    expect_words(guest.attempt("fivefoldctl status tank").out, disks[4].serial)
    expect_words(json.dumps(status(guest)["members"][4]), disks[4].serial)


@case
def a_visitor_of_the_same_name_at_boot(guest: Machine) -> None:
    visitors = make_tank(guest)
    visitor = status(guest)["uuid"]
    guest.run("fivefoldctl forget tank")
    guest.pull(*visitors)
    make_tank(guest)
    ours = status(guest)["uuid"]
    guest.run(f"systemctl enable {UNIT}")
    write_files(guest, serve(guest))
    guest.plug(*visitors)
    guest.reboot()
    until("the service", lambda: unit_property(guest, "ActiveState") == "active")
    expect("The array that is served", status(guest)["uuid"], ours)
    check_files(guest, serve(guest))
    expect_words(guest.attempt("fivefoldctl list").text, visitor)
