"""What an array whose members are on other machines must live through, whatever carries them."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from machine import Ran, until
from steps import expect, expect_words


class Shell(Protocol):
    def attempt(self, script: str, seconds: float = ...) -> Ran: ...
    def run(self, script: str, seconds: float = ...) -> str: ...


@dataclass(frozen=True)
class Network:
    members: list[str]
    cut: Callable[[], object]
    """Takes away a server that holds four of the members."""
    restore: Callable[[], object]
    members_from_elsewhere: list[str]
    """How a second machine reaches the same members."""


def quoted(words: list[str]) -> str:
    return " ".join(f"'{word}'" for word in words)


def start_service(shell: Shell, folder: str) -> str:
    """Returns the loop device."""
    shell.run(f"rm -f {folder}/served; fivefoldctl serve tank --loop >{folder}/served 2>&1 & echo $! >{folder}/pid")
    until("the service", lambda: shell.attempt(f"grep -q ^Serving {folder}/served || test ! -e /proc/$(cat {folder}/pid)/exe").status == 0, 600)
    expect_words(shell.run(f"cat {folder}/served"), "Serving")
    return str(json.loads(shell.attempt("fivefoldctl status tank --json").out)["volume"]["loop"])


def stop_service(shell: Shell, folder: str) -> None:
    shell.attempt(f"umount {folder}/mnt")
    shell.attempt(f"kill $(cat {folder}/pid); while test -e /proc/$(cat {folder}/pid)/exe; do sleep 0.1; done")


def as_second_machine(shell: Shell, folder: str, command: str) -> Ran:
    """It has its own name, processes, catalogue and sockets."""
    places = " ".join(f"{name}={folder}/second" for name in ("XDG_STATE_HOME", "XDG_RUNTIME_DIR", "FIVEFOLD_SERVICE_DIR"))
    return shell.attempt(f"""
        mkdir -p -m 700 {folder}/second
        unshare --uts --pid --fork sh -c 'hostname second; exec "$@"' - env {places} fivefoldctl {command}""")


def live_through_a_cut(shell: Shell, folder: str, network: Network, mebibytes: int) -> None:
    def status() -> dict[str, object]:
        return dict(json.loads(shell.attempt("fivefoldctl status tank --json").out))

    def save(name: str, size: int) -> None:
        shell.run(f"cd {folder}/mnt; head -c {size}M /dev/urandom | tee {name} | md5sum | sed s/-$/{name}/ >>../md5; sync -f .", 900)

    def check_files() -> None:
        shell.run(f"umount {folder}/mnt; mount {loop} {folder}/mnt; cd {folder}/mnt; md5sum --check --quiet ../md5", 900)

    shell.run(f"fivefoldctl create tank {quoted(network.members)}; mkdir {folder}/mnt")
    loop = start_service(shell, folder)
    try:
        shell.run(f"mkfs.ext4 -q -E lazy_itable_init=0,lazy_journal_init=0 {loop}; mount {loop} {folder}/mnt", 900)
        save("before", mebibytes)
        # A member misses whatever has changed since the last checkpoint, and one is made every three seconds.
        shell.run("sleep 5")

        as_second_machine(shell, folder, f"adopt {quoted(network.members_from_elsewhere)}")
        refusal = as_second_machine(shell, folder, "scrub tank")
        expect("The second machine's exit status", refusal.status, 2)
        expect_words(refusal.err, f"in use on the machine {shell.run('uname --nodename')}")

        network.cut()
        save("during", mebibytes // 16)
        check_files()
        expect("The members that are missing", json.dumps(status()["members"]).count('"missing"'), 4)
        network.restore()
        until("a healthy array", lambda: status()["state"] == "healthy", 600)
        healed = json.loads(shell.run("fivefoldctl status tank --json"))
        copied = healed["job"]["blocks_checked"] * 4096 * (len(network.members) - 5)
        print(f"     The rebuild covered {copied >> 20} MiB of the {healed['written'] >> 20} MiB that are written.")
        expect("Whether only what was missed was copied", mebibytes // 16 << 20 <= copied < healed["written"] // 3, True)
        check_files()
        expect("The damaged blocks", json.loads(shell.run("fivefoldctl scrub tank --check --json", 900))["blocks_damaged"], 0)
    finally:
        stop_service(shell, folder)
    expect("The second machine's exit status, once the first has stopped", as_second_machine(shell, folder, "status tank").status, 0)
