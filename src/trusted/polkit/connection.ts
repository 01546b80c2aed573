// One connection to the system bus, and what dbus-next needs mended to keep it sound.
import type { EventEmitter } from "node:events";
import { DBusError, systemBus, type Message, type MessageBus } from "dbus-next";
import BodyReader from "dbus-next/lib/dbus-buffer.js";

// Any user may send us a signal, and the library throws out of its read loop on a body that it can't read.
const { read, readSimpleType } = BodyReader.prototype;
BodyReader.prototype.read = function (signature) {
  try {
    return read.call(this, signature);
  } catch {
    return [];
  }
};
// polkitd names a process by a pidfd where it has one. We take no descriptors, so a handle is only its number.
BodyReader.prototype.readSimpleType = function (type) {
  return readSimpleType.call(this, type === "h" ? "u" : type);
};

interface Internals {
  name: string;
  _connection: EventEmitter;
  _methodReturnHandlers: object;
}

export class Connection {
  readonly bus = systemBus() as MessageBus & Internals;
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

  /** Rejects at the deadline, or when the connection closes first. The library would wait for ever. */
  async call(message: Message, deadlineMs: number): Promise<Message | null> {
    if (this.closed) throw new Error("the system bus is closed");
    let giveUp: (error: Error) => void = () => undefined;
    const givenUp = new Promise<never>((_, reject) => this.awaited.add((giveUp = reject)));
    const late = (): void =>
      giveUp(new DBusError("org.freedesktop.DBus.Error.NoReply", `${message.member} got no reply in time`));
    const timer = deadlineMs < Infinity ? setTimeout(late, deadlineMs) : undefined;
    try {
      return await Promise.race([this.bus.call(message), givenUp]);
    } finally {
      clearTimeout(timer);
      this.awaited.delete(giveUp);
      Reflect.deleteProperty(this.bus._methodReturnHandlers, String(message.serial));
    }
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
