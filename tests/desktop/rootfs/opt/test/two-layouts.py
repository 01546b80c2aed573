# Holds a virtual keyboard with an English and a German layout, and switches to the one whose number it reads.
# It is Python because a keymap is passed as a file descriptor, which Node can't send.
import os
import socket
import struct
import sys

DISPLAY, REGISTRY, LISTED, SEAT, MANAGER, KEYBOARD = range(1, 7)
KEYMAP = b"""xkb_keymap { xkb_keycodes { include "evdev" }; xkb_types { include "complete" };
xkb_compat { include "complete" }; xkb_symbols { include "pc+us+de:2" }; };\0"""

wayland = socket.socket(socket.AF_UNIX)
wayland.connect(os.path.join(os.environ["XDG_RUNTIME_DIR"], os.environ["WAYLAND_DISPLAY"]))
events = wayland.makefile("rb")


def words(*values):
    return struct.pack(f"{len(values)}I", *values)


def request(target, opcode, body, fds=()):
    socket.send_fds(wayland, [words(target, (len(body) + 8) << 16 | opcode) + body], fds)


def wait():
    """The events up to the answer to a sync."""
    bodies = []
    while (head := struct.unpack("IHH", events.read(8)))[0] != LISTED:
        bodies.append(events.read(head[2] - 8))
    events.read(head[2] - 8)
    return bodies


request(DISPLAY, 1, words(REGISTRY))
request(DISPLAY, 0, words(LISTED))
offered = wait()
for name, target in [(b"wl_seat\0", SEAT), (b"zwp_virtual_keyboard_manager_v1", MANAGER)]:
    request(REGISTRY, 0, next(entry for entry in offered if name in entry) + words(target))
request(MANAGER, 0, words(SEAT, KEYBOARD))
keymap = os.memfd_create("keymap")
os.write(keymap, KEYMAP)
request(KEYBOARD, 0, words(1, len(KEYMAP)), [keymap])
for line in sys.stdin:
    request(KEYBOARD, 2, words(0, 0, 0, int(line)))
    request(DISPLAY, 0, words(LISTED))
    wait()
    print("switched", flush=True)
