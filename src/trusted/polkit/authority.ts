import { Variant } from "dbus-next";
import * as z from "zod/mini";
import { BUS_DAEMON, type Bus, type Endpoint } from "./bus.ts";

export const AGENT_PATH = "/org/freedesktop/PolicyKit1/AuthenticationAgent";

export const AUTHORITY: Endpoint = {
  destination: "org.freedesktop.PolicyKit1",
  path: "/org/freedesktop/PolicyKit1/Authority",
  interface: "org.freedesktop.PolicyKit1.Authority",
};
const ALLOW_USER_INTERACTION = 1;

const checkReply = z.tuple([z.boolean()], z.unknown());

export function sessionSubject(session: string): unknown[] {
  return ["unix-session", { "session-id": new Variant("s", session) }];
}

export function processSubject(pid: number, startTime: number, uid: number): unknown[] {
  const started = new Variant("t", BigInt(startTime));
  return [
    "unix-process",
    { pid: new Variant("u", pid), "start-time": started, uid: new Variant("i", uid | 0) },
  ];
}

/** Calls polkitd's methods, and tracks which bus connection is polkitd's, so that nobody else can pass for it. */
export class Authority {
  /** polkitd's unique bus name, or "" while it is not running. */
  owner = "";

  constructor(
    private readonly bus: Bus,
    readonly locale: string,
  ) {}

  async watchOwner(onChange: () => void): Promise<void> {
    const setOwner = (owner: string): void => {
      if (owner === this.owner) return;
      this.owner = owner;
      onChange();
    };
    let signalled = false;
    const watching = this.bus.watch(
      `sender='${BUS_DAEMON.destination}',member='NameOwnerChanged',arg0='${AUTHORITY.destination}'`,
      ({ sender, member, body }) =>
        sender === BUS_DAEMON.destination &&
        member === "NameOwnerChanged" &&
        body[0] === AUTHORITY.destination,
      ({ body }) => {
        signalled = true;
        setOwner(String(body[2]));
      },
    );
    const asking = this.bus.call(BUS_DAEMON, "GetNameOwner", "s", [AUTHORITY.destination]).then(
      ([owner]) => {
        // A signal that is read in the same batch as this reply is handled before it, and may be newer than it.
        if (!signalled) setOwner(String(owner));
      },
      // The call fails while polkitd is not running, and the signal then tells us when it starts.
      () => undefined,
    );
    await Promise.all([watching, asking]);
  }

  watchChanges(listener: () => void): Promise<void> {
    return this.bus.watch(
      `sender='${AUTHORITY.destination}',interface='${AUTHORITY.interface}',member='Changed'`,
      ({ sender, member }) => sender === this.owner && member === "Changed",
      listener,
    );
  }

  /** Has the bus start polkitd. Otherwise the first program to need it would start it, and find no agent registered. */
  async activate(): Promise<void> {
    await this.bus.call(BUS_DAEMON, "StartServiceByName", "su", [AUTHORITY.destination, 0]);
  }

  async register(session: string): Promise<void> {
    await this.call("RegisterAuthenticationAgent", "(sa{sv})ss", [
      sessionSubject(session),
      this.locale,
      AGENT_PATH,
    ]);
  }

  async unregister(session: string): Promise<void> {
    await this.call("UnregisterAuthenticationAgent", "(sa{sv})s", [sessionSubject(session), AGENT_PATH]);
  }

  /** Asks, with a prompt if need be, whether the agent's own process may perform the action. */
  async check(actionId: string): Promise<boolean> {
    const subject = ["system-bus-name", { name: new Variant("s", this.bus.uniqueName) }];
    const body = [subject, actionId, {}, ALLOW_USER_INTERACTION, ""];
    // This call has no deadline, because polkitd replies only when the user has answered.
    return checkReply.parse(await this.call("CheckAuthorization", "(sa{sv})sa{ss}us", body, Infinity))[0];
  }

  async call(member: string, signature: string, body: unknown[], deadlineMs?: number): Promise<unknown> {
    if (!this.owner) throw new Error("polkitd is not running");
    const polkitd = { ...AUTHORITY, destination: this.owner };
    const [result] = await this.bus.call(polkitd, member, signature, body, deadlineMs);
    return result;
  }
}
