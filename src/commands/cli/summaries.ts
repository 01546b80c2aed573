// Wires each request's summary to the queue, along with what a card offers: "Don't remember this", and muting an asker.
import type { Log } from "../../base/log/log.ts";
import { errorText } from "../../base/text/display.ts";
import { now } from "../../base/time/clock.ts";
import type { Auditor } from "../../describe/audit.ts";
import { isSafeToMute } from "../../describe/requester/find-asker.ts";
import { Inquiry, type Sources } from "../../describe/requester/inquiry.ts";
import type { Asker } from "../../describe/summary/asker.ts";
import { Grants } from "../../describe/summary/grants.ts";
import { isSame, MUTE_MS, Mutes } from "../../describe/summary/mutes.ts";
import type { Facts, QueueView, Request, Requester, Ticket } from "../../trusted/auth/types.ts";
import type { Status, FrontendCommand } from "../../trusted/ipc/protocol.ts";
import type { Challenge } from "../../trusted/polkit/agent-object.ts";

export interface SummaryParts extends Omit<Sources, "report" | "grants"> {
  queue: QueueView;
  log: Log;
  auditor: Auditor;
  /** Revokes the temporary authorization of a request that has just been granted. */
  forget: (request: Request, subjectPid: number) => void;
  mutesChanged: () => void;
}

export class Summaries {
  /** The key is the requester object, since that is what a request shares with the facts that it was made from. */
  private readonly inquiries = new WeakMap<Requester, Inquiry>();
  private readonly tickets = new WeakMap<Inquiry, Ticket>();
  private readonly mutes = new Mutes();
  private readonly grants = new Grants();

  constructor(private readonly parts: SummaryParts) {
    // `ended` may change other requests, which must not happen while the queue is calling its listeners.
    parts.queue.subscribe((request) => request?.outcome && queueMicrotask(() => this.ended(request)));
  }

  factsOf(challenge: Challenge): Facts {
    const report = (error: unknown) =>
      this.parts.log.write("warning", `A request's summary is incomplete: ${errorText(error)}`);
    const inquiry = new Inquiry(challenge, { ...this.parts, grants: this.grants, report });
    this.inquiries.set(inquiry.facts.requester, inquiry);
    return inquiry.facts;
  }

  /** Whether the request is to be dismissed unseen. It is then logged. */
  silences(facts: Facts): boolean {
    const asker = this.inquiries.get(facts.requester)?.asker;
    if (!asker || !this.mutes.isMuted(asker)) return false;
    this.parts.auditor.muted(facts, asker.name);
    return true;
  }

  follow({ requester }: Facts, ticket: Ticket): void {
    const inquiry = this.inquiries.get(requester);
    if (!inquiry) return ticket.deny("the request's facts are lost");
    this.tickets.set(inquiry, ticket);
    inquiry.canMute = this.mayMute(inquiry.asker);
    inquiry.follow(ticket).catch((error: unknown) => ticket.deny(errorText(error)));
  }

  /** Throws an error that names the cause, and then changes nothing. */
  handleCommand(command: FrontendCommand): void {
    const request = this.parts.queue.requests().find(({ handle }) => handle === command.cookie);
    const inquiry = request && this.inquiries.get(request.requester);
    if (!inquiry) throw new Error("no open request has that cookie");
    if (command.type === "forget_authorization") {
      inquiry.forget = command.forget;
      return inquiry.publish();
    }
    if (!inquiry.asker || !inquiry.canMute) throw new Error("no mute is offered for that request");
    this.mutes.mute(inquiry.asker);
    this.parts.log.write("notice", `Muted ${JSON.stringify(inquiry.asker.name)}[${inquiry.asker.pid}]`);
    // The last in the queue goes first, so that none of them moves to the front and is shown for a moment.
    for (const other of this.openOf(inquiry.asker).reverse()) this.tickets.get(other)?.dismiss("muted");
    this.parts.mutesChanged();
    setTimeout(this.parts.mutesChanged, MUTE_MS + 100).unref();
  }

  listMutes(): NonNullable<Status["mutes"]> {
    return this.mutes.list.map(({ asker: { pid, name }, until }) => ({
      pid,
      name,
      // On the wire it is an epoch time, so it moves when the clock is set.
      expires_at: Math.ceil((Date.now() + until - now()) / 1000),
    }));
  }

  unmute(pid: number | undefined): number {
    const count = this.mutes.unmute(pid);
    if (count === 0 && pid !== undefined) throw new Error(`process ${pid} is not muted`);
    this.parts.mutesChanged();
    return count;
  }

  private mayMute(asker: Asker | undefined): boolean {
    return asker !== undefined && this.mutes.isPestering(asker) && isSafeToMute(asker);
  }

  private open(): Inquiry[] {
    return this.parts.queue.requests().flatMap(({ requester }) => this.inquiries.get(requester) ?? []);
  }

  private openOf(asker: Asker): Inquiry[] {
    return this.open().filter((inquiry) => inquiry.asker?.mutable && isSame(inquiry.asker, asker));
  }

  private ended(request: Request): void {
    const inquiry = this.inquiries.get(request.requester);
    if (inquiry?.process) {
      const { pid } = inquiry.process;
      this.grants.requestEnded(inquiry.process, request.outcome === "granted");
      for (const waiting of this.open()) if (waiting.process?.pid === pid) waiting.publish();
    }
    if (request.outcome === "granted" && inquiry?.forget)
      this.parts.forget(request, inquiry.challenge.subjectPid);
    if (request.dismissal !== "dismissed by the user" || !inquiry?.asker?.mutable) return;
    this.mutes.dismissed(inquiry.asker);
    if (!this.mayMute(inquiry.asker)) return;
    for (const waiting of this.openOf(inquiry.asker)) {
      waiting.canMute = true;
      waiting.publish();
    }
  }
}
