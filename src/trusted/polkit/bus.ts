import type { EventEmitter } from "node:events";
import { DBusError, Message, MessageType } from "dbus-next";
import { Connection } from "./connection.ts";

export interface Endpoint {
  destination: string;
  path: string;
  interface: string;
}

export const BUS_DAEMON: Endpoint = {
  destination: "org.freedesktop.DBus",
  path: "/org/freedesktop/DBus",
  interface: "org.freedesktop.DBus",
};

/** The default timeout of a method call in libdbus, GDBus and sd-bus. */
const DEADLINE_MS = 25_000;

export interface MethodCall {
  message: Message;
  reply(): void;
  fail(errorName: string, text: string): void;
}

/** Whether a call failed only because the bus was busy or the service slow, so that it is worth trying again. */
export function isTransient(error: unknown): boolean {
  return (
    error instanceof DBusError && /\.(LimitsExceeded|NoReply|NoMemory|Timeout|TimedOut)$/.test(error.type)
  );
}

/** The system bus. It works with raw messages, because dbus-next's higher-level interface hides who sent a message. */
export class Bus {
  private connection: Connection;
  /** The subscriptions and handlers, which `reconnect` has to set up again on the new connection. */
  private readonly setUps: (() => Promise<unknown>)[] = [];

  constructor(private readonly onLost: (cause: string) => void) {
    this.connection = new Connection(onLost);
  }

  get uniqueName(): string {
    return this.connection.bus.name;
  }

  async call(
    endpoint: Endpoint,
    member: string,
    signature = "",
    body: unknown[] = [],
    deadlineMs = DEADLINE_MS,
  ): Promise<unknown[]> {
    const reply = await this.connection.call(
      new Message({ ...endpoint, member, signature, body }),
      deadlineMs,
    );
    return (reply?.body ?? []) as unknown[];
  }

  async properties(endpoint: Endpoint): Promise<Record<string, unknown>> {
    const properties = { ...endpoint, interface: "org.freedesktop.DBus.Properties" };
    const [variants] = await this.call(properties, "GetAll", "s", [endpoint.interface]);
    const entries = Object.entries(variants as Record<string, { value: unknown }>);
    return Object.fromEntries(entries.map(([name, variant]) => [name, variant.value]));
  }

  /**
   * Subscribes to signals. Any client of the bus can address a signal to us, whatever the match rule says. So either
   * check the sender in `wanted`, or treat the signal only as a reason to query the service again.
   */
  async watch(
    rule: string,
    wanted: (signal: Message) => boolean,
    listener: (signal: Message) => void,
  ): Promise<void> {
    await this.setUp(() => {
      (this.connection.bus as EventEmitter).on("message", (message: Message) => {
        if (message.type === MessageType.SIGNAL && wanted(message)) listener(message);
      });
      return this.call(BUS_DAEMON, "AddMatch", "s", [`type='signal',${rule}`]);
    });
  }

  serve(handler: (call: MethodCall) => void): void {
    void this.setUp(() => {
      const { connection } = this;
      connection.bus.addMethodHandler((message: Message) => {
        handler({
          message,
          reply: () => connection.send(Message.newMethodReturn(message)),
          // dbus-next declares the first parameter as a string, but it really takes the message.
          fail: (name, text) => connection.send(Message.newError(message as unknown as string, name, text)),
        });
        return true;
      });
      return Promise.resolve();
    });
  }

  /** Opens a new connection, which gets a new unique name. The old one stays open until every subscription is in place. */
  async reconnect(): Promise<void> {
    const old = this.connection;
    this.connection = new Connection(this.onLost);
    await Promise.all(this.setUps.map((setUp) => setUp())).finally(() => old.close());
  }

  close(): void {
    this.connection.close();
  }

  private setUp(step: () => Promise<unknown>): Promise<unknown> {
    this.setUps.push(step);
    return step();
  }
}
