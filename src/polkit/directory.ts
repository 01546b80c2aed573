import { existsSync } from "node:fs";
import type { Action, Description, Identity, Ticket } from "../auth/types.ts";
import { findUser, type User } from "../system/users.ts";
import { findProfile, watchProfiles, type Profile } from "./accounts.ts";
import type { Authority } from "./authority.ts";
import type { Bus } from "./bus.ts";

/** How long the dialog waits for a real name or a vendor that is not cached. Later ones are sent on. */
const PATIENCE_MS = 60;
const FRESH_MS = 60_000;
const NO_ACTION: Action = { description: "", vendor: "", vendorUrl: "" };

interface Person {
  user?: User;
  profile?: Profile;
  askedAt: number;
  /** Settles when the user database has answered, which is all that PAM needs. */
  named: Promise<void>;
  /** Settles when AccountsService has too. */
  complete: Promise<unknown>;
  settled: boolean;
}

/** Without repeats: the user's own, then root, then the rest. */
export function orderUids(uids: number[], own: number): number[] {
  const rank = (uid: number): number => (uid === own ? 0 : uid === 0 ? 1 : 2);
  return [...new Set(uids)].sort((a, b) => rank(a) - rank(b));
}

/** Who the identities are and what an action means, cached so that a dialog does not wait for look-ups. */
export class Directory {
  private people = new Map<number, Person>();
  private actions = new Map<string, Action>();
  private loadingActions?: Promise<void>;

  constructor(
    private readonly bus: Bus,
    private readonly authority: Authority,
    private readonly ownUid: number,
  ) {}

  watch(): Promise<void> {
    return watchProfiles(this.bus, (uid) => this.people.has(uid) && this.lookUp(uid));
  }

  warmUp(): void {
    for (const uid of [this.ownUid, 0]) this.person(uid);
    void this.loadActions();
  }

  action(id: string): Action {
    return this.actions.get(id) ?? NO_ACTION;
  }

  /** Describes the request to its ticket: at once if all is cached, and again if a look-up brings news. */
  async describe(actionId: string, offered: number[], ticket: Ticket): Promise<void> {
    const uids = orderUids(offered, this.ownUid);
    const people = uids.map((uid) => this.person(uid));
    const known = this.actions.has(actionId);
    const lookups = Promise.all([...people.map(({ complete }) => complete), known || this.loadActions()]);
    const cached = known && people.every(({ user }) => user);

    let told = "";
    const tell = (): void => {
      const description: Description = { identities: this.identities(uids), action: this.action(actionId) };
      const text = JSON.stringify(description);
      if (description.identities.length === 0) ticket.deny("none of the identities offered is a known user");
      else if (text !== told) ticket.describe(description);
      told = text;
    };

    if (!cached) {
      let timer: NodeJS.Timeout | undefined;
      const patience = new Promise((resolve) => (timer = setTimeout(resolve, PATIENCE_MS)));
      await Promise.race([lookups, patience]);
      clearTimeout(timer);
      await Promise.all(people.map(({ named }) => named));
    }
    tell();
    await lookups;
    tell();
  }

  private identities(uids: number[]): Identity[] {
    return uids.flatMap((uid) => {
      const { user, profile } = this.people.get(uid) ?? {};
      return user
        ? [
            {
              uid,
              name: user.name,
              realName: profile?.realName || user.realName,
              avatar: profile?.avatar ?? "",
            },
          ]
        : [];
    });
  }

  private person(uid: number): Person {
    const person = this.people.get(uid);
    const stale = !person || (person.settled && (!person.user || Date.now() - person.askedAt > FRESH_MS));
    return stale ? this.lookUp(uid) : person;
  }

  /** The old answer serves until the new one is in. */
  private lookUp(uid: number): Person {
    const named = findUser(uid).then((user) => {
      person.user = user ?? person.user;
      person.settled = true;
    });
    const profiled = findProfile(this.bus, uid).then(
      // AccountsService names ~/.face whether or not there is one.
      (profile) =>
        (person.profile = { ...profile, avatar: existsSync(profile.avatar) ? profile.avatar : "" }),
      () => undefined,
    );
    const complete = Promise.all([named, profiled]);
    const person: Person = { ...this.people.get(uid), askedAt: Date.now(), named, complete, settled: false };
    this.people.set(uid, person);
    return person;
  }

  private loadActions(): Promise<void> {
    this.loadingActions ??= this.authority
      .actions()
      .then((actions) => void (this.actions = actions))
      .catch(() => undefined) // The dialog does without a description.
      .finally(() => (this.loadingActions = undefined));
    return this.loadingActions;
  }
}
