import { EventEmitter } from "node:events";

/** A connection to the real frontend socket's server. Lines keep their order, and each takes `delay` ms. */
export function connect({ timeline, clients, delay }, receive) {
  let open = true;
  const later = (act) => timeline.at(timeline.now + delay, act);
  const socket = Object.assign(new EventEmitter(), {
    writable: true,
    writableLength: 0,
    write(lines) {
      later(() => {
        for (const line of lines.trimEnd().split("\n")) if (open) receive(JSON.parse(line));
      });
    },
  });
  clients.accept(socket);
  return {
    send(message) {
      const line = Buffer.from(`${JSON.stringify(message)}\n`);
      if (open) later(() => socket.emit("data", line));
    },
    close() {
      open = false;
      later(() => {
        socket.writable = false;
        socket.emit("close");
      });
    },
  };
}
