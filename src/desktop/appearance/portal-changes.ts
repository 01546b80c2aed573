import { connect, type Socket } from "node:net";
import { unescape } from "node:querystring";

export const PORTAL = "org.freedesktop.portal.Desktop";
export const SETTINGS = "org.freedesktop.portal.Settings";
export const NAMESPACE = "org.freedesktop.appearance";

const BUS = "org.freedesktop.DBus";
const RULES = [
  `type='signal',sender='${PORTAL}',interface='${SETTINGS}',member='SettingChanged',arg0='${NAMESPACE}'`,
  `type='signal',sender='${BUS}',member='NameOwnerChanged',arg0='${PORTAL}'`,
];

// Bytes are held as Latin-1 text.
const uint32 = (value: number): string => String.fromCharCode(value & 255, value >> 8, 0, 0);
const string = (text: string): string => `${uint32(text.length)}${text}\0`;
const aligned = (bytes: string): string => bytes.padEnd(Math.ceil(bytes.length / 8) * 8, "\0");

/** A little-endian call to the bus itself, laid out as the D-Bus specification's "Message Format" says. */
function busCall(serial: number, member: string, argument?: string): string {
  const path = `\x01\x01o\0${string("/org/freedesktop/DBus")}`;
  const destination = `\x06\x01s\0${string(BUS)}`;
  const names = [`\x02\x01s\0${string(BUS)}`, `\x03\x01s\0${string(member)}`];
  const signature = argument ? ["\x08\x01g\0\x01s\0"] : [];
  const fields = [path, destination, ...names, ...signature].reduce((all, field) => aligned(all) + field);
  const body = argument ? string(argument) : "";
  return `l\x01\0\x01${uint32(body.length)}${uint32(serial)}${uint32(fields.length)}${aligned(fields)}${body}`;
}

function sessionBusPath(): string {
  const { DBUS_SESSION_BUS_ADDRESS: address = "", XDG_RUNTIME_DIR: runtime = "" } = process.env;
  const [, kind, path] = /(?:^|;)unix:(?:[^;]*,)?(path|abstract)=([^,;]+)/.exec(address) ?? [];
  return path ? `${kind === "abstract" ? "\0" : ""}${unescape(path)}` : `${runtime}/bus`;
}

/**
 * Calls back once subscribed, and when the portal comes, goes or changes a setting. Any data from the bus
 * counts as a change, so that the process that relays passwords parses nothing that the session's programs can write.
 */
export function followPortal(changed: () => void): Socket {
  const socket = connect(sessionBusPath()).unref();
  const uid = Buffer.from(String(process.getuid?.())).toString("hex");
  socket.on("error", () => socket.destroy());
  socket.write(`\0AUTH EXTERNAL ${uid}\r\n`);
  socket.once("data", () => {
    const matches = RULES.map((rule, at) => busCall(at + 2, "AddMatch", rule));
    socket.write(["BEGIN\r\n", busCall(1, "Hello"), ...matches].join(""), "latin1");
    socket.on("data", changed);
  });
  return socket;
}
