// The daemon's one way into the trusted path. The queue, which can answer and confirm, never leaves this file, and the
// only requests with a PAM conversation that it gets are polkitd's.
import { RequestQueue } from "./auth/queue.ts";
import type { Description, Facts, Policy, QueueView } from "./auth/types.ts";
import { serveFrontends, type Frontends, type FrontendServices } from "./ipc/frontends.ts";
import { randomHandle } from "./ipc/handle.ts";
import { SystemFaillockTracker } from "./pam/faillock-tracker.ts";
import { serveAgent, type AgentEvents } from "./polkit/agent-object.ts";
import type { Authority } from "./polkit/authority.ts";
import type { Bus } from "./polkit/bus.ts";

export interface Agent {
  queue: QueueView;
  frontends: Frontends;
  /** Begins to take polkitd's requests from the bus. */
  servePolkit: (bus: Bus, authority: Authority, events: AgentEvents) => void;
  /** Shows a card with an error, in its turn. Neither polkitd nor PAM is behind it, so it can't grant anything. */
  showFailure: (facts: Facts, description: Description, cause: string) => void;
  /** Takes logind's `LockedHint`. */
  setLocked: (locked: boolean) => void;
}

export interface AgentParts extends FrontendServices {
  policy: Policy;
}

export function createAgent({ policy, ...services }: AgentParts): Agent {
  const queue = new RequestQueue(policy, randomHandle);
  return {
    queue: queue.view(),
    frontends: serveFrontends(queue, services),
    servePolkit: (bus, authority, events) =>
      serveAgent(bus, authority, (incoming) => queue.add(incoming), new SystemFaillockTracker(), events),
    showFailure: (facts, description, failure) =>
      queue.add({ facts, failure, settle: () => undefined }).describe(description),
    setLocked: (locked) => queue.setLocked(locked),
  };
}
