// One connection to the system bus, and what dbus-next needs mended to keep it sound.
import type { EventEmitter } from "node:events";
import { systemBus, type Message, type MessageBus } from "dbus-next";
import BodyReader from "dbus-next/lib/dbus-buffer.js";

// Any user may send us a signal, and the library throws out of its read loop on a body that it can't read.
const { read } = BodyReader.prototype;
BodyReader.prototype.read = function (signature) {
  try {
    return read.call(this, signature);
  } catch {
    return [];
  }
};

export class Connection {
  readonly bus = systemBus() as MessageBus & { name: string; _connection: EventEmitter };
  private readonly awaited = new Set<(error: Error) => void>();
  private closed = false;

  constructor(onLost: (cause: string) => void) {
    const lose = (cause: string): void => {
      if (this.closed) return;
      onLost(cause);
      this.close();
    };
    // An error that comes with a note is about one message, and the connection is still good.
    let aboutOneMessage: Error | undefined;
    this.bus._connection.prependListener("error", (error: Error, note?: string) => {
      aboutOneMessage = note ? error : undefined;
    });
    this.bus.on("error", (error: Error) => error === aboutOneMessage || lose(error.message));
    // The end of the stream is reported on the inner object only.
    this.bus._connection.on("end", () => lose("the bus closed the connection"));
  }

  /** Rejects when the connection closes first, where the library would wait for ever. */
  call(message: Message): Promise<Message | null> {
    if (this.closed) return Promise.reject(new Error("the system bus is closed"));
    return new Promise((resolve, reject) => {
      this.awaited.add(reject);
      this.bus
        .call(message)
        .then(resolve, reject)
        .finally(() => this.awaited.delete(reject));
    });
  }

  send(message: Message): void {
    if (!this.closed) this.bus.send(message);
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.bus.disconnect();
    for (const reject of this.awaited) reject(new Error("the system bus is closed"));
  }
}
