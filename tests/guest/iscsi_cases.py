"""Members on iSCSI targets inside the guest, each reached by two paths."""

from machine import Machine, until
from network_story import Network, live_through_a_cut
from steps import case

FOLDER = "/root/iscsi"
LUNS = {1: 5, 2: 4}


def start_target(guest: Machine, server: int) -> None:
    port = 3260 + server
    admin = f"tgtadm --control-port {server} --lld iscsi"
    guest.run(f"""
        systemd-run --unit=target{server} --collect tgtd --foreground --control-port {server} --nr_iothreads 2 \\
            --iscsi portal=127.0.0.1:{port},portal=127.0.0.2:{port}
        until {admin} --mode target --op show 2>/dev/null; do sleep 0.5; done
        {admin} --mode target --op new --tid {server} --targetname iqn.2026-01.test:server{server}
        for lun in $(seq {LUNS[server]}); do
            truncate --size 48M {FOLDER}/luns/{server}-$lun
            {admin} --mode logicalunit --op new --tid {server} --lun $lun --backing-store {FOLDER}/luns/{server}-$lun
        done
        {admin} --mode target --op bind --tid {server} --initiator-address ALL""")


@case
def iscsi_with_two_paths_lives_through_a_cut(guest: Machine) -> None:
    guest.run(f"mkdir -p {FOLDER}/luns; modprobe --all iscsi_tcp dm-multipath dm-service-time")
    for server in LUNS:
        start_target(guest, server)
    guest.run(r"""
        printf 'defaults {\n no_path_retry fail\n fast_io_fail_tmo 5\n find_multipaths yes\n}\n' >/etc/multipath.conf
        systemctl start iscsid multipathd
        for server in 1 2; do for address in 127.0.0.1 127.0.0.2; do
            node="iscsiadm --mode node --targetname iqn.2026-01.test:server$server --portal $address:326$server"
            $node --op new; $node --login
        done; done""", 600)
    paths = 2 * sum(LUNS.values())
    until("every path", lambda: guest.run("udevadm settle; multipathd show paths format '%t %m'").count("active 36") == paths, 600)
    members = guest.run("ls /dev/disk/by-id/dm-uuid-mpath-*").split()
    guest.run(f"systemd-run --unit=elsewhere nbdkit --foreground --unix {FOLDER}/nbd file dir={FOLDER}/luns")
    elsewhere = [f"nbd+unix:///{name}?socket={FOLDER}/nbd" for name in guest.run(f"ls {FOLDER}/luns").split()]

    def cut() -> None:
        # The other server loses one of its paths too, which must cost no member.
        guest.run("iscsiadm --mode node --targetname iqn.2026-01.test:server1 --portal 127.0.0.1:3261 --logout")
        guest.run("systemctl kill --signal KILL target2")

    live_through_a_cut(guest, FOLDER, Network(members, cut, lambda: start_target(guest, 2), elsewhere), 32)
    guest.run(f"""
        multipath -F; systemctl stop multipathd multipathd.socket elsewhere
        iscsiadm --mode node --logoutall all; iscsiadm --mode node --op delete
        systemctl kill --signal KILL target1 target2; rm -r {FOLDER} /etc/multipath.conf""", 600)
