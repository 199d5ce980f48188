"""What the cases share. Most use one array, `tank`, of one data and five parity disks."""

import json
from collections.abc import Callable
from typing import Any

from machine import Disk, Failure, Machine, until

Case = Callable[[Machine], None]
CASES: dict[str, Case] = {}
UNIT = "fivefold@tank.service"


def case(function: Case) -> Case:
    CASES[function.__name__] = function
    return function


def expect(what: str, actual: object, expected: object) -> None:
    if actual != expected:
        raise Failure(f"{what} is {actual!r}, not {expected!r}.")


def expect_words(text: str, *words: str) -> None:
    for word in words:
        if word not in text:
            raise Failure(f"{word!r} is not in: {text}")


def paths(disks: list[Disk]) -> str:
    return " ".join(disk.path for disk in disks)


def install_package(guest: Machine) -> None:
    guest.run("tar -xf /dev/vdb -C /root; dpkg --install /root/fivefold.deb /root/fivefold-server.deb")


def make_tank(guest: Machine, mebibytes: int = 128) -> list[Disk]:
    disks = guest.add_disks(6, mebibytes)
    guest.run(f"fivefoldctl create tank {paths(disks)}")
    return disks


def status(guest: Machine, array: str = "tank") -> dict[str, Any]:
    ran = guest.attempt(f"fivefoldctl status {array} --json")
    if ran.status == 2:
        raise Failure(f"There is no status: {ran.text}")
    return dict(json.loads(ran.out))


def await_state(guest: Machine, state: str) -> None:
    until(f"a {state} array", lambda: status(guest)["state"] == state)


def serve(guest: Machine) -> str:
    """Returns the loop device."""
    guest.run(f"systemctl start {UNIT}")
    return str(status(guest)["volume"]["loop"])


def unit_property(guest: Machine, name: str) -> str:
    return guest.run(f"systemctl show --value --property={name} {UNIT}")


def write_files(guest: Machine, device: str) -> None:
    """Leaves a new filesystem mounted on /mnt."""
    guest.run(f"""
        mkfs.ext4 -q -E lazy_itable_init=0,nodiscard {device}
        mount {device} /mnt
        head -c 2M /dev/urandom >/mnt/noise
        sha256sum /mnt/noise >/root/sums""")


def check_files(guest: Machine, device: str) -> None:
    guest.run(f"mountpoint -q /mnt || mount {device} /mnt; sha256sum --check /root/sums")


def tidy(guest: Machine) -> None:
    """Leaves the guest as the next case expects it."""
    guest.run(f"systemctl stop {UNIT}; systemctl disable {UNIT}; rm -rf /root/.local/state/fivefold")
    expect("The list of loop devices", guest.run("losetup --list"), "")
    if guest.disks:
        guest.pull(*guest.disks)
