// Keeps what each frontend has said, and feeds it to the visibility chart.
import { createActor } from "xstate";
import { NEVER, now } from "../../base/time/clock.ts";
import { reportsPresence, type Frontend } from "./frontend.ts";
import { terminalIsSeen, type ScreenReports } from "./screen.ts";
import type { PresenceProof, PresenceReport } from "./types.ts";
import { isWitness, observe, visibilityMachine, type Observation, type Visibility } from "./visibility.ts";
import { WindowChoice } from "./window-choice.ts";

/** A client that has not said `hello` this long after connecting is a legacy frontend. */
const HELLO_MS = 250;
/** While a request is on screen, windows and terminals report every second. One that is silent this long has frozen. */
const FROZEN_MS = 2500;
/** If it is the agent that has stalled, a message may be waiting in the socket. It gets this long to be read. */
const READ_SOCKET_MS = 10;

export class FrontendRegistry {
  readonly frontends = new Set<Frontend>();
  /** logind's `LockedHint`, which few lock screens set. */
  lockedHint = false;
  /** The consent rule's `lastDistractionAt`. */
  lastDistractionAt = NEVER;
  private readonly chart = createActor(
    visibilityMachine.provide({ actions: { noteDistraction: () => this.noteDistraction() } }),
  ).start();
  private lastObservation: Observation | undefined;
  /** It is undefined while no request is on screen. */
  private choice: WindowChoice | undefined;
  private lastChallenge = 0;
  private presentAtChallenge = new WeakSet<Frontend>();

  constructor(private readonly changed: () => void) {}

  get visibility(): Visibility {
    const snapshot = this.chart.getSnapshot();
    if (snapshot.matches("seen")) return "seen";
    if (snapshot.matches("displaced")) return "displaced";
    return snapshot.matches("locked") ? "locked" : "unseen";
  }

  /** Whether the request counts as seen only because its legacy frontend may come back. */
  get reconnecting(): boolean {
    return this.chart.getSnapshot().matches({ seen: "reconnecting" });
  }

  get mayBeLocked(): boolean {
    return this.chart.getSnapshot().hasTag("mayBeLocked");
  }

  /** Whether there is a sign that the user does not see the request, as opposed to no frontend at all. */
  get hidden(): boolean {
    return this.visibility !== "seen" && !this.chart.getSnapshot().matches({ unseen: "idle" });
  }

  /** Whether this is a terminal that may be asked for the password, although the desktop may be locked. */
  mayAnswerBehindLock(frontend: Frontend | undefined): boolean {
    if (!this.mayBeLocked || !frontend?.keystrokeSinceLock) return false;
    return !frontend.frozen && frontend.report?.seen !== false;
  }

  get anyMayAnswerBehindLock(): boolean {
    return this.frontends.values().some((frontend) => this.mayAnswerBehindLock(frontend));
  }

  /** The frontends that can show a request now, or will as soon as the screen allows it. */
  get able(): Frontend[] {
    const legacyIsOverruled = this.mayBeLocked && this.windowHadRequest;
    return [...this.frontends].filter(
      ({ kind, frozen, suppressed }) => !frozen && !suppressed && !(kind === "legacy" && legacyIsOverruled),
    );
  }

  /** What the consent rule has to know of the frontends. `challenged` is whether `challenge` was called for this success. */
  screenReports(challenged: boolean): Omit<ScreenReports, "textSentAt"> {
    // A client that has connected since the success can't vouch for what was on the screen then.
    const all = [...this.frontends].filter(
      (frontend) => !challenged || this.presentAtChallenge.has(frontend),
    );
    const witnesses = challenged ? this.witnesses : [];
    const replyMayCome =
      witnesses.some(({ challenge }) => challenge !== undefined) ||
      all.some(({ kind }) => kind === "joining");
    return {
      proofs: witnesses.flatMap(({ kind, proof }) =>
        proof ? [{ from: kind === "window" ? "window" : "terminal", proof }] : [],
      ),
      complete: challenged && !replyMayCome,
      legacyShowsIt: !this.windowHadRequest && all.some(({ kind }) => kind === "legacy"),
      disconnected: !this.windowHadRequest && this.frontends.size === 0,
    };
  }

  join(): Frontend {
    const frontend: Frontend = {
      kind: "joining",
      isBundled: false,
      frozen: false,
      suppressed: false,
      asksWhileLocked: false,
      keystrokeSinceLock: false,
    };
    this.frontends.add(frontend);
    this.setDeadline(frontend, HELLO_MS, () => (frontend.kind = "legacy"));
    this.update();
    return frontend;
  }

  announce(
    frontend: Frontend,
    kind: Exclude<Frontend["kind"], "joining">,
    isBundled = false,
    asksWhileLocked = false,
  ): void {
    frontend.kind = kind;
    frontend.isBundled = isBundled;
    frontend.asksWhileLocked = asksWhileLocked && kind === "terminal";
    frontend.keystrokeSinceLock = false;
    frontend.frozen = false;
    this.forgetReports(frontend);
    this.update();
  }

  /** `message` is undefined where it is about a request that has ended. That shows only that the frontend is alive. */
  report(frontend: Frontend, message: PresenceReport | undefined): void {
    if (!reportsPresence(frontend)) throw new Error("presence was not announced in hello");
    const report = message && {
      seen: frontend.kind === "terminal" ? terminalIsSeen(message) : message.seen,
      displaced: message.displaced,
      typing: message.typing,
    };
    const isNews = frontend.frozen || JSON.stringify(report) !== JSON.stringify(frontend.report);
    frontend.report = report;
    frontend.frozen = false;
    if (!report?.seen) frontend.challenge = undefined;
    this.expectReport(frontend);
    if (isNews) this.update();
  }

  keyPressed(frontend: Frontend): void {
    if (!frontend.asksWhileLocked) throw new Error("while_locked was not announced in hello");
    frontend.keystrokeSinceLock = true;
    this.update();
  }

  leave(frontend: Frontend): void {
    clearTimeout(frontend.deadline);
    this.frontends.delete(frontend);
    this.update();
  }

  setLockedHint(locked: boolean): void {
    if (locked === this.lockedHint) return;
    this.lockedHint = locked;
    for (const frontend of this.frontends) {
      if (locked) {
        frontend.keystrokeSinceLock = false;
      } else if (reportsPresence(frontend)) {
        // Behind the lock it may have been told of no request, so its silence does not mean that it has frozen.
        frontend.frozen = false;
        this.expectReport(frontend);
      }
    }
    this.update();
  }

  noteDistraction(): void {
    this.lastDistractionAt = now();
  }

  /** Another request is on screen now, or none is. What was seen of the last one says nothing about it. */
  nextRequest(isCurrent: boolean): void {
    this.choice = isCurrent ? new WindowChoice() : undefined;
    for (const frontend of this.frontends) {
      frontend.suppressed = false;
      if (reportsPresence(frontend)) this.forgetReports(frontend);
    }
    this.chart.send({ type: "NEXT_REQUEST" });
    this.lastObservation = undefined;
    this.updateChart();
  }

  /** Has each witness report on the screen afresh. Earlier proofs no longer count. */
  challenge(): void {
    const { witnesses } = this;
    this.lastChallenge++;
    this.presentAtChallenge = new WeakSet(this.frontends);
    for (const frontend of this.frontends) {
      frontend.challenge = witnesses.includes(frontend) ? this.lastChallenge : undefined;
      frontend.proof = undefined;
    }
    this.changed();
  }

  prove(frontend: Frontend, id: number, proof: PresenceProof): void {
    if (frontend.challenge !== id) return;
    frontend.challenge = undefined;
    frontend.proof = proof;
    this.changed();
  }

  private get windowHadRequest(): boolean {
    return this.choice?.windowHadRequest ?? false;
  }

  private get witnesses(): Frontend[] {
    return [...this.frontends].filter((frontend) => isWitness(frontend, this.windowHadRequest));
  }

  private forgetReports(frontend: Frontend): void {
    frontend.report = undefined;
    frontend.challenge = undefined;
    frontend.proof = undefined;
    this.expectReport(frontend);
  }

  private expectReport(frontend: Frontend): void {
    clearTimeout(frontend.deadline);
    if (!this.choice || !reportsPresence(frontend)) return;
    this.setDeadline(frontend, FROZEN_MS, () => {
      frontend.frozen = true;
      frontend.report = undefined;
    });
  }

  private setDeadline(frontend: Frontend, ms: number, missed: () => void): void {
    frontend.deadline = setTimeout(() => {
      frontend.deadline = setTimeout(() => {
        missed();
        this.update();
      }, READ_SOCKET_MS);
    }, ms);
  }

  private updateChart(): void {
    const showing = this.choice?.choose([...this.frontends], this.visibility === "seen") ?? [];
    const observation = observe(showing, this.lockedHint, this.windowHadRequest);
    if (observation !== this.lastObservation) this.chart.send({ type: observation });
    this.lastObservation = observation;
    if (this.mayBeLocked) return;
    // Each lock needs a keystroke of its own.
    for (const frontend of this.frontends) frontend.keystrokeSinceLock = false;
  }

  private update(): void {
    this.updateChart();
    this.changed();
  }
}
