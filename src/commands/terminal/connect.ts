import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { createInterface } from "node:readline";
import type * as z from "zod/mini";
import { frontendSocketPath, statusSocketPath } from "../../trusted/ipc/paths.ts";
import type {
  FromFrontend,
  FromStatusClient,
  Status,
  ToFrontend,
  ToStatusClient,
} from "../../trusted/ipc/protocol.ts";
import { outgoingSchemas } from "../../trusted/ipc/outgoing.ts";
import { ownSessionId } from "../../desktop/login/sessions.ts";
import { isInstalled } from "../install/installed.ts";

/** This leaves time for socket activation, and for the agent to register with polkitd before it sends its first line. */
const REPLY_MS = 10_000;

export interface Connection<In, Out> {
  /** The iteration ends when the agent closes the connection. */
  messages: AsyncIterable<In>;
  send(message: Out): void;
  close(): void;
}

function notRunning(cause: string): string {
  if (process.getuid?.() === 0)
    return `The agent is not running for root (${cause}). Start it in your own login, and run this there.`;
  return isInstalled()
    ? `The agent is not running (${cause}). Start it: systemctl --user start quickshell-polkit-agent`
    : "The agent is not running, and is not installed for you. Start it with: quickshell-polkit-agent install";
}

async function connectTo(path: string): Promise<Socket> {
  const socket = connect(path);
  await once(socket, "connect").catch((error: unknown) => {
    throw new Error(notRunning(`${(error as NodeJS.ErrnoException).code ?? "error"} on ${path}`));
  });
  return socket;
}

/** A second graphical login has sockets of its own, named after its session. This tries those first, and then the usual ones. */
function connectToOwnAgent(pathOf: (session?: string) => string): Promise<Socket> {
  return connectTo(pathOf(ownSessionId())).catch(() => connectTo(pathOf()));
}

function open<In, Out>(socket: Socket, schema: z.ZodMiniType<In>): Connection<In, Out> {
  const reader = createInterface({ input: socket });
  const lines = reader[Symbol.asyncIterator]();
  socket.on("close", () => reader.close());

  async function* messages(): AsyncGenerator<In> {
    try {
      for await (const line of lines) {
        // A newer agent may send types that this client has not heard of.
        const result = schema.safeParse(JSON.parse(line));
        if (result.success) yield result.data;
      }
    } catch {
      // The connection was reset or a line was cut off, which means that the agent has gone.
      socket.destroy();
    }
  }
  return {
    messages: messages(),
    send: (message) => socket.write(`${JSON.stringify(message)}\n`),
    close: () => socket.destroySoon(),
  };
}

export async function connectAsFrontend(): Promise<Connection<ToFrontend, FromFrontend>> {
  return open(await connectToOwnAgent(frontendSocketPath), outgoingSchemas().toFrontend);
}

/** Connects to this login's agent, unless the path of another status socket is given. */
export async function connectToStatus(path?: string): Promise<Connection<ToStatusClient, FromStatusClient>> {
  const socket = path ? await connectTo(path) : await connectToOwnAgent(statusSocketPath);
  return open(socket, outgoingSchemas().toStatusClient);
}

/** The status of the agent on this session's own sockets, or with no session on the usual ones. Undefined if none answers. */
export function statusAt(session?: string): Promise<Status | undefined> {
  return askStatus("status", undefined, statusSocketPath(session)).catch(() => undefined);
}

/** Sends one message on the status socket, if given, and returns the first reply of the wanted type. */
export async function askStatus<Type extends ToStatusClient["type"]>(
  wanted: Type,
  request?: FromStatusClient,
  path?: string,
) {
  const connection = await connectToStatus(path);
  const timer = setTimeout(() => connection.close(), REPLY_MS);
  try {
    if (request) connection.send(request);
    for await (const message of connection.messages) {
      if (message.type === "error") throw new Error(message.error);
      if (message.type === wanted) return message as Extract<ToStatusClient, { type: Type }>;
    }
    throw new Error(
      "The agent is not running: its socket gave no answer. See: journalctl -t quickshell-polkit-agent",
    );
  } finally {
    clearTimeout(timer);
    connection.close();
  }
}

/** What `listen` reports while the agent is not running. */
export const STOPPED: Status = {
  type: "status",
  registered: false,
  standing: "stopped",
  detail: "The agent is not running",
  frontends: 0,
  requests: [],
  authorizations: [],
};
