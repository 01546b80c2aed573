// Carries many connections over one serial line. Both of its ends use this.
import { createInterface } from "node:readline";

/** Returns a function that carries a socket to the other end, where `open` is given its name and returns its peer. */
export function multiplex(input, output, open) {
  const sockets = new Map();
  const send = (message) => output.write(`${JSON.stringify(message)}\n`);
  const attach = (id, socket) => {
    sockets.set(id, socket);
    socket.on("error", () => {});
    socket.on("data", (data) => send({ id, data: data.toString("base64") }));
    socket.on("close", () => sockets.delete(id) && send({ id }));
  };
  createInterface({ input })
    .on("error", () => {})
    .on("line", (line) => {
      const { id, name, data } = JSON.parse(line);
      if (name) attach(id, open(name));
      else if (data) sockets.get(id)?.write(Buffer.from(data, "base64"));
      else sockets.get(id)?.end();
    })
    .on("close", () => sockets.forEach((socket) => socket.destroy()));
  let count = 0;
  return (name, socket) => {
    send({ id: ++count, name });
    attach(count, socket);
  };
}
