// One connection to the system bus, with workarounds for faults in dbus-next.
import type { EventEmitter } from "node:events";
import { DBusError, systemBus, type Message, type MessageBus } from "dbus-next";
import BodyReader from "dbus-next/lib/dbus-buffer.js";

// dbus-next throws out of its read loop on a body that it can't parse, and any user can send us such a signal.
// Treat that body as empty.
const { read, readSimpleType } = BodyReader.prototype;
BodyReader.prototype.read = function (signature) {
  try {
    return read.call(this, signature);
  } catch {
    return [];
  }
};
// polkitd adds a pidfd to a process's details if it has one, and dbus-next can't parse that type, "h".
// We receive no file descriptors, so it is read as a plain number.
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
  /** For each call that still waits for its reply, the function that rejects it. */
  private readonly pendingCalls = new Set<(error: Error) => void>();
  private closed = false;

  constructor(onLost: (cause: string) => void) {
    const lose = (cause: string): void => {
      if (this.closed) return;
      onLost(cause);
      this.close();
    };
    // dbus-next passes a second argument with an error that concerns only one message. The connection still works then.
    let aboutOneMessage: Error | undefined;
    this.bus._connection.prependListener("error", (error: Error, note?: string) => {
      aboutOneMessage = note ? error : undefined;
    });
    this.bus.on("error", (error: Error) => error === aboutOneMessage || lose(error.message));
    // dbus-next reports the end of the stream only on its inner connection object.
    this.bus._connection.on("end", () => lose("the bus closed the connection"));
  }

  /** Rejects at the deadline, or if the connection closes first. dbus-next alone would wait for ever. */
  async call(message: Message, deadlineMs: number): Promise<Message | null> {
    if (this.closed) throw new Error("the system bus is closed");
    const { promise: givenUp, reject: giveUp } = Promise.withResolvers<never>();
    this.pendingCalls.add(giveUp);
    const timeOut = (): void =>
      giveUp(new DBusError("org.freedesktop.DBus.Error.NoReply", `${message.member} got no reply in time`));
    const timer = deadlineMs < Infinity ? setTimeout(timeOut, deadlineMs) : undefined;
    try {
      return await Promise.race([this.bus.call(message), givenUp]);
    } finally {
      clearTimeout(timer);
      this.pendingCalls.delete(giveUp);
      // dbus-next keeps the handler of a call that never gets a reply.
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
    for (const reject of this.pendingCalls) reject(new Error("the system bus is closed"));
  }
}
