"""A guest under QEMU, with no network. It runs scripts, and has SCSI disks plugged in and pulled."""

import json
import os
import socket
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, TextIO, TypeVar

from image import Image

T = TypeVar("T")
MEMORY_MIB = 512
QEMU = ["qemu-system-x86_64", "-nodefaults", "-display", "none", "-nic", "none"]
# The floppy drive is slow to probe, so only its own case loads the driver.
KERNEL_OPTIONS = "root=/dev/vda rw console=ttyS0 fsck.mode=skip mitigations=off modprobe.blacklist=floppy systemd.mask=getty.target"


class Failure(Exception):
    """The guest did not do what a case expects."""


@dataclass(frozen=True)
class Ran:
    status: int
    out: str
    err: str

    @property
    def text(self) -> str:
        return self.out + self.err


@dataclass(frozen=True)
class Disk:
    serial: str
    sector_bytes: int = 512

    @property
    def path(self) -> str:
        return f"/dev/disk/by-id/scsi-0QEMU_QEMU_HARDDISK_{self.serial}"


def until(what: str, look: Callable[[], T | None], seconds: float = 120) -> T:
    deadline = time.monotonic() + seconds
    while not (seen := look()):
        if time.monotonic() > deadline:
            raise Failure(f"Never saw {what}.")
        time.sleep(0.5)
    return seen


@cache
def accelerator(image: Image) -> str:
    """Nested in another guest, KVM may open and then run nothing. So it has to show that it boots the kernel."""
    if chosen := os.environ.get("FIVEFOLD_GUEST_ACCEL"):
        return chosen
    trial = [*QEMU, "-accel", "kvm", "-m", "512", "-no-reboot", "-serial", "stdio", "-kernel", str(image.kernel)]
    try:
        done = subprocess.run([*trial, "-append", "console=ttyS0 panic=-1"], input=b"", capture_output=True, timeout=10)
    except subprocess.TimeoutExpired:
        return "tcg"
    return "kvm" if b"Linux version" in done.stdout else "tcg"


class Machine:
    """It boots from a layer over the image, so the image stays as it was. `shared` appears as /dev/vdb."""

    def __init__(self, image: Image, folder: Path, shared: Path) -> None:
        self.folder = folder
        self.disks: list[Disk] = []
        self._disk_count = 0
        root = folder / "root.qcow2"
        subprocess.run(["qemu-img", "create", "-q", "-f", "qcow2", "-F", "raw", "-b", image.root, root], check=True)
        agent, self._agent_socket = socket.socketpair()
        monitor, monitor_socket = socket.socketpair()
        options = [
            ("-accel", accelerator(image)),
            ("-m", str(MEMORY_MIB)),
            ("-smp", "2"),
            ("-kernel", str(image.kernel)),
            ("-initrd", str(image.initrd)),
            ("-append", KERNEL_OPTIONS),
            ("-serial", "file:console.log"),
            ("-drive", f"file={root.name},if=virtio,cache=unsafe"),
            ("-drive", f"file={shared.name},if=virtio,format=raw,readonly=on"),
            ("-device", "floppy,unit=0,drive-type=144"),
            ("-device", "virtio-scsi-pci,id=scsi"),
            ("-device", "virtio-serial-pci"),
            ("-chardev", f"socket,id=agent,fd={agent.fileno()}"),
            ("-device", "virtserialport,chardev=agent,name=agent"),
            ("-chardev", f"socket,id=monitor,fd={monitor.fileno()}"),
            ("-mon", "monitor,mode=control"),
        ]
        with agent, monitor:
            words = [word for option in options for word in option]
            self._process = subprocess.Popen(QEMU + words, cwd=folder, pass_fds=(agent.fileno(), monitor.fileno()))
        self._agent = self._agent_socket.makefile("rw")
        self._monitor = monitor_socket.makefile("rw")

    def __enter__(self) -> "Machine":
        return self

    def __exit__(self, *_: object) -> None:
        self._process.kill()
        self._process.wait()

    def await_boot(self) -> None:
        self.monitor("qmp_capabilities", {})
        self._receive("the guest's start", 600)

    def _receive(self, what: str, seconds: float) -> dict[str, Any]:
        self._agent_socket.settimeout(seconds)
        try:
            return dict(json.loads(self._agent.readline()))
        except (OSError, ValueError) as error:
            raise Failure(f"No answer came to {what}: {error}") from error

    @staticmethod
    def _send(stream: TextIO, message: object) -> None:
        stream.write(json.dumps(message) + "\n")
        stream.flush()

    def attempt(self, script: str, seconds: float = 240) -> Ran:
        """Runs a bash script as root, and stops it at its first failing command."""
        self._send(self._agent, script)
        return Ran(**self._receive(f"`{script}`", seconds))

    def run(self, script: str, seconds: float = 240) -> str:
        ran = self.attempt(script, seconds)
        if ran.status != 0:
            raise Failure(f"`{script}` exited {ran.status}: {ran.text}")
        return ran.out.strip()

    def holds(self, script: str) -> bool:
        return self.attempt(script).status == 0

    def monitor(self, command: str, arguments: dict[str, object]) -> None:
        """Runs a QMP command."""
        self._send(self._monitor, {"execute": command, "arguments": arguments})
        while "return" not in (answer := json.loads(self._monitor.readline())):
            if "error" in answer:
                raise Failure(f"QEMU refused {command}: {answer['error']}")

    def reboot(self) -> None:
        self.run("systemd-run --on-active=1 --timer-property=AccuracySec=1ms systemctl reboot")
        self._receive("the reboot", 600)

    def reset(self) -> None:
        """As the reset button: whatever the guest has cached is gone."""
        self.monitor("system_reset", {})
        self._receive("the start after a reset", 600)

    def add_disks(self, count: int, mebibytes: int = 128, sector_bytes: int = 512) -> list[Disk]:
        disks = [Disk(f"SN{self._disk_count + number:04}", sector_bytes) for number in range(count)]
        self._disk_count += count
        for disk in disks:
            with open(self.folder / disk.serial, "wb") as file:
                file.truncate(mebibytes << 20)
            cache_mode = {"no-flush": True}
            self.monitor("blockdev-add", {"driver": "file", "node-name": disk.serial, "filename": disk.serial, "cache": cache_mode})
        self.plug(*disks)
        return disks

    def plug(self, *disks: Disk) -> None:
        for disk in disks:
            names = {"id": disk.serial, "drive": disk.serial, "serial": disk.serial, "device_id": disk.serial}
            sectors = {"logical_block_size": disk.sector_bytes, "physical_block_size": disk.sector_bytes}
            self.monitor("device_add", {"driver": "scsi-hd", "bus": "scsi.0", **names, **sectors})
            self.disks.append(disk)
        until("the new disks", lambda: self.holds("udevadm settle; ls " + " ".join(disk.path for disk in disks)))

    def pull(self, *disks: Disk) -> None:
        for disk in disks:
            self.monitor("device_del", {"id": disk.serial})
            self.disks.remove(disk)
        until("the disks go", lambda: self.holds("; ".join(f"test ! -e {disk.path}" for disk in disks)))
