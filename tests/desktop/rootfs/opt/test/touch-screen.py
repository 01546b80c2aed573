# A touch screen for one client, which sway can't make: a Wayland relay at $XDG_RUNTIME_DIR/touch that adds wl_touch.
# Each line "X,Y [X,Y…]" that it reads puts a finger down, moves it and lifts it, on the dialog's surface.
import os
import select
import socket
import struct
import sys
import time

HAS_TOUCH = 4
DOWN, UP, MOTION, FRAME = range(4)
# A finger's pace: Qt tells a flick from a drag by its speed.
STEP_SECONDS = 0.03

os.chdir(os.environ["XDG_RUNTIME_DIR"])
if os.path.exists("touch"):
    os.remove("touch")
listener = socket.create_server("touch", family=socket.AF_UNIX)
print("ready", flush=True)
client = listener.accept()[0]
server = socket.socket(socket.AF_UNIX)
server.connect(os.environ["WAYLAND_DISPLAY"])
ids = {}


def message(target, opcode, *values):
    return struct.pack(f"IHH{len(values)}I", target, opcode, 8 + 4 * len(values), *values)


def word(data, at):
    return struct.unpack_from("I", data, at)[0]


def from_client(target, opcode, data):
    for name in ["wl_seat", "wl_compositor"]:
        if opcode == 0 and data[16:].startswith(f"{name}\0".encode()):
            ids.setdefault(name, word(data, -4))
    # get_layer_surface, with the dialog's namespace.
    if opcode == 0 and data[28:].startswith(b"quickshell-polkit\0"):
        ids["surface"] = word(data, 12)
    if (target, opcode) == (ids.get("wl_seat"), 2):
        ids["touch"] = word(data, 8)
        # The compositor must see the id taken, and a region sends no events.
        return message(ids["wl_compositor"], 1, ids["touch"])
    return data


def from_server(target, opcode, data):
    if (target, opcode) == (ids.get("wl_seat"), 0):
        return message(target, 0, word(data, 8) | HAS_TOUCH)
    return data


def stroke(line):
    def send(opcode, *values):
        client.sendall(message(ids["touch"], opcode, *values) + message(ids["touch"], FRAME))
        time.sleep(STEP_SECONDS)

    def now():
        return int(time.monotonic() * 1000) % 2**32

    first, *rest = [[int(float(value) * 256) for value in point.split(",")] for point in line.split()]
    send(DOWN, 1, now(), ids["surface"], 0, *first)
    for point in rest:
        send(MOTION, now(), 0, *point)
    send(UP, 2, now(), 0)
    print("lifted", flush=True)


unread = {client: b"", server: b""}
unsent = {client: [], server: []}


def relay(source, sink, rewrite):
    data, fds, _, _ = socket.recv_fds(source, 4096, 28)
    if not data:
        sys.exit()
    data, whole = unread[source] + data, b""
    unsent[source] += fds
    while len(data) >= 8 and len(data) >= (head := struct.unpack_from("IHH", data))[2]:
        whole += rewrite(head[0], head[1], data[: head[2]])
        data = data[head[2] :]
    unread[source] = data
    if whole:
        socket.send_fds(sink, [whole], unsent[source])
        while unsent[source]:
            os.close(unsent[source].pop())


while True:
    for ready in select.select([client, server, sys.stdin], [], [])[0]:
        if ready is client:
            relay(client, server, from_client)
        elif ready is server:
            relay(server, client, from_server)
        else:
            stroke(sys.stdin.readline())
