"""The work that is measured, and what the disks moved for it."""
import json
import mmap
import os
import random
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from machine import Disks, Filesystem, run, warm_memory

MIB = 1 << 20
FILE_BYTES = 768 * MIB
STREAM_COUNT = 4
SMALL_FILE_COUNT = 3000
CHUNK_BYTES = 64 << 10
LEAF_BYTES = 2 * MIB  # What one leaf of checksums covers of a member
COLD_LEAF_COUNT = 256


@dataclass
class Done:
    byte_count: int
    seconds: float

    @property
    def megabytes_per_second(self) -> float:
        return self.byte_count / self.seconds / 1e6


@dataclass
class Figure(Done):
    read: float  # Bytes that the disks read, for each byte asked for
    written: float


def fio(*options: str) -> Done:
    """Its last flush counts towards the time."""
    output = run("fio", "--output-format=json", "--group_reporting", "--fallocate=none", "--thread", *options)
    job = json.loads(output)["jobs"][0]
    return Done(job["read"]["io_bytes"] + job["write"]["io_bytes"],
                max(job["read"]["runtime"], job["write"]["runtime"]) / 1e3)


def all_disks_at_once(reading: list[str], writing: list[str]) -> Done:
    """What the disks and the model's own CPU time allow. It overwrites the disks in `writing`."""
    jobs = [f"--name={device} --filename={device} --rw={'write' if device in writing else 'read'}"
            for device in reading + writing]
    return fio("--direct=1", "--bs=1M", "--size=576M", "--end_fsync=1", *" ".join(jobs).split())


def all_disks_in_one_ring(devices: list[str], direction: str) -> Done:
    """As all_disks_at_once(), but from one thread, through io_uring."""
    return fio("--name=ring", f"--filename={':'.join(devices)}", f"--rw={direction}", "--direct=1", "--bs=1M",
               f"--size={576 * len(devices)}M", "--end_fsync=1", "--ioengine=io_uring", f"--iodepth={2 * len(devices)}")


def read_under_each_leaf(volume: str, data_count: int, depth: int) -> Done:
    """One read for each data member and leaf, in random order."""
    offsets = [leaf * LEAF_BYTES * data_count + member * CHUNK_BYTES
               for leaf in range(COLD_LEAF_COUNT) for member in range(data_count)]
    random.Random(1).shuffle(offsets)
    descriptor = os.open(volume, os.O_RDONLY | os.O_DIRECT)
    try:
        with ThreadPoolExecutor(depth) as pool:
            start = time.monotonic()
            byte_count = sum(pool.map(lambda offset: os.preadv(descriptor, [mmap.mmap(-1, 4096)], offset), offsets))
            return Done(byte_count, time.monotonic() - start)
    finally:
        os.close(descriptor)


class Workloads:
    """Each starts with nothing in the page cache. What the filesystem writes as it is unmounted is counted too."""

    def __init__(self, disks: Disks, filesystem: Filesystem, file_bytes: int = FILE_BYTES) -> None:
        self.disks = disks
        self.filesystem = filesystem
        self.file = ["--name=file", f"--filename={filesystem.folder}/file", f"--size={file_bytes}"]
        self.streams = ["--name=stream", f"--directory={filesystem.folder}", f"--numjobs={STREAM_COUNT}",
                        f"--size={FILE_BYTES // 2}"]
        self.small_files = [filesystem.folder / f"folder{number // 250}" / str(number)
                            for number in range(SMALL_FILE_COUNT)]

    def measure(self, work: Callable[[], Done]) -> Figure:
        warm_memory(4096 * MIB)
        before = self.disks.bytes_moved()
        done = work()
        self.filesystem.remount()
        read, written = ((now - then) / done.byte_count for now, then in zip(self.disks.bytes_moved(), before))
        return Figure(done.byte_count, done.seconds, read, written)

    def write(self) -> Figure:
        return self.measure(lambda: fio(*self.file, "--bs=1M", "--rw=write", "--end_fsync=1"))

    def overwrite(self) -> Figure:
        return self.measure(lambda: fio(*self.file, "--bs=1M", "--rw=write", "--end_fsync=1", "--overwrite=1"))

    def stream_file(self, seconds: int) -> Done:
        return fio(*self.file, "--bs=128k", "--rw=read", f"--runtime={seconds}")

    def read(self) -> Figure:
        return self.measure(lambda: self.stream_file(10))

    def small_requests(self, *options: str) -> Figure:
        return self.measure(lambda: fio(*self.file, "--bs=4k", "--direct=1", "--runtime=4", "--randrepeat=0", *options))

    def write_streams(self) -> Figure:
        return self.measure(lambda: fio(*self.streams, "--bs=1M", "--rw=write", "--end_fsync=1"))

    def read_streams(self) -> Figure:
        return self.measure(lambda: fio(*self.streams, "--bs=128k", "--rw=read"))

    def write_small_files(self) -> Figure:
        sizes = random.Random(1)
        noise = memoryview(os.urandom(500 << 10))

        def write(path: Path) -> int:
            path.parent.mkdir(exist_ok=True)
            return path.write_bytes(noise[:sizes.randrange(100 << 10, len(noise))])

        def write_all() -> Done:
            start = time.monotonic()
            byte_count = sum(map(write, self.small_files))
            run("sync", "--file-system", self.filesystem.folder)
            return Done(byte_count, time.monotonic() - start)

        return self.measure(write_all)

    def read_small_files(self) -> Figure:
        """One at a time, in the order in which they were written."""
        def read_all() -> Done:
            start = time.monotonic()
            return Done(sum(len(path.read_bytes()) for path in self.small_files), time.monotonic() - start)

        return self.measure(read_all)
