"""A scratch folder on this machine, with servers that listen only on the loopback address and end with it."""

import os
import socket
import subprocess
import tempfile
from contextlib import ExitStack
from pathlib import Path

from machine import Failure, Ran, until


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


class Loopback(ExitStack):
    """It runs scripts as a Machine does, with a catalogue of its own, and sees none of this machine's drives."""

    def __init__(self, programs: Path) -> None:
        super().__init__()
        self.folder = self.enter_context(tempfile.TemporaryDirectory(prefix="fivefold-network-"))
        names = ("XDG_STATE_HOME", "XDG_RUNTIME_DIR", "FIVEFOLD_SERVICE_DIR", "FIVEFOLD_LINK_DIR", "FIVEFOLD_LOG_SOCKET", "FIVEFOLD_DRIVES")
        self._environment = os.environ | {name: f"{self.folder}/{name}" for name in names}
        self._environment |= {"PATH": f"{programs}:{os.environ['PATH']}", "CEPH_CONF": f"{self.folder}/ceph.conf"}
        os.mkdir(self._environment["XDG_RUNTIME_DIR"], 0o700)

    def attempt(self, script: str, seconds: float = 240) -> Ran:
        # Files, not pipes, so that a script may leave a process running.
        with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
            words = ["bash", "-euo", "pipefail", "-c", script]
            status = subprocess.call(words, cwd=self.folder, env=self._environment, stdout=out, stderr=err, timeout=seconds)
            out.seek(0)
            err.seek(0)
            return Ran(status, out.read(), err.read())

    def run(self, script: str, seconds: float = 240) -> str:
        ran = self.attempt(script, seconds)
        if ran.status != 0:
            raise Failure(f"`{script}` exited {ran.status}: {ran.text}")
        return ran.out.strip()

    def start(self, command: str, port: int | None = None) -> subprocess.Popen[bytes]:
        """Waits until it listens on the port."""
        with open(f"{self.folder}/servers.log", "ab") as log:
            process = subprocess.Popen(["bash", "-c", f"exec {command}"], cwd=self.folder, env=self._environment, stdout=log, stderr=log)
        self.callback(process.wait)
        self.callback(process.kill)
        if port is not None:
            until(f"`{command}` listen", lambda: self.run(f"ss --no-header --listening --tcp sport = {port}"), 60)
        return process


class Server:
    """One that can be cut off, and started again."""

    def __init__(self, host: Loopback, command: str, port: int) -> None:
        self._start = lambda: host.start(command, port)
        self._process = self._start()

    def cut(self) -> None:
        self._process.kill()
        self._process.wait()

    def restore(self) -> None:
        self._process = self._start()
