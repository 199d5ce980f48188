"""Builds the package of the first release from this repository's history, and keeps it for the next run."""

import os
import shutil
import subprocess
from pathlib import Path

FIRST_RELEASE = "095c1b7"
REPOSITORY = Path(__file__).resolve().parents[2]


def released_package(cache: Path) -> Path:
    package = cache / f"fivefold-{FIRST_RELEASE}.deb"
    if not package.exists():
        source = cache / f"source-{FIRST_RELEASE}"
        source.mkdir(parents=True, exist_ok=True)
        tree = subprocess.check_output(["git", "archive", FIRST_RELEASE], cwd=REPOSITORY)
        subprocess.run(["tar", "--extract"], input=tree, cwd=source, check=True)
        subprocess.run(["installer/bootstrap", "package"], cwd=source, check=True)
        os.replace(next((source / "build" / "release").glob("fivefold_*.deb")), package)
        shutil.rmtree(source)
    return package
