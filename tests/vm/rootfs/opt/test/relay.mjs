// Joins the host's connections, which come over a serial port, to the drivers' sockets.
import { createReadStream, createWriteStream, existsSync, openSync } from "node:fs";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { multiplex } from "./multiplex.mjs";

const PORT = "/dev/virtio-ports/relay";
while (!existsSync(PORT) || !existsSync("/mnt/control/root.sock")) await sleep(200);
const fd = openSync(PORT, "r+");
multiplex(createReadStream("", { fd }), createWriteStream("", { fd }), (name) =>
  connect(`/mnt/control/${name}.sock`),
);
console.log("The relay is up");
