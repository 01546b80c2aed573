import * as z from "zod/mini";
import { sessionSubject, type Authority } from "../../trusted/polkit/authority.ts";
import { isPassing } from "../../trusted/polkit/bus.ts";
import { coalesced } from "../login/coalesced.ts";

/** polkitd works an expiry out afresh for each reply, and rounds it either way. */
const ROUNDING_SECONDS = 2;
const RETRY_MS = 1000;

const subject = z.tuple([z.string(), z.record(z.string(), z.object({ value: z.unknown() }))]);
const keptReply = z.array(z.tuple([z.string(), z.string(), subject, z.bigint(), z.bigint()]));

export interface KeptAuthorization {
  id: string;
  actionId: string;
  /** Of the process that it belongs to. */
  pid: number;
  /** Seconds since the epoch. */
  expiresAt: number;
}

/** The authorizations that polkitd keeps for the session. polkitd signals each grant, revocation and expiry. */
export class KeptAuthorizations {
  list: KeptAuthorization[] = [];
  private session: string | undefined;
  private revoking: Promise<unknown> = Promise.resolve();
  private readonly reload: () => void = coalesced(
    async () => this.set(this.session === undefined ? [] : await this.enumerate(this.session)),
    (error) => {
      this.set([]);
      if (isPassing(error)) setTimeout(this.reload, RETRY_MS).unref();
    },
  );

  constructor(
    private readonly authority: Authority,
    private readonly onChange: () => void,
  ) {}

  refresh(session: string | undefined): void {
    this.session = session;
    this.reload();
  }

  async revoke(id?: string): Promise<void> {
    const { session } = this;
    if (session === undefined) throw new Error("there is no login session");
    // One at a time, or a flood of them would use up the replies that the bus lets us await.
    const done = this.revoking.then(() => {
      if (id !== undefined) return this.authority.call("RevokeTemporaryAuthorizationById", "s", [id]);
      return this.authority.call("RevokeTemporaryAuthorizations", "(sa{sv})", [sessionSubject(session)]);
    });
    this.revoking = done.catch(() => undefined);
    await done;
  }

  /** The id of the one that polkitd keeps for this process and action right now. */
  async find(actionId: string, pid: number): Promise<string | undefined> {
    if (this.session === undefined) throw new Error("there is no login session");
    return (await this.enumerate(this.session)).find((kept) => kept.actionId === actionId && kept.pid === pid)
      ?.id;
  }

  private async enumerate(session: string): Promise<KeptAuthorization[]> {
    const reply = await this.authority.call("EnumerateTemporaryAuthorizations", "(sa{sv})", [
      sessionSubject(session),
    ]);
    return keptReply.parse(reply).map(([id, actionId, [, { pid }], , expires]) => ({
      id,
      actionId,
      pid: Number(pid?.value),
      expiresAt: Number(expires),
    }));
  }

  private set(list: KeptAuthorization[]): void {
    const same = (a: KeptAuthorization, b: KeptAuthorization): boolean =>
      a.id === b.id && a.actionId === b.actionId && Math.abs(a.expiresAt - b.expiresAt) <= ROUNDING_SECONDS;
    this.list = list.map((kept) => this.list.find((old) => same(old, kept)) ?? kept).reverse();
    this.onChange();
  }
}
