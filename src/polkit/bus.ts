import type { EventEmitter } from "node:events";
import { Message, MessageType, systemBus, type MessageBus } from "dbus-next";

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

export interface MethodCall {
  message: Message;
  reply(): void;
  fail(errorName: string, text: string): void;
}

/** The system bus, in raw messages: only those show who sent them. */
export class Bus {
  private readonly bus: MessageBus = systemBus();
  private readonly connection = (this.bus as unknown as { _connection: EventEmitter })._connection;
  private closed = false;

  constructor(onLost: (cause: string) => void) {
    const lose = (cause: string): void => {
      if (this.closed) return;
      this.closed = true;
      onLost(cause);
    };
    this.bus.on("error", (error: Error) => lose(error.message));
    // dbus-next reports the end of the stream on its connection only.
    this.connection.on("end", () => lose("the bus closed the connection"));
  }

  get uniqueName(): string {
    return (this.bus as unknown as { name: string }).name;
  }

  async call(endpoint: Endpoint, member: string, signature = "", body: unknown[] = []): Promise<unknown[]> {
    if (this.closed) throw new Error("the system bus is closed");
    const reply = await this.bus.call(new Message({ ...endpoint, member, signature, body }));
    return (reply?.body ?? []) as unknown[];
  }

  async properties(endpoint: Endpoint): Promise<Record<string, unknown>> {
    const properties = { ...endpoint, interface: "org.freedesktop.DBus.Properties" };
    const [variants] = await this.call(properties, "GetAll", "s", [endpoint.interface]);
    const entries = Object.entries(variants as Record<string, { value: unknown }>);
    return Object.fromEntries(entries.map(([name, variant]) => [name, variant.value]));
  }

  /** Any client can address a signal to us. Check its sender, or take it only as a reason to look again. */
  async watch(
    rule: string,
    wanted: (signal: Message) => boolean,
    listener: (signal: Message) => void,
  ): Promise<void> {
    (this.bus as EventEmitter).on("message", (message: Message) => {
      if (message.type === MessageType.SIGNAL && wanted(message)) listener(message);
    });
    await this.call(BUS_DAEMON, "AddMatch", "s", [`type='signal',${rule}`]);
  }

  serve(handler: (call: MethodCall) => void): void {
    const send = (message: Message): void => {
      if (!this.closed) this.bus.send(message);
    };
    this.bus.addMethodHandler((message: Message) => {
      handler({
        message,
        reply: () => send(Message.newMethodReturn(message)),
        // The library's types say string where it takes the message.
        fail: (errorName, text) => send(Message.newError(message as unknown as string, errorName, text)),
      });
      return true;
    });
  }

  close(): void {
    this.closed = true;
    this.bus.disconnect();
  }
}

/** Runs the task now, or once more after the run that is under way: a burst of signals costs two runs. */
export function coalesced(task: () => Promise<void>, onError: (error: unknown) => void): () => void {
  let wanted = false;
  let running = false;
  async function drain(): Promise<void> {
    running = true;
    while (wanted) {
      wanted = false;
      await task().catch(onError);
    }
    running = false;
  }
  return () => {
    wanted = true;
    if (!running) void drain();
  };
}
