"""Asks `fivefoldctl relay` what the window would ask, as the guest has no screen. docs/servers.md has the protocol."""

import base64
import struct

from machine import Machine


def cbor_head(kind: int, count: int) -> bytes:
    return struct.pack(">BI", kind << 5 | 26, count)


def cbor(value: object) -> bytes:
    match value:
        case bool():
            return b"\xf5" if value else b"\xf4"
        case int():
            return cbor_head(0, value)
        case bytes():
            return cbor_head(2, len(value)) + value
        case str():
            return cbor_head(3, len(value.encode())) + value.encode()
        case dict():
            return cbor_head(5, len(value)) + b"".join(cbor(key) + cbor(item) for key, item in value.items())
    raise TypeError(value)


def ask_machine(guest: Machine, user: str, request: dict[str, object]) -> str:
    """Returns the text in the answer."""
    frame = cbor({"id": 1, "body": cbor({"AskMachine": {"request": request}})})
    question = base64.b64encode(struct.pack("<I", len(frame)) + frame).decode()
    # The relay ends with its input, which therefore stays open until the frame with the id 1 has come.
    return guest.run(rf"""
        : >/root/answers
        {{ echo {question} | base64 --decode; until grep -qaP 'bid\x01' /root/answers; do sleep 1; done; }} |
            runuser --login {user} --command 'fivefoldctl relay' >>/root/answers
        tr -cs '[:print:]' ' ' </root/answers""", 900)
