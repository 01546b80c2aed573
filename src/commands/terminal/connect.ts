import { once } from "node:events";
import { connect } from "node:net";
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

const REPLY_MS = 5000;

export interface Connection<In, Out> {
  /** Ends when the agent goes away. */
  messages: AsyncIterable<In>;
  send(message: Out): void;
  close(): void;
}

async function open<In, Out>(path: string, schema: z.ZodMiniType<In>): Promise<Connection<In, Out>> {
  const socket = connect(path);
  await once(socket, "connect").catch((error: unknown) => {
    const { code } = error as NodeJS.ErrnoException;
    throw new Error(
      `The agent is not running (${code ?? "error"} on ${path}). Start it: systemctl --user start quickshell-polkit-agent`,
    );
  });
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
      socket.destroy(); // A reset or a cut-off line: the agent has gone.
    }
  }
  return {
    messages: messages(),
    send: (message) => socket.write(`${JSON.stringify(message)}\n`),
    close: () => socket.destroySoon(),
  };
}

export function connectAsFrontend(): Promise<Connection<ToFrontend, FromFrontend>> {
  return open(frontendSocketPath(), outgoingSchemas().toFrontend);
}

export function connectToStatus(): Promise<Connection<ToStatusClient, FromStatusClient>> {
  return open(statusSocketPath(), outgoingSchemas().toStatusClient);
}

/** Sends one message on the status socket, if given, and returns the first reply of the wanted type. */
export async function askStatus<Type extends ToStatusClient["type"]>(
  wanted: Type,
  request?: FromStatusClient,
) {
  const connection = await connectToStatus();
  const timer = setTimeout(() => connection.close(), REPLY_MS);
  try {
    if (request) connection.send(request);
    for await (const message of connection.messages) {
      if (message.type === "error") throw new Error(message.error);
      if (message.type === wanted) return message as Extract<ToStatusClient, { type: Type }>;
    }
    throw new Error(
      "The agent is not running: its socket gave no answer. See: journalctl --user -u quickshell-polkit-agent",
    );
  } finally {
    clearTimeout(timer);
    connection.close();
  }
}

/** What `listen` reports while the agent is away. */
export const STOPPED: Status = {
  type: "status",
  registered: false,
  standing: "stopped",
  detail: "The agent is not running",
  frontends: 0,
  requests: [],
  authorizations: [],
};
