import * as z from "zod/mini";
import type { Outcome, Ticket } from "../auth/types.ts";
import { AGENT_PATH, type Authority } from "./authority.ts";
import type { Bus, MethodCall } from "./bus.ts";

const INTERFACE = "org.freedesktop.PolicyKit1.AuthenticationAgent";
const ERROR = "org.freedesktop.PolicyKit1.Error";

const text = z.string();
const identity = z.tuple([text, z.record(text, z.object({ value: z.unknown() }))]);
const beginArguments = z.tuple([text, text, text, z.record(text, text), text, z.array(identity)]);

export interface Challenge {
  actionId: string;
  message: string;
  iconName: string;
  callerPid: number;
  subjectPid: number;
  cookie: string;
  uids: number[];
}

export interface AgentEvents {
  begin(challenge: Challenge, settle: (outcome: Outcome, reason: string) => void): Ticket;
  impostor(sender: string): void;
}

export function parseChallenge(body: unknown): Challenge | undefined {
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

/** The object that polkitd calls. A plain reply grants only if the helper has vouched too; an error always denies. */
export function serveAgent(bus: Bus, authority: Authority, events: AgentEvents): void {
  const open = new Map<string, Ticket>();

  function begin(call: MethodCall): void {
    const challenge = parseChallenge(call.message.body);
    if (!challenge || open.has(challenge.cookie))
      return call.fail(`${ERROR}.Failed`, "Malformed or repeated request");
    const reply = { sent: false };
    const ticket = events.begin(challenge, (outcome, reason) => {
      reply.sent = true;
      open.delete(challenge.cookie);
      if (outcome === "granted") call.reply();
      else call.fail(`${ERROR}.${outcome === "dismissed" ? "Cancelled" : "Failed"}`, reason);
    });
    if (!reply.sent) open.set(challenge.cookie, ticket);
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
      open.get(String(body[0]))?.dismiss("the caller went away");
      call.reply();
    }
  });
}
