import type { Socket } from "node:net";
import type * as z from "zod/mini";
import { errorText } from "../../base/text/display.ts";
import { lineSplitter } from "../lines.ts";
import { parseMessage } from "./parse.ts";

export const LIMITS = {
  lineBytes: 64 * 1024,
  connections: 32,
  burst: 200,
  messagesPerSecond: 100,
  unreadBytes: 4 * 1024 * 1024,
};
const FAREWELL_MS = 1000;

export interface Client<Out> {
  send(...messages: Out[]): void;
  close(): void;
}

export interface ClientEvents<In, Out> {
  joined(client: Client<Out>): void;
  /** An error that this throws goes back to the client as an `error`. */
  message(message: In, client: Client<Out>): void;
  left?(client: Client<Out>): void;
  debug(text: string): void;
}

/** A token bucket. Returns whether the cost could be paid. */
function rateLimit(): (cost: number) => boolean {
  let tokens = LIMITS.burst;
  let last = process.uptime();
  return (cost) => {
    const now = process.uptime();
    tokens = Math.min(LIMITS.burst, tokens + (now - last) * LIMITS.messagesPerSecond) - cost;
    last = now;
    return tokens >= 0;
  };
}

function toLines(messages: object[]): string {
  return messages.map((message) => `${JSON.stringify(message)}\n`).join("");
}

/** The clients of one socket, each held to the limits, so that one that misbehaves costs only itself. */
export class Clients<In extends { type: string }, Out extends object> {
  private readonly sockets = new Set<Socket>();

  constructor(
    private readonly schema: z.ZodMiniType<In>,
    private readonly events: ClientEvents<In, Out>,
  ) {}

  get count(): number {
    return this.sockets.size;
  }

  broadcast(messages: Out[]): void {
    const lines = toLines(messages);
    for (const socket of this.sockets) this.write(socket, lines);
  }

  accept(socket: Socket): void {
    socket.on("error", () => socket.destroy());
    if (this.count >= LIMITS.connections)
      return this.expel(socket, `too many connections (${LIMITS.connections} at most)`);

    const client = {
      send: (...messages: object[]) => this.write(socket, toLines(messages)),
      close: () => socket.destroySoon(),
    };
    const refuse = (error: string): void => {
      this.events.debug(`refused a message: ${error}`);
      client.send({ type: "error", error });
    };
    const pay = rateLimit();
    const affords = (cost: number): boolean => {
      if (socket.writable && !pay(cost))
        this.expel(socket, `too many messages (${LIMITS.messagesPerSecond} a second at most)`);
      return socket.writable;
    };
    const split = lineSplitter(LIMITS.lineBytes, {
      tooLong: () => refuse(`the line is too long (${LIMITS.lineBytes} bytes at most)`),
      line: (line) => {
        if (!affords(1) || line.length === 0) return;
        try {
          const message = parseMessage(this.schema, line);
          this.events.debug(`received ${message.type}`);
          this.events.message(message, client);
        } catch (error) {
          refuse(errorText(error));
        }
      },
    });

    // Bytes count toward the rate limit too, or a client could send one endless line for free.
    socket.on("data", (chunk: Buffer) =>
      affords(chunk.length / LIMITS.lineBytes) ? split(chunk) : chunk.fill(0),
    );
    socket.on("close", () => {
      split(Buffer.from("\n")); // This wipes an unfinished line, which is not acted on now that the socket is closed.
      this.sockets.delete(socket);
      this.events.debug(`a client left; ${this.count} remain`);
      this.events.left?.(client);
    });
    this.sockets.add(socket);
    this.events.debug(`a client joined; ${this.count} connected`);
    this.events.joined(client);
  }

  close(): void {
    for (const socket of this.sockets) socket.destroySoon();
  }

  private write(socket: Socket, lines: string): void {
    if (!socket.writable || lines === "") return;
    if (socket.writableLength <= LIMITS.unreadBytes) socket.write(lines);
    else this.expel(socket, `too much unread output (${LIMITS.unreadBytes} bytes at most)`);
  }

  private expel(socket: Socket, error: string): void {
    this.events.debug(`dropped a client: ${error}`);
    socket.end(toLines([{ type: "error", error }]));
    // Reading stops, and the client gets a moment to read why before a write of its own fails.
    socket.pause();
    setTimeout(() => socket.destroy(), FAREWELL_MS).unref();
  }
}
