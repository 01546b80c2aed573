// Whether polkitd would keep a yes, and for how long. It does not tell an agent, so this is a forecast.
import * as z from "zod/mini";
import { readText } from "../../base/files/read.ts";
import { processSubject, AUTHORITY, type Authority } from "../../trusted/polkit/authority.ts";
import type { Bus } from "../../trusted/polkit/bus.ts";
import type { Process } from "../requester/processes.ts";
import type { Keeping } from "../summary/summary.ts";
import type { KnownAction } from "./actions.ts";

const DEFAULT_SECONDS = 300;
/** The first that reads polkitd.conf, and lets an authorization cover a terminal. */
const CONFIGURABLE_FROM = 127;
const CONFIG_FILES = ["/etc", "/run", "/usr/share"].map((folder) => `${folder}/polkit-1/polkitd.conf`);
const LOGIN = "org.freedesktop.login1";
const SESSION = {
  destination: LOGIN,
  path: "/org/freedesktop/login1/session/auto",
  interface: `${LOGIN}.Session`,
};

const checkReply = z.tuple([z.boolean(), z.boolean(), z.record(z.string(), z.string())]);

/** From the first of polkitd's files that sets it. */
export function expirationIn(files: string[]): number {
  const sections = files.map((text) => /^\[Polkitd\]$(.*?)(?=^\[|$(?!\n))/ms.exec(text)?.[1] ?? "");
  const value = sections
    .map((text) => [...text.matchAll(/^\s*ExpirationSeconds\s*=[ \t]*(.*)/gm)].at(-1)?.[1])
    .find((found) => found !== undefined);
  return /^\d+$/.test(value ?? "") ? Number(value) : DEFAULT_SECONDS;
}

export class Retention {
  private kept: Keeping = { seconds: DEFAULT_SECONDS, coversTerminal: false };
  private seated: boolean | undefined;
  /** The actions that a rule was last seen to keep. */
  private readonly keptByRule = new Set<string>();

  constructor(
    private readonly bus: Bus,
    private readonly authority: Authority,
  ) {}

  /** For each new polkitd and each new session. Where a look-up fails, what is known stays. */
  async warmUp(): Promise<void> {
    const [polkit, session] = await Promise.all(
      [AUTHORITY, SESSION].map((endpoint) => this.bus.properties(endpoint).catch(() => undefined)),
    );
    if (Array.isArray(session?.Seat)) this.seated = session.Seat[0] !== "";
    if (!polkit) return;
    const isRecent = Number(polkit.BackendVersion) >= CONFIGURABLE_FROM;
    const seconds = isRecent
      ? expirationIn(CONFIG_FILES.map((path) => readText(path) ?? ""))
      : DEFAULT_SECONDS;
    this.kept = { seconds, coversTerminal: isRecent };
  }

  /** Undefined for an action that is not known yet. */
  of(actionId: string, action: KnownAction): Keeping | undefined {
    if (this.keptByRule.has(actionId) || this.isKeptByDefault(action)) return this.kept;
    return action.keeps && { ...this.kept, seconds: 0 };
  }

  /** Asks what the rules say, with no prompt. A no does not overrule the defaults: a rule may read details that we can't pass. */
  async check(
    actionId: string,
    action: KnownAction,
    { pid, startTime }: Process,
    uid: number,
  ): Promise<void> {
    if (this.isKeptByDefault(action)) return;
    const body = [processSubject(pid, startTime, uid), actionId, {}, 0, ""];
    const [, , details] = checkReply.parse(
      await this.authority.call("CheckAuthorization", "(sa{sv})sa{ss}us", body),
    );
    if (details["polkit.retains_authorization_after_challenge"]) this.keptByRule.add(actionId);
    else this.keptByRule.delete(actionId);
  }

  private isKeptByDefault({ keeps }: KnownAction): boolean {
    return Boolean((this.seated !== false && keeps?.seated) || (this.seated !== true && keeps?.seatless));
  }
}
