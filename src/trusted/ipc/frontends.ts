import type { Frontend } from "../auth/audience.ts";
import type { RequestQueue } from "../auth/queue.ts";
import type { QueueView, Request, Words } from "../auth/types.ts";
import { Checks } from "./checks.ts";
import { Clients, type Client } from "./clients.ts";
import { fromFrontend, PROTOCOL_VERSION, type FromFrontend, type ToFrontend, type Wish } from "./protocol.ts";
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
interface Seat {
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
  releaseStandIn(): void;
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
  heed?: (wish: Wish) => void,
): Frontends {
  const { audience } = queue;
  const checks = new Checks(checkAuthorization);
  const seats = new Map<Client<ToFrontend>, Seat>();
  let connections = 0;
  /** The request whose half-typed answer has gone with its frontend. */
  let interrupted: string | undefined;

  function act(message: FromFrontend, client: Client<ToFrontend>): void {
    const seat = seats.get(client);
    if (!seat) return;
    const { frontend } = seat;
    if (frontend.kind === "joining" && message.type !== "hello") audience.announce(frontend, "silent");

    switch (message.type) {
      case "submit_authentication": {
        const answer = Buffer.from(message.response);
        seat.bare = message.prompt_id === undefined;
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
        return heed?.(message);
      case "check_authorization":
        // polkitd takes `details` from root alone, so they are left out.
        return checks.start(message.action_id, client);
      case "hello": {
        const has = (feature: string): boolean => message.features.includes(feature);
        const kind = !has("presence") ? "silent" : has("terminal") ? "terminal" : "window";
        frontend.keyed = kind === "terminal" && has("while_locked") ? false : undefined;
        return audience.announce(frontend, kind, has("stand_in"));
      }
      case "presence":
        seat.typingFor = message.typing ? message.cookie : undefined;
        // A report on a request that has ended shows only that the frontend is alive.
        return audience.report(frontend, message.cookie === queue.shown?.handle ? message : undefined);
      case "presence_proof":
        return audience.prove(frontend, message.id, message.drawn);
      case "key_pressed":
        return audience.keyPressed(frontend);
      case "heartbeat":
        return client.send({ type: "heartbeat_ack", timestamp: Date.now() });
    }
  }

  function* news(seat: Seat): Generator<ToFrontend> {
    const { kind, aside, owes, keyed } = seat.frontend;
    const { shown } = queue;
    const masked = shown && audience.hidden && !audience.admits(seat.frontend);
    const request = masked ? notBegun(shown, seat.screen?.request) : shown;
    const locked = audience.behindLock && keyed === false;
    if (locked !== seat.locked) yield { type: "desktop_locked", locked: (seat.locked = locked) };
    const wanted = !audience.locked && !aside;
    if (kind === "window" && wanted !== seat.wanted) yield { type: "dialog_wanted", wanted };
    if (kind === "window") seat.wanted = wanted;
    if (!request) return;

    // One that can't tell a lock screen would open behind it, and take the keys.
    if (kind !== "window" && kind !== "terminal" && (aside || (audience.hidden && !seat.screen))) {
      // Only a result closes its window.
      if (aside ? seat.screen : request.outcome) yield resultOf(request);
      seat.screen = undefined;
      return;
    }
    const before = seat.screen;
    if (!before && audience.locked && !keyed) return;
    const screen = { request, waiting: queue.size - (request.outcome ? 0 : 1) };
    seat.screen = request.outcome ? undefined : screen;
    for (const message of updates(before, screen, words)) {
      yield message;
      if (seat.bare && message.type === "authentication_error" && !request.outcome)
        yield { type: "authentication_state", cookie: request.handle, state: FAILED };
    }
    if (
      kind === "window" &&
      interrupted === request.handle &&
      !request.outcome &&
      seat.warnedOf !== interrupted
    )
      yield { type: "answer_interrupted", cookie: (seat.warnedOf = interrupted) };
    if (owes !== undefined && owes !== seat.challenge) yield { type: "presence_challenge", id: owes };
    seat.challenge = owes;
  }

  function publish(): void {
    for (const [client, seat] of seats) client.send(...news(seat));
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
      seats.set(client, { frontend: audience.join(), wanted: true, locked: false });
      publish();
    },
    left(client) {
      const seat = seats.get(client);
      seats.delete(client);
      interrupted = seat?.typingFor ?? interrupted;
      if (seat) audience.leave(seat.frontend);
    },
  });
  return {
    clients,
    releaseStandIn() {
      for (const [client, { frontend }] of seats) if (frontend.standIn) client.close();
    },
  };
}
