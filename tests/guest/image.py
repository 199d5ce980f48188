"""Makes the guest's Debian system, from this machine's own apt sources, and keeps it for the next run."""

import hashlib
import os
import platform
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).parent

# The guest has no network, so it carries what the package depends on, and what the cases use.
SYSTEM = ["linux-image-amd64", "systemd-sysv", "udev", "dbus", "kmod", "procps", "python3"]
DEPENDENCIES = [
    "fuse3", "libfmt9", "libnbd0", "nbdkit", "libqt6sql6-sqlite", "libqt6dbus6", "libqt6network6", "libqt6charts6",
    "libqt6svg6", "qt6-qpa-plugins", "fonts-dejavu-core",
]  # fmt: skip
TOOLS = [
    "e2fsprogs", "fdisk", "mdadm", "lvm2", "cryptsetup-bin", "multipath-tools", "libnbd-bin", "xfsprogs", "btrfs-progs",
    "pkexec", "polkitd", "udisks2", "tgt", "open-iscsi",
]  # fmt: skip

AGENT_UNIT = """\
[Unit]
After=dev-virtio\\x2dports-agent.device multi-user.target
Wants=dev-virtio\\x2dports-agent.device
[Service]
User=root
ExecStart=python3 /agent.py
Restart=always
"""


@dataclass(frozen=True)
class Image:
    folder: Path

    @property
    def root(self) -> Path:
        return self.folder / "root.ext4"

    @property
    def kernel(self) -> Path:
        return self.folder / "vmlinuz"

    @property
    def initrd(self) -> Path:
        return self.folder / "initrd.img"


def debian_sources() -> list[str]:
    listed = subprocess.check_output(
        ["apt-get", "indextargets", "--format", "deb $(REPO_URI) $(RELEASE) $(COMPONENT)", "Origin: Debian", "Identifier: Packages"],
        text=True,
    )
    if not listed.strip():
        raise SystemExit("apt knows no Debian source on this machine. Run `apt-get update` first.")
    return sorted(set(listed.splitlines()))


def build(image: Image, suite: str) -> None:
    as_root = [] if os.geteuid() == 0 else ["sudo"]
    tree, unit = image.folder / "tree", image.folder / "agent.service"
    unit.write_text(AGENT_UNIT)
    shutil.copy(HERE / "agent.py", image.folder)
    hooks = [
        "upload agent.py /agent.py",
        "upload agent.service /etc/systemd/system/agent.service",
        'chroot "$1" systemctl add-wants graphical.target agent.service',
        # A case that wants multipath starts it; otherwise it would claim every disk.
        'chroot "$1" systemctl disable multipathd.service multipathd.socket tgt.service open-iscsi.service',
        'echo guest >"$1/etc/hostname"',
        'echo "/dev/vda / ext4 defaults 0 0" >"$1/etc/fstab"',
        "download /vmlinuz vmlinuz",
        "download /initrd.img initrd.img",
    ]
    subprocess.run(
        [*as_root, "mmdebstrap", "--variant=apt", "--include=" + ",".join(SYSTEM + DEPENDENCIES + TOOLS)]
        + ["--dpkgopt=force-unsafe-io", "--dpkgopt=path-exclude=/usr/share/locale/*"]
        + [f"--customize-hook={hook}" for hook in hooks]
        + [suite, tree.name, *debian_sources()],
        cwd=image.folder,
        check=True,
    )
    unfinished = image.root.with_suffix(".new")
    unfinished.touch()
    subprocess.run([*as_root, "/sbin/mkfs.ext4", "-qF", "-d", str(tree), str(unfinished), "3G"], check=True)
    subprocess.run([*as_root, "rm", "-rf", "--one-file-system", str(tree)], check=True)
    unfinished.rename(image.root)


def cached_image(cache: Path) -> Image:
    """It is made again when the packages or the agent change."""
    suite = platform.freedesktop_os_release()["VERSION_CODENAME"]
    recipe = repr((suite, SYSTEM, DEPENDENCIES, TOOLS, AGENT_UNIT, (HERE / "agent.py").read_text()))
    image = Image(cache / ("image-" + hashlib.sha256(recipe.encode()).hexdigest()[:12]))
    if not image.root.exists():
        if (image.folder / "tree").exists():
            raise SystemExit(f"An earlier run left {image.folder} unfinished. Remove it, as root.")
        image.folder.mkdir(parents=True, exist_ok=True)
        build(image, suite)
    return image
