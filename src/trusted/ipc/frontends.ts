import type { Frontend } from "../auth/frontend-registry.ts";
import type { RequestQueue } from "../auth/queue.ts";
import type { QueueView, Request, Words } from "../auth/types.ts";
import { Checks } from "./checks.ts";
import { Clients, type Client } from "./clients.ts";
import {
  fromFrontend,
  PROTOCOL_VERSION,
  type FromFrontend,
  type ToFrontend,
  type FrontendCommand,
} from "./protocol.ts";
import { resultOf, updates, type Screen } from "./updates.ts";

/** AUTHENTICATION_FAILED, as the C++ agent numbers it. */
const FAILED = 4;

/** While a terminal is asked behind a lock, the others see a request that has not begun. */
function notBegun(request: Request, told?: Request): Request {
  if (request.outcome) return { ...request, notices: [] };
  const unsaid = { notices: [], advice: [], problem: null, methodFailure: told?.methodFailure ?? null };
  const unasked = { state: "INITIATED", method: "NONE", prompt: null, offer: { status: "none" } } as const;
  return { ...request, ...unsaid, ...unasked };
}

/** What one connection has been told. */
interface ClientState {
  frontend: Frontend;
  screen?: Screen;
  wanted: boolean;
  locked: boolean;
  challenge?: number;
  /** The request that it holds half an answer to, and the one that it was told another held. */
  typingFor?: string;
  warnedOf?: string;
  /** Its last answer named no prompt, as those of frontends written for the C++ agent do. */
  bare?: boolean;
}

export interface Frontends {
  clients: Clients<FromFrontend, ToFrontend>;
  /** Hangs up on the bundled dialog, which then ends once it has nothing left to show. */
  releaseBundledDialog(): void;
}

/** `implied` is the request meant by a message that names none. */
export function cancel(
  queue: Pick<QueueView, "dismiss" | "dismissAll">,
  { cookie, all }: { cookie?: string; all?: boolean },
  implied?: Request | null,
) {
  const count = all ? queue.dismissAll("dismissed by the user") : queue.dismiss(cookie || implied?.handle);
  return { type: "cancel_acknowledgment", count } as const;
}

/** The frontend socket's clients: they all see the shown request, and the first answer wins. */
export function serveFrontends(
  queue: RequestQueue,
  words: Words,
  checkAuthorization: (actionId: string) => Promise<boolean>,
  debug: (text: string) => void,
  handleCommand?: (command: FrontendCommand) => void,
  compositorBehind?: (display: string) => Promise<string | undefined>,
): Frontends {
  const { registry } = queue;
  const checks = new Checks(checkAuthorization);
  const states = new Map<Client<ToFrontend>, ClientState>();
  let connections = 0;
  /** The request whose half-typed answer has gone with its frontend. */
  let interrupted: string | undefined;

  async function tellCompositor(client: Client<ToFrontend>, display: string): Promise<void> {
    const name = await compositorBehind?.(display);
    if (name) client.send({ type: "compositor", name });
  }

  function act(message: FromFrontend, client: Client<ToFrontend>): void {
    const state = states.get(client);
    if (!state) return;
    const { frontend } = state;
    if (frontend.kind === "joining" && message.type !== "hello") registry.announce(frontend, "legacy");

    switch (message.type) {
      case "submit_authentication": {
        const answer = Buffer.from(message.response);
        state.bare = message.prompt_id === undefined;
        try {
          return queue.answer(message.cookie, answer, message.prompt_id, frontend);
        } catch (error) {
          answer.fill(0);
          throw error;
        }
      }
      case "cancel_authorization":
        return client.send(cancel(queue, message, queue.shown));
      case "select_identity":
        return queue.selectIdentity(message.cookie, message.uid);
      case "confirm_authorization":
        return queue.confirm(message.cookie);
      case "restart_reader":
        return queue.restartReader(message.cookie);
      case "forget_authorization":
      case "mute_asker":
        return handleCommand?.(message);
      case "check_authorization":
        // polkitd takes `details` from root alone, so they are left out.
        return checks.start(message.action_id, client);
      case "hello": {
        if (message.display) void tellCompositor(client, message.display);
        const has = (feature: string): boolean => message.features.includes(feature);
        const kind = !has("presence") ? "legacy" : has("terminal") ? "terminal" : "window";
        frontend.keyed = kind === "terminal" && has("while_locked") ? false : undefined;
        return registry.announce(frontend, kind, has("stand_in"));
      }
      case "presence":
        state.typingFor = message.typing ? message.cookie : undefined;
        // A report on a request that has ended shows only that the frontend is alive.
        return registry.report(frontend, message.cookie === queue.shown?.handle ? message : undefined);
      case "presence_proof":
        return registry.prove(frontend, message.id, message.drawn);
      case "key_pressed":
        return registry.keyPressed(frontend);
      case "heartbeat":
        return client.send({ type: "heartbeat_ack", timestamp: Date.now() });
    }
  }

  function* news(state: ClientState): Generator<ToFrontend> {
    const { kind, suppressed, owes, keyed } = state.frontend;
    const { shown } = queue;
    const masked = shown && registry.hidden && !registry.admits(state.frontend);
    const request = masked ? notBegun(shown, state.screen?.request) : shown;
    const locked = registry.behindLock && keyed === false;
    if (locked !== state.locked) yield { type: "desktop_locked", locked: (state.locked = locked) };
    const wanted = !registry.locked && !suppressed;
    if (kind === "window" && wanted !== state.wanted) yield { type: "dialog_wanted", wanted };
    if (kind === "window") state.wanted = wanted;
    if (!request) return;

    // One that can't tell a lock screen would open behind it, and take the keys.
    if (kind !== "window" && kind !== "terminal" && (suppressed || (registry.hidden && !state.screen))) {
      // Only a result closes its window.
      if (suppressed ? state.screen : request.outcome) yield resultOf(request);
      state.screen = undefined;
      return;
    }
    const before = state.screen;
    if (!before && registry.locked && !keyed) return;
    const screen = { request, waiting: queue.size - (request.outcome ? 0 : 1) };
    state.screen = request.outcome ? undefined : screen;
    for (const message of updates(before, screen, words)) {
      yield message;
      if (state.bare && message.type === "authentication_error" && !request.outcome)
        yield { type: "authentication_state", cookie: request.handle, state: FAILED };
    }
    if (
      kind === "window" &&
      interrupted === request.handle &&
      !request.outcome &&
      state.warnedOf !== interrupted
    )
      yield { type: "answer_interrupted", cookie: (state.warnedOf = interrupted) };
    if (owes !== undefined && owes !== state.challenge) yield { type: "presence_challenge", id: owes };
    state.challenge = owes;
  }

  function publish(): void {
    for (const [client, state] of states) client.send(...news(state));
  }

  queue.subscribe(() => {
    publish();
    if (queue.shown?.outcome) checks.resultSent(queue.shown);
  });

  const clients = new Clients<FromFrontend, ToFrontend>(fromFrontend, {
    debug,
    message: act,
    joined(client) {
      const welcome = { message: "Connected to quickshell-polkit-agent", protocol: PROTOCOL_VERSION };
      client.send({ type: "welcome", connection_version: ++connections, ...welcome });
      states.set(client, { frontend: registry.join(), wanted: true, locked: false });
      publish();
    },
    left(client) {
      const state = states.get(client);
      states.delete(client);
      interrupted = state?.typingFor ?? interrupted;
      if (state) registry.leave(state.frontend);
    },
  });
  return {
    clients,
    releaseBundledDialog() {
      for (const [client, { frontend }] of states) if (frontend.isBundled) client.close();
    },
  };
}
