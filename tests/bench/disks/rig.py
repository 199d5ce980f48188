#!/usr/bin/env python3
"""Measures filesystems on an array of modelled hard disks, and prints the tables of docs/performance.md.

usage: rig.py BUILD_FOLDER [--no-checksums] [PART...]

The parts are headline, jobs, reads, mkfs, uring, and FILESYSTEM:K for a filesystem on K data members.
It needs root and FUSE.
"""
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from machine import ARRAY, Disks, Service, filesystem, model_disks, run, served_array, status, workspace
from workloads import (COLD_LEAF_COUNT, FILE_BYTES, LEAF_BYTES, MIB, Done, Figure, Workloads, all_disks_at_once,
                       all_disks_in_one_ring, fio, read_under_each_leaf)

PARITY_COUNT = 5
SHAPES = ["ext4:8", "xfs:8", "btrfs:8", "ext4:7", "ext4:11", "ext4:20"]
CREATE_OPTIONS: list[str] = []


@dataclass
class Rig:
    disks: Disks
    one_disk: Done
    service: Service
    work: Workloads

    def in_disks(self, done: Done) -> str:
        return f"{done.megabytes_per_second / self.one_disk.megabytes_per_second:.1f}"

    def show(self, name: str, figure: Figure) -> None:
        show(name, f"{figure.megabytes_per_second:.0f} MB/s", f"**{self.in_disks(figure)}**", f"{figure.read:.2f}",
             f"{figure.written:.2f}")

    def show_requests(self, name: str, figure: Figure) -> None:
        show(name, f"{figure.byte_count / 4096 / figure.seconds:.0f} /s", "", f"{figure.read:.1f}",
             f"{figure.written:.1f}")


def show(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def start_table(*titles: str) -> None:
    print()
    show(*titles)
    show(*["---"] * len(titles))


@contextmanager
def rig_on(work: Path, disks: Disks, kind: str, data_count: int, file_bytes: int = FILE_BYTES) -> Iterator[Rig]:
    one_disk = fio("--name=one", f"--filename={disks.devices[0]}", "--direct=1", "--runtime=1", "--bs=1M", "--rw=read")
    with served_array(*CREATE_OPTIONS, *disks.devices[:data_count + PARITY_COUNT]) as service:
        with filesystem(work, service.volume, kind) as mounted:
            yield Rig(disks, one_disk, service, Workloads(disks, mounted, file_bytes))


def headline() -> None:
    with workspace() as work, model_disks(work, 13) as disks, rig_on(work, disks, "ext4", 8) as rig:
        start_table("Work at 8 + 5, on ext4", "Rate", "In disks", "Disks read", "Disks wrote")
        rig.show("Write a file", rig.work.write())
        rig.show("Read it", rig.work.read())
        rig.show("Overwrite it", rig.work.overwrite())
        disks.delay(1, 200)
        rig.show("Read it with one disk 200 ms slow", rig.work.read())
        disks.delay(1, 0)
        rig.show_requests("4 KiB reads, 32 at once", rig.work.small_requests("--rw=randread", "--numjobs=32"))
        rig.show_requests("4 KiB writes, 32 at once",
                          rig.work.small_requests("--rw=randwrite", "--numjobs=32", "--end_fsync=1"))
        rig.show_requests("4 KiB writes, each flushed", rig.work.small_requests("--rw=randwrite", "--fdatasync=1"))
        print(f"\nOne disk reads {rig.one_disk.megabytes_per_second:.0f} MB/s. "
              f"The service's memory peaked at {rig.service.peak_memory_mib():.0f} MiB.")


def shape(kind: str, data_count: int) -> None:
    with workspace() as work, model_disks(work, data_count + PARITY_COUNT) as disks:
        with rig_on(work, disks, kind, data_count) as rig:
            steps = [rig.work.write, rig.work.read, rig.work.overwrite, rig.work.write_streams, rig.work.read_streams,
                     rig.work.write_small_files, rig.work.read_small_files]
            show(f"{kind}, {data_count} + 5", *[rig.in_disks(step()) for step in steps],
                 f"{rig.service.peak_memory_mib():.0f} MiB")


@contextmanager
def running_job(*words: str) -> Iterator[float]:
    """Gives the part of the job that is left when it is first seen to run, and waits for its end afterwards."""
    with subprocess.Popen(["fivefoldctl", *words], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as command:
        while (job := status()["job"] or {}).get("state") != "running":
            if command.poll() is not None:
                raise RuntimeError(f"fivefoldctl {words[0]} ended before it was seen to run")
            time.sleep(0.05)
        yield 1 - job["percent"] / 100
    if command.returncode not in (0, 1):  # 1 tells of an array that needs attention.
        raise RuntimeError(f"fivefoldctl {words[0]} ended with status {command.returncode}")


def timed_job(*words: str) -> Done:
    """Its bytes are those of all thirteen members. The checking and labelling of new drives is not timed."""
    member_bytes = status()["written"] * 13 // 8
    with running_job(*words) as part_left:
        start = time.monotonic()
    return Done(int(member_bytes * part_left), time.monotonic() - start)


def replacing(devices: list[str]) -> list[str]:
    """Takes four members out, so that they must be rebuilt and cannot be copied."""
    roles = ["D1", "D3", "D6", "P2"]
    for role in roles:
        run("fivefoldctl", "offline", ARRAY, role)
    return ["replace", ARRAY, "--force", *[word for pair in zip(roles, devices) for word in pair]]


def jobs() -> None:
    def compare(name: str, ours: Done, against: str, theirs: Done) -> None:
        rates = ours.megabytes_per_second, theirs.megabytes_per_second
        show(name, f"{rates[0]:.0f} MB/s", against, f"{rates[1]:.0f} MB/s", f"**{rates[0] / rates[1]:.0%}**")

    with workspace() as work, model_disks(work, 21) as disks:
        members, spares = disks.devices[:13], disks.devices[13:]
        with rig_on(work, disks, "ext4", 8, 4096 * MIB) as rig:
            rig.work.write()
            idle = rig.work.read()
            reading = all_disks_at_once(members, [])
            start_table("Work at 8 + 5", "Rate", "Against", "Its rate", "Share")
            compare("Scrub", timed_job("scrub", ARRAY), "fio reading all 13", reading)
            all_disks_at_once([], spares)  # So that the model has their memory before anything is timed.
            rebuilding = all_disks_at_once(members[:9], spares[:4])
            rebuild = timed_job(*replacing(spares[:4]))
            compare("Rebuild of four", rebuild, "fio reading 9 and writing 4", rebuilding)

            with running_job(*replacing(spares[4:])):
                start, written = time.monotonic(), disks.bytes_moved()[1]
                beside = rig.work.stream_file(4)
                advance = Done((disks.bytes_moved()[1] - written) * 13 // 4, time.monotonic() - start)
            compare("A stream beside that rebuild", beside, "The stream alone", idle)
            compare("The rebuild meanwhile", advance, "The rebuild alone", rebuild)
            print(f"\nThe service's memory peaked at {rig.service.peak_memory_mib():.0f} MiB.")


def reads() -> None:
    """Of the loop device itself, so that each read can be aimed under a leaf of checksums that is not yet cached."""
    start_table("4 KiB reads", "In flight", "No checksum cached", "Checksums cached")
    for data_count, depth in ((8, 32), (20, 96)):
        with workspace() as work, model_disks(work, data_count + PARITY_COUNT) as disks:
            volume_bytes = data_count * COLD_LEAF_COUNT * LEAF_BYTES
            with served_array(*CREATE_OPTIONS, *disks.devices) as service:
                fio("--name=fill", f"--filename={service.volume}", "--rw=write", "--bs=1M", "--direct=1",
                    f"--size={volume_bytes}", "--end_fsync=1")
            with served_array() as service:
                cold = read_under_each_leaf(service.volume, data_count, depth)
                cached = fio("--name=cached", f"--filename={service.volume}", f"--size={volume_bytes // 4}", "--bs=4k",
                             "--direct=1", "--runtime=4", "--ramp_time=2", "--rw=randread", f"--numjobs={depth}",
                             "--randrepeat=0")
                show(f"{data_count} + 5", str(depth),
                     *[f"{done.byte_count / 4096 / done.seconds:.0f} /s" for done in (cold, cached)])


def uring() -> None:
    with workspace() as work, model_disks(work, 13) as disks:
        all_disks_at_once([], disks.devices)
        start_table("fio on 13 disks", "A thread each", "io_uring")
        for direction, lists in (("read", (disks.devices, [])), ("write", ([], disks.devices))):
            both = all_disks_at_once(*lists), all_disks_in_one_ring(disks.devices, direction)
            show(direction, *[f"{done.megabytes_per_second:.0f} MB/s" for done in both])


def mkfs() -> None:
    start_table("On 16 TiB of sparse images", "Time", "Space taken")
    for kind in ("ext4", "xfs", "btrfs"):
        with workspace("/var/tmp") as work:
            with served_array(*CREATE_OPTIONS, "--data", 8, "--size", "16TiB", "--images", work / "images") as service:
                start = time.monotonic()
                run(f"mkfs.{kind}", "-q", service.volume)
                seconds = time.monotonic() - start
            taken = sum(image.stat().st_blocks for image in (work / "images").iterdir()) * 512
            show(f"`mkfs.{kind}`", f"{seconds:.1f} s", f"{taken / MIB:.0f} MiB")


def main(build: Path, words: list[str]) -> None:
    os.environ["PATH"] = f"{build}/bin:{build}/tests/bin:{os.environ['PATH']}"
    CREATE_OPTIONS.extend(word for word in words if word.startswith("--"))
    parts = [word for word in words if word not in CREATE_OPTIONS]
    parts = parts or ["headline", "jobs", "reads", "mkfs", "uring", *SHAPES]
    shapes = [part for part in parts if ":" in part]
    for part in parts:
        if part not in shapes:
            {"headline": headline, "jobs": jobs, "reads": reads, "mkfs": mkfs, "uring": uring}[part]()
    if shapes:
        start_table("In disks", "Write", "Read", "Overwrite", "Write 4 streams", "Read them", "Write small files",
                    "Read them", "Peak memory")
    for part in shapes:
        kind, data_count = part.split(":")
        shape(kind, int(data_count))


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    if os.geteuid() != 0 or not Path("/dev/fuse").exists():
        print("The modelled disks are skipped: they need root and /dev/fuse.")
    else:
        main(Path(sys.argv[1]).resolve(), sys.argv[2:])
