import * as z from "zod/mini";
import { sessionSubject, type Authority } from "../../trusted/polkit/authority.ts";
import { isTransient } from "../../trusted/polkit/bus.ts";
import { coalesced } from "../login/coalesced.ts";
import { mayBeSameProcess, RecentSubjects, type Subject } from "./subjects.ts";

/** polkitd computes each expiry afresh for every reply, and its rounding can move it by this much. */
const ROUNDING_SECONDS = 2;
const RETRY_MS = 1000;

const subjectSchema = z.tuple([z.string(), z.record(z.string(), z.object({ value: z.unknown() }))]);
/** Each entry is an id, an action, a subject, the time of the grant and the time of expiry. */
const enumerateReply = z.array(z.tuple([z.string(), z.string(), subjectSchema, z.bigint(), z.bigint()]));

interface Listed {
  id: string;
  actionId: string;
  subject: Subject;
  /** Seconds since the epoch. */
  expiresAt: number;
}

export interface KeptAuthorization extends Listed {
  /** The name of the process that holds it, if that is known. */
  holder: string | undefined;
}

function isUnchanged(known: Listed, listed: Listed): boolean {
  return (
    known.id === listed.id &&
    known.actionId === listed.actionId &&
    Math.abs(known.expiresAt - listed.expiresAt) <= ROUNDING_SECONDS
  );
}

/** The temporary authorizations that polkitd keeps for the session. It signals each grant, revocation and expiry. */
export class KeptAuthorizations {
  /** Newest first. */
  list: KeptAuthorization[] = [];
  private session: string | undefined;
  private revoking: Promise<unknown> = Promise.resolve();
  private readonly reload: () => void = coalesced(
    async () => this.setList(this.session === undefined ? [] : await this.enumerate(this.session)),
    (error) => {
      this.setList([]);
      if (isTransient(error)) setTimeout(this.reload, RETRY_MS).unref();
    },
  );

  constructor(
    private readonly authority: Authority,
    private readonly onChange: () => void,
    private readonly subjects = new RecentSubjects(),
  ) {}

  refresh(session: string | undefined): void {
    this.session = session;
    this.reload();
  }

  /** Call this with the subject of each request, while that process still waits for its answer. */
  noteSubject(pid: number): void {
    this.subjects.note(pid);
  }

  /** Revokes one authorization, or all of the session's. */
  async revoke(id?: string): Promise<void> {
    const session = this.requireSession();
    // Revocations go one at a time, because the bus limits how many replies a connection may await.
    const done = this.revoking.then(() => {
      if (id !== undefined) return this.authority.call("RevokeTemporaryAuthorizationById", "s", [id]);
      return this.authority.call("RevokeTemporaryAuthorizations", "(sa{sv})", [sessionSubject(session)]);
    });
    this.revoking = done.catch(() => undefined);
    await done;
  }

  /** The ids of what polkitd keeps right now for this action and process, even if the process has exited. */
  async find(actionId: string, subjectPid: number): Promise<string[]> {
    const process = this.subjects.withPid(subjectPid);
    const listed = await this.enumerate(this.requireSession());
    return listed
      .filter((each) => each.actionId === actionId && mayBeSameProcess(each.subject, process))
      .map(({ id }) => id);
  }

  private requireSession(): string {
    if (this.session === undefined) throw new Error("there is no login session");
    return this.session;
  }

  private async enumerate(session: string): Promise<Listed[]> {
    const reply = await this.authority.call("EnumerateTemporaryAuthorizations", "(sa{sv})", [
      sessionSubject(session),
    ]);
    return enumerateReply.parse(reply).map(([id, actionId, [, details], , expires]) => ({
      id,
      actionId,
      subject: { pid: Number(details.pid?.value ?? 0), startTime: Number(details["start-time"]?.value ?? 0) },
      expiresAt: Number(expires),
    }));
  }

  /** An entry that is known already stays as it is, so that its holder keeps its name and its expiry does not jitter. */
  private setList(oldestFirst: Listed[]): void {
    this.list = oldestFirst.toReversed().map((listed) => {
      const known = this.list.find((each) => isUnchanged(each, listed));
      return known ?? { ...listed, holder: this.subjects.nameOf(listed.subject) };
    });
    this.onChange();
  }
}
