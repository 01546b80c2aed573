// The way in for the `preview` command, which plays made-up requests. It has no bus, so its grants reach nobody.
// The linter keeps every other command, and the daemon above all, from importing it.
import type { AgentParts } from "./agent.ts";
import { RequestQueue } from "./auth/queue.ts";
import type { Incoming, QueueView, Ticket } from "./auth/types.ts";
import { serveFrontends, type Frontends } from "./ipc/frontends.ts";
import { randomHandle } from "./ipc/handle.ts";

export interface PreviewAgent {
  queue: QueueView;
  frontends: Frontends;
  add: (incoming: Incoming) => Ticket;
}

export function createPreviewAgent({ policy, ...services }: AgentParts): PreviewAgent {
  const queue = new RequestQueue(policy, randomHandle);
  return {
    queue: queue.view(),
    frontends: serveFrontends(queue, services),
    add: (incoming) => queue.add(incoming),
  };
}
