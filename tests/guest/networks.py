"""Runs arrays over real network transports on the loopback address. Use `installer/bootstrap network-test`."""

import argparse
import os
import statistics
import sys
import time
import uuid
from collections.abc import Callable
from functools import partial
from pathlib import Path

from loopback import Loopback, Server, free_port
from machine import Failure, until
from network_story import Network, live_through_a_cut, quoted, start_service, stop_service

SERVER_SIZES = (5, 4, 4)


def nbd_servers(host: Loopback, options: str, uri: str, settings: str = "", size: str = "64M", under: str = "") -> Network:
    servers, members = [], []
    for number, count in enumerate(SERVER_SIZES):
        port = free_port()
        host.run(f"mkdir {under}server{number}; cd {under}server{number}; truncate --size {size} $(seq {count})")
        servers.append(Server(host, f"nbdkit --foreground --ipaddr 127.0.0.1 --port {port} {options} file dir={under}server{number} {settings}", port))
        members += [uri.format(port=port, export=export + 1) for export in range(count)]
    return Network(members, servers[1].cut, servers[1].restore, members)


def nbd_with_certificates(host: Loopback) -> None:
    host.run(r"""
        mkdir pki; cd pki
        for who in ca server client; do certtool --generate-privkey --key-type ecdsa --outfile $who-key.pem; done
        printf 'cn = Test CA\nca\ncert_signing_key\n' >ca.info
        printf 'cn = server\nip_address = 127.0.0.1\ntls_www_server\nsigning_key\n' >server.info
        printf 'cn = client\ntls_www_client\nsigning_key\n' >client.info
        certtool --generate-self-signed --load-privkey ca-key.pem --template ca.info --outfile ca-cert.pem
        for who in server client; do
            certtool --generate-certificate --load-ca-certificate ca-cert.pem --load-ca-privkey ca-key.pem \
                --load-privkey $who-key.pem --template $who.info --outfile $who-cert.pem
        done""")
    options = "--tls require --tls-certificates pki --tls-verify-peer"
    live_through_a_cut(host, host.folder, nbd_servers(host, options, "nbds://127.0.0.1:{port}/{export}?tls-certificates=" + f"{host.folder}/pki"), 128)


def nbd_with_a_shared_key(host: Loopback) -> None:
    host.run("psktool --username tank --pskfile keys.psk")
    uri = "nbds://tank@127.0.0.1:{port}/{export}?tls-psk-file=" + f"{host.folder}/keys.psk"
    live_through_a_cut(host, host.folder, nbd_servers(host, "--tls require --tls-psk keys.psk", uri), 128)


def start_ceph(host: Loopback) -> None:
    """One monitor and one OSD, which keeps its objects in memory."""
    port, cluster = free_port(), uuid.uuid4()
    Path(host.folder, "ceph.conf").write_text(f"""[global]
fsid = {cluster}
mon_host = [v2:127.0.0.1:{port}]
public_addr = 127.0.0.1
cluster_addr = 127.0.0.1
ms_bind_msgr1 = false
auth_cluster_required = none
auth_service_required = none
auth_client_required = none
run_dir = {host.folder}
crash_dir = {host.folder}
log_file = {host.folder}/$name.log
mon_cluster_log_file = {host.folder}/cluster.log
mon_data = {host.folder}/mon
mon_data_avail_crit = 0
osd_data = {host.folder}/osd
osd_objectstore = memstore
memstore_device_bytes = {4 << 30}
osd_pool_default_size = 1
""")
    host.run(f"mkdir mon osd; monmaptool --create --fsid {cluster} --addv a [v2:127.0.0.1:{port}] monmap; ceph-mon --id a --mkfs --monmap monmap")
    host.start(f"ceph-mon --id a --foreground --public-addr v2:127.0.0.1:{port}", port)
    osd = uuid.uuid4()
    host.run(f"ceph osd new {osd}; ceph-osd --id 0 --mkfs --osd-uuid {osd} --no-mon-config")
    host.start("ceph-osd --id 0 --foreground")
    until("the OSD", lambda: "1 up" in host.run("ceph osd stat"))
    host.run("ceph osd pool create rbd 8; rbd pool init rbd")


def ceph_through_qemu_nbd(host: Loopback) -> None:
    start_ceph(host)
    servers, members = [], []
    for number in range(sum(SERVER_SIZES)):
        port = free_port()
        host.run(f"rbd create member{number} --size 64M --image-feature layering")
        command = f"qemu-nbd --persistent --shared 0 --cache none --discard unmap --format raw --bind 127.0.0.1 --port {port} rbd:rbd/member{number}"
        servers.append(Server(host, command, port))
        members.append(f"nbd://127.0.0.1:{port}")
    gateway = servers[5:9]
    network = Network(members, lambda: [each.cut() for each in gateway], lambda: [each.restore() for each in gateway], members)
    live_through_a_cut(host, host.folder, network, 128)


def stream_rates(host: Loopback, delay: int) -> None:
    """Prints the median of three, in MB/s, for 1 GiB through ext4. The exports lie in memory."""
    mebibytes = 1024
    host.run("mkdir memory mnt; mount -t tmpfs -o size=4G fivefold memory; head -c 16M /dev/urandom >seed")
    host.callback(host.run, "umount --lazy memory")
    settings = f"rdelay={delay}ms wdelay={delay}ms"
    network = nbd_servers(host, "--filter delay", "nbd://127.0.0.1:{port}/{export}", settings, "256M", "memory/")
    host.run(f"fivefoldctl create tank {quoted(network.members)}")
    loop = start_service(host, host.folder)

    def rate(script: str) -> float:
        host.run(f"umount mnt; mount {loop} mnt")
        start = time.monotonic()
        host.run(script)
        return (mebibytes << 20) / (time.monotonic() - start) / 1e6

    rates: dict[str, list[float]] = {"write": [], "overwrite": [], "read": []}
    write = f"for _ in $(seq {mebibytes // 16}); do cat seed; done | dd of=mnt/file bs=1M iflag=fullblock conv=notrunc,fsync"
    try:
        host.run(f"mkfs.ext4 -q -E lazy_itable_init=0,lazy_journal_init=0 {loop}; mount {loop} mnt")
        for _ in range(3):
            rates["write"].append(rate(write))
            rates["overwrite"].append(rate(write))
            rates["read"].append(rate("dd if=mnt/file of=/dev/null bs=1M"))
            host.run("rm mnt/file; sync -f mnt; fstrim mnt; sleep 4")
    finally:
        stop_service(host, host.folder)
    print(f"     {delay} ms: " + ", ".join(f"{work} {statistics.median(each):.0f} MB/s" for work, each in rates.items()))


CASES: dict[str, Callable[[Loopback], None]] = {
    "nbd_with_certificates": nbd_with_certificates,
    "nbd_with_a_shared_key": nbd_with_a_shared_key,
    "ceph_through_qemu_nbd": ceph_through_qemu_nbd,
    **{f"streams_at_{delay}_ms": partial(stream_rates, delay=delay) for delay in (0, 1, 10)},
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="installer/bootstrap network-test")
    parser.add_argument("programs", type=Path, help="the folder that holds fivefoldctl")
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.cases if name not in CASES]:
        parser.error(f"There is no case {unknown[0]}. --help names them.")
    if os.geteuid() != 0:
        parser.error("This needs root, for a loop device and a mount.")
    failures = 0
    for name in arguments.cases or CASES:
        try:
            with Loopback(arguments.programs.resolve()) as host:
                CASES[name](host)
            print(f"ok   {name}", flush=True)
        except Failure as failure:
            print(f"FAIL {name}: {failure}", flush=True)
            failures += 1
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
