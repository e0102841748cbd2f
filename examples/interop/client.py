"""Sends length-prefixed records made with struct, all at once, and checks the answers. Usage: client.py PORT"""

import socket
import struct
import sys

samples = [(i, i / 4, "café " * (i % 5)) for i in range(100)]

with socket.create_connection(("127.0.0.1", int(sys.argv[1]))) as peer:
    for number, level, label in samples:
        record = struct.pack("<If", number, level) + label.encode()
        peer.sendall(struct.pack(">H", len(record)) + record)
    peer.shutdown(socket.SHUT_WR)

    answers = peer.makefile("rb")
    for number, level, label in samples:
        (length,) = struct.unpack(">H", answers.read(2))
        answer = struct.unpack(f"<If{length - 8}s", answers.read(length))
        if answer != (number, -level, label.upper().encode()):
            sys.exit(f"answer {number} is wrong: {answer}")

print("Python: 100 records each way")
