"""Modelled disks, arrays served from them, and filesystems on those. Each cleans up after itself."""
import json
import mmap
import os
import shlex
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ARRAY = "rig"


def run(*words: object) -> str:
    command = [str(word) for word in words]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        raise RuntimeError(f"{shlex.join(command)}: {done.stderr.strip()[-300:]}")
    return done.stdout.strip()


def wait_for(is_ready: Callable[[], object]) -> None:
    deadline = time.monotonic() + 60
    while not is_ready():
        if time.monotonic() > deadline:
            raise TimeoutError("not ready in 60 s")
        time.sleep(0.05)


def warm_memory(byte_count: int) -> None:
    """A virtual machine gives free memory back to its host, and then pays up to 2 s of CPU time for each GiB that it
    touches again. The modelled disks keep their bytes in memory, so that would be charged to the work."""
    with mmap.mmap(-1, byte_count, mmap.MAP_PRIVATE) as memory:
        memory.madvise(mmap.MADV_HUGEPAGE)
        for offset in range(0, byte_count, mmap.PAGESIZE):
            memory[offset] = 1


@contextmanager
def workspace(parent: str | None = None) -> Iterator[Path]:
    """A folder for everything that fivefoldctl would otherwise keep in the machine's own places."""
    with tempfile.TemporaryDirectory(prefix="fivefold-bench.", dir=parent) as name:
        work = Path(name)
        for variable in ("XDG_STATE_HOME", "XDG_RUNTIME_DIR", "FIVEFOLD_SERVICE_DIR"):
            (work / variable).mkdir(mode=0o700)
            os.environ[variable] = str(work / variable)
        no_bus = f"unix:path={work}/none"
        os.environ.update(FIVEFOLD_DRIVES=f"{work}/none", FIVEFOLD_LOG_SOCKET=f"{work}/none",
                          DBUS_SYSTEM_BUS_ADDRESS=no_bus, DBUS_SESSION_BUS_ADDRESS=no_bus)
        yield work


@dataclass
class Disks:
    folder: Path
    devices: list[str]

    def delay(self, index: int, milliseconds: int) -> None:
        (self.folder / "slow").write_text(f"{index} {milliseconds}")

    def bytes_moved(self) -> tuple[int, int]:
        """Read and written, by all of them so far."""
        rows = [Path(f"/sys/block/{Path(device).name}/stat").read_text().split() for device in self.devices]
        return sum(int(row[2]) for row in rows) * 512, sum(int(row[6]) for row in rows) * 512


@contextmanager
def model_disks(work: Path, count: int) -> Iterator[Disks]:
    disks = Disks(work / "disks", [])
    disks.folder.mkdir()
    server = subprocess.Popen(["model_disks", disks.folder, str(count), "1024"])
    try:
        wait_for(disks.folder.is_mount)
        for index in range(count):
            disks.devices.append(run("losetup", "--find", "--show", "--direct-io=on", disks.folder / f"disk{index}"))
        os.environ["FIVEFOLD_DRIVES"] = ":".join(disks.devices)
        yield disks
    finally:
        for device in disks.devices:
            run("losetup", "--detach", device)
        run("umount", "--lazy", disks.folder)
        server.wait(30)


def status() -> Any:
    """Its exit status tells the array's state, and so is no error."""
    done = subprocess.run(["fivefoldctl", "status", ARRAY, "--json"], capture_output=True, text=True, check=False)
    return json.loads(done.stdout or "{}")


@dataclass
class Service:
    process: int
    volume: str

    def peak_memory_mib(self) -> float:
        fields = dict(line.split(":", 1) for line in Path(f"/proc/{self.process}/status").read_text().splitlines())
        return int(fields["VmHWM"].split()[0]) / 1024


@contextmanager
def served_array(*create_arguments: object) -> Iterator[Service]:
    """With no arguments, it serves the array that there is."""
    def loop_device() -> str | None:
        device: str | None = (status().get("volume") or {}).get("loop")
        return device

    if create_arguments:
        run("fivefoldctl", "create", ARRAY, *create_arguments)
    owner = subprocess.Popen(["fivefoldctl", "serve", ARRAY, "--loop"], stdout=subprocess.DEVNULL,
                             stderr=subprocess.DEVNULL)
    try:
        time.sleep(0.5)  # Or `status` would open the array first.
        wait_for(loop_device)
        yield Service(owner.pid, str(loop_device()))
    finally:
        owner.send_signal(signal.SIGTERM)
        owner.wait(60)


@dataclass
class Filesystem:
    device: str
    folder: Path

    def mount(self) -> None:
        run("mount", self.device, self.folder)

    def remount(self) -> None:
        """Leaves nothing of it in the page cache."""
        run("umount", self.folder)
        self.mount()


@contextmanager
def filesystem(work: Path, device: str, kind: str) -> Iterator[Filesystem]:
    """Made and mounted with the default options."""
    made = Filesystem(device, work / "files")
    made.folder.mkdir()
    run(f"mkfs.{kind}", "-q", device)
    made.mount()
    try:
        yield made
    finally:
        run("umount", made.folder)
