# A settings backend for the real portal, with the keys that Debian 13's GTK backend lacks.
# Each line of input is a new accent. It is Python because Orca brings that and GLib's bindings.
import sys
from gi.repository import Gio, GLib

PATH = "/org/freedesktop/portal/desktop"
INTERFACE = "org.freedesktop.impl.portal.Settings"
NAMESPACE = "org.freedesktop.appearance"
XML = f"""<node><interface name="{INTERFACE}"><method name="ReadAll">
  <arg type="as" direction="in"/><arg type="a{{sa{{sv}}}}" direction="out"/>
</method></interface></node>"""

values = {
    "accent-color": GLib.Variant("(ddd)", (0x35 / 255, 0x84 / 255, 0xE4 / 255)),
    "reduced-motion": GLib.Variant("u", 1),
}
bus = Gio.bus_get_sync(Gio.BusType.SESSION)


def read_all(*call):
    call[-1].return_value(GLib.Variant("(a{sa{sv}})", ({NAMESPACE: values},)))


def change(*_):
    accent = values["accent-color"] = GLib.Variant.parse(None, sys.stdin.readline())
    bus.emit_signal(None, PATH, INTERFACE, "SettingChanged", GLib.Variant("(ssv)", (NAMESPACE, "accent-color", accent)))
    return True


bus.register_object(PATH, Gio.DBusNodeInfo.new_for_xml(XML).interfaces[0], read_all)
Gio.bus_own_name_on_connection(bus, sys.argv[1], 0, lambda *_: print("ready", flush=True))
GLib.io_add_watch(sys.stdin.fileno(), GLib.PRIORITY_DEFAULT, GLib.IO_IN, change)
GLib.MainLoop().run()
