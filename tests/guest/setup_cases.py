"""From blank drives to files, and what those files must survive."""

import json

from machine import MEMORY_MIB, Disk, Machine, until
from relay import ask_machine
from steps import UNIT, await_state, case, expect, expect_words, install_package, make_tank, paths, status, unit_property

FOLDER = "/srv/tank#1"  # systemd and mount differ in how they read an escaped "#".


def machine_state(guest: Machine) -> str:
    return guest.run("find /etc/systemd/system /etc/fivefold* /etc/*tab /srv /dev/fivefold* 2>/dev/null | sort || true; cat /etc/fstab")


def save_file(guest: Machine, name: str, mebibytes: int = 4) -> None:
    """It is not flushed, but its checksum is."""
    guest.run(f"head -c {mebibytes}M /dev/urandom | tee {FOLDER}/{name} | md5sum | sed 's/-$/{name}/' >>/root/md5; sync /root/md5")


def check_saved_files(guest: Machine) -> None:
    until("the mount", lambda: guest.holds(f"mountpoint -q {FOLDER}"), 300)
    guest.run(f"sync; echo 3 >/proc/sys/vm/drop_caches; cd {FOLDER}; md5sum --check --quiet /root/md5", 1200)


def destroy(guest: Machine, disks: list[Disk], before: str, name: str = "tank") -> None:
    guest.run(f"fivefoldctl destroy {name} --confirm {name}; rm -f /root/md5; udevadm settle")
    expect("The machine", machine_state(guest), before)
    expect("What lsblk finds", guest.run(f"lsblk --noheadings --output FSTYPE,PTTYPE {paths(disks)}"), "")
    guest.run(f"fivefoldctl create again --dry-run {paths(disks)}")


@case
def files_survive_what_a_machine_goes_through(guest: Machine) -> None:
    before = machine_state(guest)
    disks = guest.add_disks(13, 320)
    guest.run(f"fivefoldctl create tank {paths(disks)}; fivefoldctl setup tank --filesystem ext4 --mount {FOLDER}")
    guest.run("systemctl start fivefold-trim-$(ls /etc/fivefold | cut -c 1-8).service")

    save_file(guest, "dirty", 24)
    guest.reboot()
    check_saved_files(guest)

    # Three times the guest's memory, so that the kernel must write through the service to free any.
    guest.run(f"""
        head -c 16M /dev/urandom >/root/seed
        for part in $(seq {3 * MEMORY_MIB // 16}); do echo $part; cat /root/seed; done |
            tee {FOLDER}/large | md5sum | sed 's/-$/large/' >>/root/md5""", 1800)
    check_saved_files(guest)
    guest.run(f"rm {FOLDER}/large; sed -i /large/d /root/md5; sync")

    busy = f"systemd-run --unit=writer sh -c 'while dd if=/root/seed of={FOLDER}/busy bs=1M conv=fsync; do :; done'"
    guest.run(busy)
    guest.pull(*disks[6:10])
    save_file(guest, "degraded")
    check_saved_files(guest)
    guest.plug(*disks[6:10])
    await_state(guest, "healthy")

    guest.reset()
    check_saved_files(guest)
    guest.run("fivefoldctl scrub tank --check", 600)
    destroy(guest, disks, before)


@case
def a_failed_array_does_not_stop_the_boot(guest: Machine) -> None:
    before = machine_state(guest)
    disks = make_tank(guest)
    guest.run(f"fivefoldctl setup tank --mount {FOLDER}")
    save_file(guest, "kept")
    guest.run(f"systemctl stop {UNIT}")
    guest.pull(*disks)
    guest.reboot()
    expect("The boot's target", guest.run("systemctl is-active multi-user.target"), "active")
    guest.plug(*disks)
    check_saved_files(guest)

    killed = unit_property(guest, "MainPID")
    guest.run(f"kill -KILL {killed}")
    until("a new service", lambda: unit_property(guest, "MainPID") not in (killed, "0") and unit_property(guest, "ActiveState") == "active")
    check_saved_files(guest)
    destroy(guest, disks, before)


@case
def an_encrypted_volume_boots_grows_and_names_its_damage(guest: Machine) -> None:
    before = machine_state(guest)
    disks = make_tank(guest, 400)
    guest.run(f"echo 'open sesame' | fivefoldctl setup tank --filesystem xfs --encrypt --mount {FOLDER}", 600)
    save_file(guest, "secret")
    guest.run("fivefoldctl rename tank vault")
    guest.reboot()
    check_saved_files(guest)
    expect("What the stable name leads to", guest.run("lsblk --nodeps --noheadings --output FSTYPE /dev/fivefold/vault"), "crypto_LUKS")

    size = status(guest, "vault")["volume"]["mounts"][0]["size"]
    disks += guest.add_disks(1, 400)
    guest.run(f"fivefoldctl grow vault {disks[-1].path}; fivefoldctl enlarge vault", 600)
    expect("Whether it has grown", status(guest, "vault")["volume"]["mounts"][0]["size"] > 1.8 * size, True)

    guest.run("fivefoldctl setup vault --undo")
    expect("The machine", machine_state(guest), before)
    expect_words(guest.attempt(f"echo wrong | fivefoldctl setup vault --mount {FOLDER}", 600).err, "No key available", "taken back")
    expect("The machine", machine_state(guest), before)
    guest.run(f"echo 'open sesame' | fivefoldctl setup vault --mount {FOLDER}", 600)
    check_saved_files(guest)

    guest.run("printf 'open sesame' | cryptsetup luksRemoveKey --key-file=- /dev/fivefold/vault", 600)
    expect_words(guest.attempt("fivefoldctl setup vault --undo", 600).err, "only key", "taken back")
    check_saved_files(guest)

    # The file lies in the first member's part of the volume, behind a LUKS header of 16 MiB.
    block = int(guest.run(f"filefrag -e -b4096 {FOLDER}/secret | awk -F'[ .:]+' '$2 == \"0\" {{ print $5 }}'"))
    block += (status(guest, "vault")["members"][0]["data_offset"] + (16 << 20)) // 4096
    guest.run(f"for disk in {paths(disks[:6])}; do dd if=/dev/urandom of=$disk bs=4k count=1 seek={block} oflag=direct; done")
    guest.attempt("fivefoldctl scrub vault", 600)
    damage = json.loads(guest.attempt("fivefoldctl damaged-files vault --json").out)
    expect("The damaged files", [file["path"] for file in damage["files"]], [f"{FOLDER}/secret"])
    destroy(guest, disks, before, "vault")


@case
def members_show_as_members(guest: Machine) -> None:
    for choice in ("--checksums", "--no-checksums"):
        disks = guest.add_disks(6)
        guest.run(f"fivefoldctl create tank {choice} {paths(disks)}; udevadm settle; systemctl start {UNIT}")
        disks += guest.add_disks(1)
        guest.run(f"fivefoldctl replace tank D1 {disks[-1].path}; udevadm settle")
        for disk in (disks[1], disks[-1]):
            shown = guest.run(f"lsblk --noheadings --output FSTYPE,LABEL {disk.path}")
            expect("What lsblk shows", {tuple(line.split()) for line in shown.splitlines()}, {("fivefold_member", "tank")})
        expect_words(guest.run(f"udisksctl info --block-device {disks[1].path}"), "fivefold_member", "raid")
        expect("The volume's device unit", guest.run("systemctl is-active dev-fivefold-tank.device"), "active")
        guest.run("fivefoldctl destroy tank --confirm tank")
        guest.pull(*disks)


@case
def a_user_sets_up_through_polkit(guest: Machine) -> None:
    before = machine_state(guest)
    guest.run("useradd --create-home --user-group tester")
    as_user = "runuser --login tester --command"
    guest.run(f"{as_user} 'fivefoldctl create tank --images images --data 1 --size 64M; fivefoldctl place tank D1 --bay top'")

    def perform(work: dict[str, object]) -> str:
        return ask_machine(guest, "tester", {"PerformTask": {"array": "tank", "work": work, "isDryRun": False}})

    set_up: dict[str, object] = {"SetUp": {"mountPoint": FOLDER, "isForCaller": True}}
    expect_words(perform(set_up), "polkit did not grant")
    expect("The machine", machine_state(guest), before)

    # The rule stands in for the password.
    rules = "/etc/polkit-1/rules.d/tester.rules"
    guest.run(f"""
        echo 'polkit.addRule(function(action) {{ if (action.id == "org.fivefold.administer") return "yes"; }});' >{rules}
        systemctl restart polkit""")
    expect_words(perform(set_up), f"Mount it on {FOLDER}")
    seen = json.loads(guest.run(f"{as_user} 'date >{FOLDER}/mine; fivefoldctl status tank --json'"))
    expect("What the user sees", (seen["owner"]["kind"], seen["volume"]["mounts"][0]["path"], seen["members"][0]["bay"]), ("service", FOLDER, "top"))

    perform({"Destroy": {"confirmation": "tank"}})
    expect("The machine", machine_state(guest), before)
    guest.run(f"rm {rules}; userdel --force --remove tester")


@case
def an_upgrade_from_the_first_release(guest: Machine) -> None:
    before = machine_state(guest)
    guest.run("dpkg --purge $(dpkg-query --show --showformat='${Package} ' 'fivefold*'); dpkg --install /root/released.deb")
    disks = make_tank(guest)
    guest.run(f"""
        systemctl enable --now {UNIT}
        mkfs.ext4 -q -L tank $(losetup --noheadings --output NAME)
        mkdir {FOLDER}; cp /etc/fstab /root/fstab
        echo 'LABEL=tank {FOLDER} ext4 nofail,x-systemd.requires={UNIT},x-systemd.device-timeout=10min 0 0' >>/etc/fstab
        systemctl daemon-reload; systemctl start {FOLDER}""")
    save_file(guest, "before")
    old_service = unit_property(guest, "MainPID")
    install_package(guest)
    expect("The service after the upgrade", unit_property(guest, "MainPID"), old_service)
    expect("What the new command sees", status(guest)["volume"]["mounts"][0]["path"], FOLDER)
    save_file(guest, "during")
    guest.run("sync")
    guest.reboot()
    check_saved_files(guest)
    expect_words(guest.attempt("fivefoldctl destroy tank --confirm tank").err, "in use")

    guest.run(f"umount {FOLDER}; rmdir {FOLDER}; cp /root/fstab /etc/fstab; fivefoldctl setup tank --mount {FOLDER}")
    check_saved_files(guest)
    destroy(guest, disks, before)
