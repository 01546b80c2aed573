import * as z from "zod/mini";
import type { Facts, Incoming, Ticket } from "../auth/types.ts";
import { pamThroughHelper, type FaillockTracker } from "../pam/helper.ts";
import { AGENT_PATH, type Authority } from "./authority.ts";
import type { Bus, MethodCall } from "./bus.ts";

const INTERFACE = "org.freedesktop.PolicyKit1.AuthenticationAgent";
const ERROR = "org.freedesktop.PolicyKit1.Error";

const text = z.string();
const identity = z.tuple([text, z.record(text, z.object({ value: z.unknown() }))]);
const beginArguments = z.tuple([text, text, text, z.record(text, text), text, z.array(identity)]);

/** A request of polkitd's, without its cookie. */
export interface Challenge {
  actionId: string;
  message: string;
  iconName: string;
  callerPid: number;
  subjectPid: number;
  uids: number[];
}

/** How code outside the trusted path takes part in a request. It is never given the cookie. */
export interface AgentEvents {
  factsOf(challenge: Challenge): Facts;
  isMuted(facts: Facts): boolean;
  queued(challenge: Challenge, facts: Facts, ticket: Ticket): void;
  impostor(sender: string): void;
}

export function parseChallenge(body: unknown): (Challenge & { cookie: string }) | undefined {
  const { data } = beginArguments.safeParse(body);
  if (!data) return undefined;
  const [actionId, message, iconName, details, cookie, identities] = data;
  const uids = identities.flatMap(([kind, { uid }]) =>
    kind === "unix-user" && typeof uid?.value === "number" ? [uid.value >>> 0] : [],
  );
  const pid = (key: string): number => Number(details[key]) || 0;
  return {
    actionId,
    message,
    iconName,
    cookie,
    uids,
    callerPid: pid("polkit.caller-pid"),
    subjectPid: pid("polkit.subject-pid"),
  };
}

/**
 * Serves the object that polkitd calls. An error reply always denies. A plain reply grants, but only if polkit's helper
 * has also told polkitd that PAM succeeded.
 */
export function serveAgent(
  bus: Bus,
  authority: Authority,
  add: (incoming: Incoming) => Ticket,
  tracker: FaillockTracker,
  events: AgentEvents,
): void {
  const open = new Map<string, Ticket>();

  function begin(call: MethodCall): void {
    const parsed = parseChallenge(call.message.body);
    if (!parsed || open.has(parsed.cookie))
      return call.fail(`${ERROR}.Failed`, "Malformed or repeated request");
    const { cookie, ...challenge } = parsed;
    const facts = events.factsOf(challenge);
    if (events.isMuted(facts)) return call.fail(`${ERROR}.Cancelled`, "muted");
    const reply = { sent: false };
    const ticket = add({
      facts,
      pam: pamThroughHelper(cookie, tracker),
      settle(outcome, reason) {
        reply.sent = true;
        open.delete(cookie);
        if (outcome === "granted") call.reply();
        else call.fail(`${ERROR}.${outcome === "dismissed" ? "Cancelled" : "Failed"}`, reason);
      },
    });
    if (!reply.sent) open.set(cookie, ticket);
    events.queued(challenge, facts, ticket);
  }

  bus.serve((call) => {
    const { sender, path, member, body } = call.message;
    const method = path === AGENT_PATH && call.message.interface === INTERFACE ? member : "";
    if (method !== "BeginAuthentication" && method !== "CancelAuthentication") {
      call.fail("org.freedesktop.DBus.Error.UnknownMethod", "No such method");
    } else if (sender !== authority.owner) {
      events.impostor(sender);
      call.fail("org.freedesktop.DBus.Error.AccessDenied", "Only polkitd may call the agent");
    } else if (method === "BeginAuthentication") {
      begin(call);
    } else {
      open.get(String(body[0]))?.callerLeft();
      call.reply();
    }
  });
}
