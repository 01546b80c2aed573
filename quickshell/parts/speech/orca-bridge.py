"""Stands in for the dialog on the accessibility bus, where Quickshell shows nothing.

Orca says each key aloud unless it believes that a password field has the focus, so this offers it one. It also has
Orca announce each line of standard input, as Speech.qml writes them. It is Python because Orca is, and so brings it.
"""

import subprocess
import sys
import threading

import gi

gi.require_version("Atspi", "2.0")
from gi.repository import Atspi, Gio, GLib

ROOT, DIALOG, FIELD = (f"/org/a11y/atspi/accessible/{name}" for name in ["root", "dialog", "field"])
# Orca cuts off what it is saying when it takes in a change of focus.
SETTLE_MS = 400
POLITE = 1

State, Role = Atspi.StateType, Atspi.Role
SHOWN = [State.ENABLED, State.SENSITIVE, State.SHOWING, State.VISIBLE]
TREE = {
    ROOT: (Role.APPLICATION, "quickshell-polkit-agent", [], None, [DIALOG]),
    DIALOG: (Role.FRAME, sys.argv[1], [*SHOWN, State.ACTIVE], ROOT, [FIELD]),
    FIELD: (Role.PASSWORD_TEXT, "", [*SHOWN, State.EDITABLE, State.FOCUSABLE, State.FOCUSED], DIALOG, []),
}

launcher = Gio.DBusProxy.new_for_bus_sync(Gio.BusType.SESSION, 0, None, "org.a11y.Bus", "/org/a11y/bus", "org.a11y.Bus")
flags = Gio.DBusConnectionFlags.AUTHENTICATION_CLIENT | Gio.DBusConnectionFlags.MESSAGE_BUS_CONNECTION
bus = Gio.DBusConnection.new_for_address_sync(launcher.GetAddress(), flags)
loop = GLib.MainLoop()


def reference(path):
    return (bus.get_unique_name(), path) if path else ("org.a11y.atspi.Registry", ROOT)


def export(path, interface, methods, properties):
    """Each method and property is a type and a value that never changes."""
    index = '<arg type="i" direction="in"/>'
    xml = "".join(
        f'<method name="{name}">{index if name.endswith("AtIndex") else ""}<arg type="{kind}" direction="out"/></method>'
        for name, (kind, _) in methods.items()
    ) + "".join(f'<property name="{name}" type="{kind}" access="read"/>' for name, (kind, _) in properties.items())
    node = Gio.DBusNodeInfo.new_for_xml(f'<node><interface name="org.a11y.atspi.{interface}">{xml}</interface></node>')

    def call(_bus, _sender, _path, _interface, name, _arguments, invocation):
        invocation.return_value(GLib.Variant.new_tuple(GLib.Variant(*methods[name])))

    bus.register_object(path, node.interfaces[0], call, lambda *asked: GLib.Variant(*properties[asked[4]]), None)


for path, (role, name, states, parent, children) in TREE.items():
    methods = {
        "GetRole": ("u", int(role)),
        "GetState": ("au", [sum(1 << int(state) for state in states), 0]),
        "GetChildren": ("a(so)", [reference(child) for child in children]),
        "GetChildAtIndex": ("(so)", reference(children[0] if children else "/org/a11y/atspi/null")),
        "GetIndexInParent": ("i", 0),
        "GetApplication": ("(so)", reference(ROOT)),
        "GetRelationSet": ("a(ua(so))", []),
        "GetAttributes": ("a{ss}", {}),
        "GetInterfaces": ("as", ["org.a11y.atspi.Accessible"]),
    }
    properties = {
        "Name": ("s", name),
        "Description": ("s", ""),
        "Parent": ("(so)", reference(parent)),
        "ChildCount": ("i", len(children)),
    }
    export(path, "Accessible", methods, properties)
export(ROOT, "Application", {}, {"ToolkitName": ("s", "quickshell-polkit-agent"), "Version": ("s", "1")})
export("/org/a11y/atspi/cache", "Cache", {"GetItems": ("a((so)(so)(so)iiassusau)", [])}, {})


def emit(path, kind, member, detail="", number=0, text=""):
    arguments = GLib.Variant("(siiva{sv})", (detail, number, 0, GLib.Variant("s", text), {}))
    bus.emit_signal(None, path, f"org.a11y.atspi.Event.{kind}", member, arguments)


def take_focus(*_):
    emit(DIALOG, "Window", "Activate")
    emit(FIELD, "Object", "StateChanged", "focused", 1)
    GLib.timeout_add(SETTLE_MS, print, "on")


def hush():
    try:
        subprocess.run(["env", "LC_ALL=C", "spd-say", "--cancel"], timeout=2, check=False)
    except (OSError, subprocess.TimeoutExpired):
        pass  # The new sentence then waits its turn.


def relay():
    for line in sys.stdin:
        if line.strip():
            emit(FIELD, "Object", "Announcement", number=POLITE, text=line.strip())
        else:
            hush()
    # Orca ignores the events of a program that has left.
    GLib.timeout_add(SETTLE_MS, loop.quit)


embed = GLib.Variant("((so))", (reference(ROOT),))
bus.call(*reference(None), "org.a11y.atspi.Socket", "Embed", embed, None, 0, -1, None, take_focus)
threading.Thread(target=relay, daemon=True).start()
loop.run()
