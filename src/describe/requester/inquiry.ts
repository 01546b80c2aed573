// Gathers the facts of one request: at once what /proc and the caches have, and the rest as it comes.
import { setTimeout as sleep } from "node:timers/promises";
import type { Summary } from "../../base/text/summary.ts";
import type { Facts, Ticket } from "../../trusted/auth/types.ts";
import type { Challenge } from "../../trusted/polkit/agent-object.ts";
import type { Directory } from "../directory/directory.ts";
import type { Retention } from "../directory/retention.ts";
import { nameFor, type Asker } from "../summary/asker.ts";
import { checkTargets } from "../summary/changeable.ts";
import type { Grants } from "../summary/grants.ts";
import { UNREADABLE, type Launch } from "../summary/launch.ts";
import type { Process } from "../summary/process.ts";
import { summarize } from "../summary/summary.ts";
import { risksOf, unchecked, type Risks, type Warning } from "../summary/warnings.ts";
import { look } from "./files.ts";
import { askerOf } from "./find-asker.ts";
import { findLaunch, type Found, type Settings } from "./find-launch.ts";
import { wasJustStarted } from "./just-started.ts";
import { findParties, type Parties } from "./processes.ts";
import { risksWithScripts } from "./script-risks.ts";

/** How long the dialog waits for a search of the caller's own folders, which takes well under a millisecond. */
const SEARCH_PATIENCE_MS = 250;
/** PAM waits for the checks behind the warnings, and a caller can make them as slow as it likes. */
const CHECKS_PATIENCE_MS = 3000;
/** Asking polkitd whether it would keep the authorization runs its rules again, which must not delay the first frame. */
const RULES_AFTER_MS = 150;
/** An update that arrives before the first frame delays it, so the news that the checks found nothing waits a little. */
const ALL_CLEAR_AFTER_MS = 20;

export interface Sources {
  directory: Directory;
  retention: Retention;
  grants: Grants;
  settings: Settings;
  ownUid: number;
  /** Takes an internal error. The request goes on without that part of its summary. */
  report: (error: unknown) => void;
}

export class Inquiry {
  readonly facts: Facts;
  readonly asker: Asker | undefined;
  /** Whether the user has ticked "Don't remember this". */
  forget = false;
  /** Whether the card offers to mute the asker. */
  canMute = false;
  private readonly parties: Parties;
  private readonly justStarted: boolean;
  private found: Found;
  private warnings: Warning[] = [];
  private checking = false;
  private gaveUp = false;
  private ticket?: Ticket;
  /** The last summary that the ticket got, as JSON. */
  private published = "";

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

  /** The process that a grant goes to: pkexec itself, or else polkit's subject. */
  get process(): Process | undefined {
    const { isPkexec, caller, subject } = this.parties;
    return isPkexec ? caller : subject;
  }

  /** Describes the request to its ticket. The identities let the card be shown, so the summary is sent before them. */
  async follow(ticket: Ticket): Promise<void> {
    const { actionId, uids } = this.challenge;
    let search: Promise<unknown> | undefined;
    await this.sources.directory.describe(actionId, uids, {
      deny: (cause) => ticket.deny(cause),
      describe: (description) => {
        if (!this.ticket) {
          this.ticket = ticket;
          search = this.start();
        }
        const tell = (): void => {
          this.publish();
          ticket.describe(description);
        };
        if (search) void search.then(tell);
        else tell();
      },
    });
  }

  /** Sends the summary to the ticket, if it has changed. */
  publish(): void {
    if (!this.ticket) return;
    try {
      const news = { message: this.found.message, summary: this.summary() };
      const text = JSON.stringify(news);
      if (text !== this.published) this.ticket.amend(news);
      this.published = text;
    } catch (error) {
      this.sources.report(error);
    }
  }

  /** Returns the search for the program, if the dialog has to wait for one. */
  private start(): Promise<unknown> | undefined {
    const { directory, settings, report } = this.sources;
    setTimeout(() => void this.askRules(), RULES_AFTER_MS).unref();
    setTimeout(() => this.giveUp(), CHECKS_PATIENCE_MS).unref();
    try {
      const actionPath = directory.action(this.facts.actionId).path;
      const found = findLaunch(this.facts, this.parties.isPkexec ? { actionPath } : undefined, settings);
      if (found instanceof Promise) return this.awaitSearch(found);
      this.take(found);
    } catch (error) {
      report(error);
      this.addWarnings([unchecked()]);
    }
    return undefined;
  }

  /** A result that comes too late for the first frame can still warn, but the headline must not change once shown. */
  private awaitSearch(search: Promise<Found>): Promise<unknown> {
    let isLate = false;
    this.found = { ...this.found, launch: UNREADABLE };
    this.checking = true;
    const taken = search.then((found) => {
      if (this.gaveUp) return;
      this.take(isLate ? { ...this.found, launch: found.launch } : found);
      this.publish();
    });
    const waited = sleep(SEARCH_PATIENCE_MS).then(() => {
      isLate = true;
    });
    return Promise.race([taken.catch(this.sources.report), waited]);
  }

  private take(found: Found): void {
    const { launch } = found;
    this.found = found;
    this.checking = false;
    if (!launch) return;
    const risks = risksOf(launch);
    this.addWarnings(risks.warnings);
    this.checking = risks.targets.length > 0 || risks.isIncomplete;
    // The checks start after the dialog has been told.
    if (this.checking) setImmediate(() => void this.check(launch, risks));
  }

  private async check(launch: Launch, quickRisks: Risks): Promise<void> {
    const risks = quickRisks.isIncomplete ? await this.readScripts(launch) : quickRisks;
    const aboutFiles = await checkTargets((risks ?? quickRisks).targets, look);
    const warnings = [...(risks?.warnings ?? [])];
    if (aboutFiles) warnings.push(aboutFiles);
    if (!risks) warnings.push(unchecked());
    if (warnings.some((warning) => this.isNew(warning))) this.endChecks(warnings);
    else setTimeout(() => this.endChecks([]), ALL_CLEAR_AFTER_MS);
  }

  /** Undefined if they could not be read. */
  private async readScripts(launch: Launch): Promise<Risks | undefined> {
    try {
      return await risksWithScripts(launch, () => !this.gaveUp);
    } catch (error) {
      this.sources.report(error);
      return undefined;
    }
  }

  private isNew({ code }: Warning): boolean {
    return !this.warnings.some((shown) => shown.code === code);
  }

  /** Frontends count on a list that only grows. */
  private addWarnings(warnings: Warning[]): void {
    for (const warning of warnings) if (this.isNew(warning)) this.warnings = [...this.warnings, warning];
  }

  private giveUp(): void {
    this.gaveUp = true;
    this.endChecks([unchecked()]);
  }

  private endChecks(warnings: Warning[]): void {
    if (!this.checking) return;
    this.addWarnings(warnings);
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
    const { directory, retention, grants, ownUid } = this.sources;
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
      followsGrant: this.process !== undefined && grants.wasLastGranted(this.process),
      warnings: this.warnings,
      checking: this.checking,
      ownUid,
      forget: this.forget,
      canMute: this.canMute,
      justStarted: this.justStarted,
    });
  }
}
