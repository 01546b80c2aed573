import type { RequestQueue } from "../auth/queue.ts";
import type { Request } from "../auth/types.ts";
import { Checks } from "./checks.ts";
import { Clients, type Client } from "./clients.ts";
import { fromFrontend, PROTOCOL_VERSION, type FromFrontend, type ToFrontend } from "./protocol.ts";
import { updates, type Screen } from "./updates.ts";

/** `implied` is the request meant by a message that names none. */
export function cancel(
  queue: RequestQueue,
  { cookie, all }: { cookie?: string; all?: boolean },
  implied?: Request | null,
) {
  const count = all ? queue.dismissAll("dismissed by the user") : queue.dismiss(cookie || implied?.handle);
  return { type: "cancel_acknowledgment", count } as const;
}

/** The frontend socket's clients: they all see the shown request, and the first answer wins. */
export function serveFrontends(
  queue: RequestQueue,
  checkAuthorization: (actionId: string) => Promise<boolean>,
  debug: (text: string) => void,
): Clients<FromFrontend, ToFrontend> {
  const checks = new Checks(checkAuthorization);
  let screen: Screen | undefined;
  let connections = 0;

  function act(message: FromFrontend, client: Client<ToFrontend>): void {
    switch (message.type) {
      case "submit_authentication": {
        const answer = Buffer.from(message.response);
        try {
          return queue.answer(message.cookie, answer, message.prompt_id);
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
      case "check_authorization":
        // polkitd takes `details` from root alone, so they are left out.
        return checks.start(message.action_id, client);
      case "heartbeat":
        return client.send({ type: "heartbeat_ack", timestamp: Date.now() });
    }
  }

  const clients: Clients<FromFrontend, ToFrontend> = new Clients(fromFrontend, {
    debug,
    message: act,
    joined(client) {
      const welcome = { message: "Connected to quickshell-polkit-agent", protocol: PROTOCOL_VERSION };
      const replay = screen ? updates(undefined, screen) : [];
      client.send({ type: "welcome", connection_version: ++connections, ...welcome }, ...replay);
      queue.setFrontends(clients.count);
    },
    left: () => queue.setFrontends(clients.count),
  });

  queue.subscribe(() => {
    const request = queue.shown;
    if (!request) return;
    const next = { request, waiting: queue.size - (request.outcome ? 0 : 1) };
    clients.broadcast([...updates(screen, next)]);
    screen = request.outcome ? undefined : next;
    if (request.outcome) checks.resultSent(request);
  });
  return clients;
}
