"""Runs the cases, or those named, on the package that FIVEFOLD_PACKAGE names. Use `installer/bootstrap guest-test`."""

import argparse
import importlib
import os
import shutil
import sys
import tarfile
import tempfile
from pathlib import Path

from image import Image, cached_image
from machine import Failure, Machine, accelerator
from release import released_package
from steps import CASES, install_package, tidy

HERE = Path(__file__).resolve().parent
CACHE = HERE.parents[1] / "build" / "guest"


def keep_logs(guest: Machine, name: str) -> None:
    shutil.copy(guest.folder / "console.log", CACHE / f"{name}.console")
    try:
        (CACHE / f"{name}.journal").write_text(guest.attempt("journalctl --boot --no-pager", 60).out)
    except (Failure, OSError):
        print("The guest no longer answers, so there is no journal.")


def run_until_failure(image: Image, package: Path, waiting: list[str]) -> str | None:
    """Takes cases off the list, and runs them in one guest. Returns the one that failed, which may have spoilt it."""
    with tempfile.TemporaryDirectory(dir=CACHE) as folder:
        shared = Path(folder) / "shared.tar"
        with tarfile.open(shared, "w", dereference=True) as archive:
            archive.add(package, "fivefold.deb")
            archive.add(package.with_name(package.name.replace("fivefold_", "fivefold-server_")), "fivefold-server.deb")
            if any(name.startswith("an_upgrade") for name in waiting):
                archive.add(released_package(CACHE), "released.deb")
        with Machine(image, Path(folder), shared) as guest:
            guest.await_boot()
            install_package(guest)
            while waiting:
                name = waiting.pop(0)
                try:
                    CASES[name](guest)
                    tidy(guest)
                except Failure as failure:
                    print(f"FAIL {name}: {failure}\n     The guest's logs are {CACHE / name}.*", flush=True)
                    keep_logs(guest, name)
                    return name
                print(f"ok   {name}", flush=True)
    return None


def main() -> int:
    for module in sorted(HERE.glob("*_cases.py")):
        importlib.import_module(module.stem)
    parser = argparse.ArgumentParser(prog="installer/bootstrap guest-test")
    parser.add_argument("--list", action="store_true", help="name the cases, and run none")
    parser.add_argument("cases", nargs="*", metavar="CASE")
    arguments = parser.parse_args()
    if arguments.list:
        print("\n".join(CASES))
        return 0
    if unknown := [name for name in arguments.cases if name not in CASES]:
        parser.error(f"There is no case {unknown[0]}. --list names them.")
    package = Path(os.environ.get("FIVEFOLD_PACKAGE", ""))
    if not package.is_file():
        parser.error(f"FIVEFOLD_PACKAGE must name a .deb file, and {package} is none.")

    image = cached_image(CACHE)
    print(f"QEMU runs the guest with {accelerator(image)}.", flush=True)
    waiting: list[str] = list(arguments.cases or CASES)
    total = len(waiting)
    failures = 0
    while waiting:
        failures += run_until_failure(image, package, waiting) is not None
    print(f"{total - failures} of {total} cases hold.")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
