// Sends a bus name a signal that refers to a file descriptor and brings none. No library will write one.
import { connect } from "node:net";

const word = (value) => Buffer.from(Uint32Array.of(value).buffer);
const padded = (bytes) => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 7)]);

function message(type, fields, body = Buffer.alloc(0)) {
  const parts = fields.map(([code, kind, text]) =>
    Buffer.concat([
      Buffer.of(code, 1),
      Buffer.from(`${kind}\0`),
      kind === "g" ? Buffer.of(text.length) : word(text.length),
      Buffer.from(`${text}\0`),
    ]),
  );
  const header = Buffer.concat([...parts.slice(0, -1).map(padded), parts.at(-1)]);
  return Buffer.concat([
    Buffer.of(0x6c, type, 0, 1),
    word(body.length),
    word(type),
    word(header.length),
    padded(header),
    body,
  ]);
}

const address = (path, name, member, destination) => [
  [1, "o", path],
  [2, "s", name],
  [3, "s", member],
  [6, "s", destination],
];
const DAEMON = "org.freedesktop.DBus";
const bus = connect("/run/dbus/system_bus_socket");
bus.write(`\0AUTH EXTERNAL ${Buffer.from(String(process.getuid())).toString("hex")}\r\n`);
bus.once("data", () => {
  bus.write("BEGIN\r\n");
  bus.write(message(1, address("/org/freedesktop/DBus", DAEMON, "Hello", DAEMON)));
  bus.once("data", () =>
    bus.end(
      message(4, [...address("/odd", "org.example.Odd", "Odd", process.argv[2]), [8, "g", "h"]], word(0)),
    ),
  );
});
