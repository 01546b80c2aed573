// Predicts whether a grant will leave a temporary authorization, and for how long. polkitd does not tell the agent.
import * as z from "zod/mini";
import { readText } from "../../base/files/read.ts";
import { processSubject, AUTHORITY, type Authority } from "../../trusted/polkit/authority.ts";
import type { Bus } from "../../trusted/polkit/bus.ts";
import type { Process } from "../requester/processes.ts";
import type { Keeping } from "../summary/summary.ts";
import type { KnownAction } from "./actions.ts";

const DEFAULT_SECONDS = 300;
/** The first version of polkit that reads polkitd.conf, and that lets an authorization cover a whole terminal. */
const CONFIGURABLE_FROM = 127;
const CONFIG_FILES = ["/etc", "/run", "/usr/share"].map((folder) => `${folder}/polkit-1/polkitd.conf`);
const LOGIN = "org.freedesktop.login1";
const SESSION = {
  destination: LOGIN,
  path: "/org/freedesktop/login1/session/auto",
  interface: `${LOGIN}.Session`,
};

const checkReply = z.tuple([z.boolean(), z.boolean(), z.record(z.string(), z.string())]);

/** Takes the texts of polkitd's config files, and returns ExpirationSeconds from the first one that sets it. */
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
  /** The actions for which a polkit rule gave an `_keep` result when polkitd was last asked. */
  private readonly keptByRule = new Set<string>();

  constructor(
    private readonly bus: Bus,
    private readonly authority: Authority,
  ) {}

  /** Call this for each new polkitd and each new session. If a look-up fails, its previous result stays. */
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

  /** Returns undefined for an action whose defaults have not been loaded yet. */
  of(actionId: string, action: KnownAction): Keeping | undefined {
    if (this.keptByRule.has(actionId) || this.isKeptByDefault(action)) return this.kept;
    return action.keeps && { ...this.kept, seconds: 0 };
  }

  /**
   * Asks polkitd, without a prompt, whether its rules would keep the authorization. If the action's defaults keep it,
   * the rules are not asked, because they may depend on details of the request that an agent can't pass on.
   */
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
    if (!keeps) return false;
    if (this.seated === undefined) return keeps.seated || keeps.seatless;
    return this.seated ? keeps.seated : keeps.seatless;
  }
}
