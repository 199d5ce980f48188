"""Runs inside the guest. Each line on its port is a shell script, as JSON, and is answered with the outcome."""

import json
import subprocess
import tempfile
import time

PORT = "/dev/virtio-ports/agent"


def run(script: str) -> dict[str, object]:
    # Files, not pipes, so that a script may leave a process running.
    with tempfile.TemporaryFile(dir="/run") as out, tempfile.TemporaryFile(dir="/run") as err:
        status = subprocess.call(["bash", "-euo", "pipefail", "-c", script], stdin=subprocess.DEVNULL, stdout=out, stderr=err)
        out.seek(0)
        err.seek(0)
        return {"status": status, "out": out.read().decode(errors="replace"), "err": err.read().decode(errors="replace")}


def main() -> None:
    with open(PORT, "r+b", buffering=0) as port:
        port.write(b"{}\n")
        while True:
            if line := port.readline():
                answer = json.dumps(run(json.loads(line))).encode() + b"\n"
                while answer:
                    answer = answer[port.write(answer) :]
            else:
                time.sleep(0.1)


if __name__ == "__main__":
    main()
