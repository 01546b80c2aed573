import { existsSync } from "node:fs";
import type { Description, Identity, Ticket } from "../../trusted/auth/types.ts";
import { findUser, type User } from "../../base/users/users.ts";
import { findProfile, type Profile } from "./accounts.ts";
import { findActions, type KnownAction } from "./actions.ts";
import type { Authority } from "../../trusted/polkit/authority.ts";
import type { Bus } from "../../trusted/polkit/bus.ts";

/** How long the dialog waits for a real name or a vendor that is not cached. Later ones are sent on. */
const PATIENCE_MS = 60;
const FRESH_MS = 60_000;
const NO_ACTION: KnownAction = { description: "", vendor: "", vendorUrl: "", path: "" };

interface Person {
  uid: number;
  user?: User;
  profile?: Profile;
  askedAt: number;
  /** Present until the user database has answered, which is all that PAM needs. */
  naming?: Promise<unknown>;
  /** Present until AccountsService has. */
  profiling?: Promise<unknown>;
}

/** Without repeats: the user's own, then root, then the rest. */
function orderUids(uids: number[], own: number): number[] {
  const rank = (uid: number): number => (uid === own ? 0 : uid === 0 ? 1 : 2);
  return [...new Set(uids)].sort((a, b) => rank(a) - rank(b));
}

function identityOf({ uid, user, profile }: Person): Identity[] {
  if (!user) return [];
  return [
    { uid, name: user.name, realName: profile?.realName || user.realName, avatar: profile?.avatar ?? "" },
  ];
}

/** Who the identities are and what an action means, cached so that a dialog does not wait for look-ups. */
export class Directory {
  private people = new Map<number, Person>();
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

  /** Describes the request to its ticket: at once if all is cached, and again whenever a look-up brings news. */
  async describe(
    actionId: string,
    offered: number[],
    ticket: Pick<Ticket, "describe" | "deny">,
  ): Promise<void> {
    const people = orderUids(offered, this.ownUid).map((uid) => this.person(uid));
    const known = this.actions.has(actionId);
    const lookups = [
      ...people.flatMap(({ naming, profiling }) => [naming, profiling]),
      known ? undefined : this.loadActions(),
    ].filter((lookup) => lookup !== undefined);

    if (!known || people.some(({ user }) => !user)) {
      let timer: NodeJS.Timeout | undefined;
      await Promise.race([
        Promise.all(lookups),
        new Promise((resolve) => (timer = setTimeout(resolve, PATIENCE_MS))),
      ]);
      clearTimeout(timer);
      // The first identity is the one that PAM starts with, so only that one is waited for.
      for (const person of people) {
        if (!person.user) await person.naming;
        if (person.user) break;
      }
    }

    let told = "";
    const tell = (): void => {
      const description: Description = {
        identities: people.flatMap(identityOf),
        action: this.action(actionId),
      };
      const text = JSON.stringify(description);
      if (description.identities.length === 0) ticket.deny("none of the identities offered is a known user");
      else if (text !== told) ticket.describe(description);
      told = text;
    };
    tell();
    await Promise.all(lookups.map((lookup) => lookup.then(tell)));
  }

  /** An old answer serves until the new one is in. */
  private person(uid: number): Person {
    const person = this.people.get(uid) ?? { uid, askedAt: 0 };
    if (person.user && Date.now() - person.askedAt < FRESH_MS) return person;
    this.people.set(uid, person);
    person.askedAt = Date.now();
    // Not before the dialog has been told what is known already.
    const told = Promise.resolve();
    person.naming ??= told
      .then(() => findUser(uid))
      .then((user) => {
        person.user = user ?? person.user;
        person.naming = undefined;
      });
    person.profiling ??= told
      .then(() => findProfile(this.bus, uid))
      // AccountsService names ~/.face whether or not there is one.
      .then(
        (profile) =>
          (person.profile = { ...profile, avatar: existsSync(profile.avatar) ? profile.avatar : "" }),
      )
      .catch(() => undefined)
      .finally(() => (person.profiling = undefined));
    return person;
  }

  private loadActions(): Promise<void> {
    this.loadingActions ??= findActions(this.authority)
      .then((actions) => void (this.actions = actions))
      .catch(() => undefined) // The dialog does without a description.
      .finally(() => (this.loadingActions = undefined));
    return this.loadingActions;
  }
}
