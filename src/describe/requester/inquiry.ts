// Gathers the facts of one request: at once what /proc and the caches have, and the rest as it comes.
import { setTimeout as sleep } from "node:timers/promises";
import type { Summary } from "../../base/text/summary.ts";
import type { Facts, Ticket } from "../../trusted/auth/types.ts";
import type { Challenge } from "../../trusted/polkit/agent-object.ts";
import type { Directory } from "../directory/directory.ts";
import type { Retention } from "../directory/retention.ts";
import { nameFor, type Asker } from "../summary/asker.ts";
import { checkTargets } from "../summary/changeable.ts";
import { UNREADABLE } from "../summary/launch.ts";
import { summarize } from "../summary/summary.ts";
import { risksOf, unchecked, type Warning } from "../summary/warnings.ts";
import { look } from "./files.ts";
import { askerOf } from "./find-asker.ts";
import { findLaunch, type Found, type Settings } from "./find-launch.ts";
import { wasJustStarted } from "./just-started.ts";
import { findParties, type Parties } from "./processes.ts";

/** How long the dialog waits for a search of the caller's own folders, which takes well under a millisecond. */
const SEARCH_PATIENCE_MS = 250;
/** PAM waits for the checks, and a path can be made of any number of slow names. */
const CHECKS_PATIENCE_MS = 3000;
/** polkitd runs its rules again for the check, which is not to compete with the first frame. */
const RULES_AFTER_MS = 150;
/** Word that the checks found nothing would have the dialog fill its card again ahead of the first frame. */
const ALL_CLEAR_AFTER_MS = 20;

export interface Sources {
  directory: Directory;
  retention: Retention;
  settings: Settings;
  ownUid: number;
  /** A fault in here costs the request its summary, and no more. */
  report: (error: unknown) => void;
}

export class Inquiry {
  readonly facts: Facts;
  readonly asker: Asker | undefined;
  /** The user's wish that a yes is not kept, and whether they are offered a mute. */
  forget = false;
  canMute = false;
  private readonly parties: Parties;
  private readonly justStarted: boolean;
  private found: Found;
  private warnings: Warning[] = [];
  private checking = false;
  private gaveUp = false;
  private ticket?: Ticket;
  private told = "";

  constructor(
    readonly challenge: Challenge,
    private readonly sources: Sources,
  ) {
    const { actionId, message, iconName, callerPid, subjectPid } = challenge;
    this.parties = findParties(callerPid, subjectPid);
    this.facts = { actionId, message, originalMessage: message, iconName, requester: this.parties.requester };
    this.justStarted = wasJustStarted(this.parties.requester.pid);
    this.asker = askerOf(this.parties, sources.ownUid);
    this.found = { launch: undefined, message, mayShorten: false };
  }

  /** Describes the request to its ticket, with the summary ahead of the identities, which let it be shown. */
  async follow(ticket: Ticket): Promise<void> {
    const { actionId, uids } = this.challenge;
    let started: Promise<unknown> | false | undefined;
    await this.sources.directory.describe(actionId, uids, {
      deny: (cause) => ticket.deny(cause),
      describe: (description) => {
        this.ticket = ticket;
        const tell = (): void => {
          this.publish();
          ticket.describe(description);
        };
        started ??= this.start();
        if (started) void started.then(tell);
        else tell();
      },
    });
  }

  publish(): void {
    try {
      const news = { message: this.found.message, summary: this.summary() };
      const text = JSON.stringify(news);
      if (text !== this.told) this.ticket?.amend(news);
      if (this.ticket) this.told = text;
    } catch (error) {
      this.sources.report(error);
    }
  }

  /** Returns what the dialog has to wait for, if anything. */
  private start(): Promise<unknown> | false {
    const { directory, settings, report } = this.sources;
    setTimeout(() => void this.askRules(), RULES_AFTER_MS).unref();
    setTimeout(() => this.giveUp(), CHECKS_PATIENCE_MS).unref();
    try {
      const actionPath = directory.action(this.facts.actionId).path;
      const found = findLaunch(this.facts, this.parties.isPkexec ? { actionPath } : undefined, settings);
      if (!(found instanceof Promise)) return (this.take(found), false);
      // What comes too late for the first frame can still warn, but the headline must not change under the user's eyes.
      let isLate = false;
      this.found = { ...this.found, launch: UNREADABLE };
      this.checking = true;
      const taken = found.then(({ launch, ...words }) => {
        if (this.gaveUp) return;
        this.take({ ...(isLate ? this.found : words), launch });
        this.publish();
      });
      return Promise.race([taken.catch(report), sleep(SEARCH_PATIENCE_MS).then(() => (isLate = true))]);
    } catch (error) {
      report(error);
      this.warnings = [unchecked()];
      return false;
    }
  }

  private take(found: Found): void {
    const { warnings, targets } = found.launch ? risksOf(found.launch) : { warnings: [], targets: [] };
    this.found = found;
    this.warnings = warnings;
    this.checking = targets.length > 0;
    if (!this.checking) return;
    // After the dialog has been told.
    setImmediate(() => {
      void checkTargets(targets, look).then((warning) => {
        if (warning) this.endChecks(warning);
        else setTimeout(() => this.endChecks(undefined), ALL_CLEAR_AFTER_MS);
      });
    });
  }

  private giveUp(): void {
    this.gaveUp = true;
    this.endChecks(unchecked());
  }

  private endChecks(warning: Warning | undefined): void {
    if (!this.checking) return;
    if (warning) this.warnings = [...this.warnings, warning];
    this.checking = false;
    this.publish();
  }

  private async askRules(): Promise<void> {
    const { directory, retention, ownUid } = this.sources;
    const { actionId } = this.facts;
    const { subject } = this.parties;
    // The subject may have gone, and the action's defaults then stand.
    if (subject)
      await retention.check(actionId, directory.action(actionId), subject, ownUid).catch(() => undefined);
    this.publish();
  }

  private summary(): Summary {
    const { directory, retention, ownUid } = this.sources;
    const { actionId, requester } = this.facts;
    const { subject } = this.parties;
    const action = directory.action(actionId);
    return summarize({
      ...this.found,
      actionId,
      commandLine: requester.command,
      description: action.description,
      asker: this.asker?.name ?? requester.name,
      holder: { name: subject ? nameFor(subject) : "", hasTerminal: Boolean(subject?.terminal) },
      keeping: retention.of(actionId, action),
      warnings: this.warnings,
      checking: this.checking,
      ownUid,
      forget: this.forget,
      canMute: this.canMute,
      justStarted: this.justStarted,
    });
  }
}
