// The frontend socket: passes each message to the queue, and tells each client what has changed.
import type { RequestQueue } from "../auth/queue.ts";
import type { Words } from "../auth/types.ts";
import { cancel } from "./cancel.ts";
import { Checks } from "./checks.ts";
import { Clients, type Client } from "./clients.ts";
import {
  fromFrontend,
  PROTOCOL_VERSION,
  type FromFrontend,
  type ToFrontend,
  type FrontendCommand,
} from "./protocol.ts";
import { newsFor, type ClientState } from "./news.ts";

/** What the socket needs of code outside the trusted path. None of it is shown an answer. */
export interface FrontendServices {
  words: Words;
  checkAuthorization: (actionId: string) => Promise<boolean>;
  debug: (text: string) => void;
  handleCommand?: (command: FrontendCommand) => void;
  /** Names the compositor that serves a WAYLAND_DISPLAY. It never rejects. */
  compositorBehind?: (display: string) => Promise<string | undefined>;
}

export interface Frontends {
  clients: Pick<Clients<FromFrontend, ToFrontend>, "accept" | "close">;
  /** Hangs up on the bundled dialog, which then ends once it has nothing left to show. */
  releaseBundledDialog(): void;
  /** Tells each window that shows this request that the start of an answer may have gone to a frozen dialog. */
  markInterrupted(handle: string): void;
}

/** The request on whose card the user has typed or clicked, if this message shows that they have. */
function userActIn(message: FromFrontend): string | undefined {
  if (message.type === "presence") {
    const acted = message.acted === true || message.typing === true || message.keystroke_age_ms !== undefined;
    return acted ? message.cookie : undefined;
  }
  return "cookie" in message ? message.cookie : undefined;
}

/** Every client is told of the current request, and the first answer wins. */
export function serveFrontends(queue: RequestQueue, services: FrontendServices): Frontends {
  const { words, checkAuthorization, debug, handleCommand, compositorBehind } = services;
  const { registry } = queue;
  const checks = new Checks(checkAuthorization);
  const states = new Map<Client<ToFrontend>, ClientState>();
  let connections = 0;
  /** The request whose half-typed answer was lost when its frontend left. */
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
    const actedOn = userActIn(message);
    if (actedOn) queue.noteUserAct(actedOn);

    switch (message.type) {
      case "submit_authentication": {
        const answer = Buffer.from(message.response);
        state.answersWithoutPromptId = message.prompt_id === undefined;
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
        const reportingKind = has("terminal") ? "terminal" : "window";
        const kind = has("presence") ? reportingKind : "legacy";
        return registry.announce(frontend, kind, has("stand_in"), has("while_locked"));
      }
      case "presence":
        state.typingFor = message.typing ? message.cookie : undefined;
        return registry.report(frontend, message.cookie === queue.shown?.handle ? message : undefined);
      case "presence_proof":
        return registry.prove(frontend, message.id, message);
      case "key_pressed":
        return registry.keyPressed(frontend);
      case "heartbeat":
        return client.send({ type: "heartbeat_ack", timestamp: Date.now() });
    }
  }

  function publish(): void {
    const toldResult: Client<ToFrontend>[] = [];
    for (const [client, state] of states) {
      const news = [...newsFor(state, queue, words, interrupted)];
      client.send(...news);
      if (news.some(({ type }) => type === "authorization_result")) toldResult.push(client);
    }
    if (queue.shown?.outcome) checks.resultSent(queue.shown, toldResult);
  }

  queue.subscribe(publish);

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
    markInterrupted(handle) {
      interrupted = handle;
    },
  };
}
