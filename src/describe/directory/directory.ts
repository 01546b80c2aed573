import { existsSync } from "node:fs";
import type { Description, Identity, Ticket } from "../../trusted/auth/types.ts";
import { NEVER, now } from "../../base/time/clock.ts";
import { findUser, type User } from "../../base/users/users.ts";
import { findProfile, type Profile } from "./accounts.ts";
import { findActions, type KnownAction } from "./actions.ts";
import type { Authority } from "../../trusted/polkit/authority.ts";
import type { Bus } from "../../trusted/polkit/bus.ts";

/** How long the dialog waits for a real name or a vendor that is not cached. One that comes later is sent as an update. */
const LOOKUP_WAIT_MS = 60;
/** A cached user is looked up again once it is this old. */
const CACHE_MAX_AGE_MS = 60_000;
const NO_ACTION: KnownAction = { description: "", vendor: "", vendorUrl: "", path: "" };

interface CachedUser {
  uid: number;
  user?: User;
  profile?: Profile;
  askedAt: number;
  /** The pending look-up in the user database. PAM needs only the name that it gives. */
  userLookup?: Promise<unknown>;
  /** The pending look-up in AccountsService. */
  profileLookup?: Promise<unknown>;
}

/** Removes repeats, and puts the user's own uid first and root's second. */
function orderUids(uids: number[], own: number): number[] {
  function rank(uid: number): number {
    if (uid === own) return 0;
    return uid === 0 ? 1 : 2;
  }
  return [...new Set(uids)].sort((a, b) => rank(a) - rank(b));
}

function identityOf({ uid, user, profile }: CachedUser): Identity[] {
  if (!user) return [];
  return [
    { uid, name: user.name, realName: profile?.realName || user.realName, avatar: profile?.avatar ?? "" },
  ];
}

/** Looks up the identities that polkit offers and the descriptions of its actions. A cache spares the dialog the wait. */
export class Directory {
  private people = new Map<number, CachedUser>();
  private actions = new Map<string, KnownAction>();
  private loadingActions?: Promise<void>;

  constructor(
    private readonly bus: Bus,
    private readonly authority: Authority,
    private readonly ownUid: number,
  ) {}

  warmUp(): Promise<void> {
    for (const uid of [this.ownUid, 0]) this.person(uid);
    return this.loadActions();
  }

  action(id: string): KnownAction {
    return this.actions.get(id) ?? NO_ACTION;
  }

  /** Gives the ticket the request's description: at once if everything is cached, and again whenever a look-up changes it. */
  async describe(
    actionId: string,
    offered: number[],
    ticket: Pick<Ticket, "describe" | "deny">,
  ): Promise<void> {
    const people = orderUids(offered, this.ownUid).map((uid) => this.person(uid));
    const known = this.actions.has(actionId);
    const lookups = [
      ...people.flatMap(({ userLookup, profileLookup }) => [userLookup, profileLookup]),
      known ? undefined : this.loadActions(),
    ].filter((lookup) => lookup !== undefined);

    if (!known || people.some(({ user }) => !user)) {
      let timer: NodeJS.Timeout | undefined;
      const timeout = new Promise((resolve) => {
        timer = setTimeout(resolve, LOOKUP_WAIT_MS);
      });
      await Promise.race([Promise.all(lookups), timeout]);
      clearTimeout(timer);
      // PAM starts with the first identity that has a name, so only that one is waited for.
      for (const person of people) {
        if (!person.user) await person.userLookup;
        if (person.user) break;
      }
    }

    let lastSent = "";
    const send = (): void => {
      const description: Description = {
        identities: people.flatMap(identityOf),
        action: this.action(actionId),
      };
      const text = JSON.stringify(description);
      if (description.identities.length === 0) ticket.deny("none of the identities offered is a known user");
      else if (text !== lastSent) ticket.describe(description);
      lastSent = text;
    };
    send();
    await Promise.all(lookups.map((lookup) => lookup.then(send)));
  }

  /** Returns the cached entry at once, and starts to refresh it if it is old or empty. */
  private person(uid: number): CachedUser {
    const person = this.people.get(uid) ?? { uid, askedAt: NEVER };
    if (person.user && now() - person.askedAt < CACHE_MAX_AGE_MS) return person;
    this.people.set(uid, person);
    person.askedAt = now();
    // The look-ups start in a microtask, so that the dialog is first sent what is cached.
    const afterCaller = Promise.resolve();
    person.userLookup ??= afterCaller.then(() => this.refreshUser(person));
    person.profileLookup ??= afterCaller.then(() => this.refreshProfile(person));
    return person;
  }

  private async refreshUser(person: CachedUser): Promise<void> {
    person.user = (await findUser(person.uid)) ?? person.user;
    person.userLookup = undefined;
  }

  private async refreshProfile(person: CachedUser): Promise<void> {
    try {
      const { realName, avatar } = await findProfile(this.bus, person.uid);
      // AccountsService gives the path ~/.face even if there is no such file.
      person.profile = { realName, avatar: existsSync(avatar) ? avatar : "" };
    } catch {
      // AccountsService is optional. The dialog then shows the name from the user database.
    }
    person.profileLookup = undefined;
  }

  private loadActions(): Promise<void> {
    this.loadingActions ??= this.refreshActions();
    return this.loadingActions;
  }

  private async refreshActions(): Promise<void> {
    try {
      this.actions = await findActions(this.authority);
    } catch {
      // The dialog can do without an action's description.
    }
    this.loadingActions = undefined;
  }
}
