// The one door into the trusted path. The queue, which can answer and confirm, never leaves it.
import { RequestQueue } from "./auth/queue.ts";
import type { Incoming, Policy, QueueView, Ticket, Words } from "./auth/types.ts";
import { serveFrontends, type Frontends } from "./ipc/frontends.ts";
import { randomHandle } from "./ipc/handle.ts";
import type { FrontendCommand } from "./ipc/protocol.ts";

export interface Agent {
  queue: QueueView;
  frontends: Frontends;
  add: (incoming: Incoming) => Ticket;
  /** logind's hint. It can only hide a request. */
  setLocked: (locked: boolean) => void;
}

export interface AgentParts {
  policy: Policy;
  words: Words;
  checkAuthorization: (actionId: string) => Promise<boolean>;
  debug: (text: string) => void;
  handleCommand?: (command: FrontendCommand) => void;
  /** Names the compositor that serves a WAYLAND_DISPLAY. It never rejects. */
  compositorBehind?: (display: string) => Promise<string | undefined>;
}

export function createAgent({
  policy,
  words,
  checkAuthorization,
  debug,
  handleCommand,
  compositorBehind,
}: AgentParts): Agent {
  const queue = new RequestQueue(policy, randomHandle);
  return {
    queue: queue.view(),
    frontends: serveFrontends(queue, words, checkAuthorization, debug, handleCommand, compositorBehind),
    add: (incoming) => queue.add(incoming),
    setLocked: (locked) => queue.setLocked(locked),
  };
}
