// Who is connected, and whether any of them has the request before the user's eyes.
import type { FrontendState, Proof, Report } from "./types.ts";

/** A frontend announces itself as it connects. One that has not by now is taken to announce nothing. */
const ANNOUNCE_MS = 250;
/** Under an open request, a frontend that reports does so every second. */
const FROZEN_MS = 2500;

export interface Frontend extends FrontendState {
  /** Another has this request, and two windows would split the password between them. */
  suppressed: boolean;
  /** The proof that it has been asked for and has not yet given, and whether it gave it. */
  owes?: number;
  proved?: boolean;
  timer?: NodeJS.Timeout;
  /** Only on a terminal that offers to ask while the desktop is locked: whether it has had a key since the lock. */
  keyed?: boolean;
}

const reports = ({ kind }: Frontend): boolean => kind === "window" || kind === "terminal";
const isSeen = ({ report, suppressed }: Frontend): boolean => report?.seen === true && !suppressed;

export class FrontendRegistry {
  readonly frontends = new Set<Frontend>();
  /** logind's hint. Few lockers set it. */
  locked = false;
  /** Something, such as a lock screen, has hidden this request since the queue last cleared this. */
  covered = false;
  /** By the last word of those that report, nobody sees it. That outlasts them, and overrules silent ones. */
  private dark = false;
  /** The window that was first to be seen with this request. */
  private holder: Frontend | undefined;
  private hadWindow = false;
  private watching = false;
  private demands = 0;

  constructor(private readonly changed: () => void) {}

  /** Whether PAM may start. */
  get seen(): boolean {
    return !this.hidden && this.all("legacy", "window", "terminal").length > 0;
  }

  /** Whether PAM must stop. While neither holds, a silent frontend may be on its way back. */
  get hidden(): boolean {
    return this.locked || this.dark;
  }

  /** The window is drawn, and a launcher or the like has the keyboard. */
  get displaced(): boolean {
    return !this.locked && this.all("window").some(({ report }) => report?.displaced);
  }

  /** logind says so, or a window is out of sight. */
  get behindLock(): boolean {
    return this.locked || (this.dark && this.hadWindow);
  }

  /** Whether this is a terminal that may be asked for the password, though the request is hidden. */
  admits(frontend: Frontend | undefined): boolean {
    return this.behindLock && frontend?.keyed === true && !frontend.frozen && frontend.report?.seen !== false;
  }

  get admitted(): boolean {
    return [...this.frontends].some((frontend) => this.admits(frontend));
  }

  /** Those that can show a request now, or will as soon as the screen allows. */
  get able(): Frontend[] {
    return [...this.frontends].filter(
      ({ kind, frozen, suppressed }) => !frozen && !suppressed && !(kind === "legacy" && this.dark),
    );
  }

  /** What the last demand came to, or undefined while that is open. */
  get proof(): Proof | undefined {
    const seen = this.witnesses;
    if (seen.some(({ proved }) => proved)) return "drawn";
    // Silent ones are taken at their connection, but only where there has been nothing better.
    if (this.all("legacy").length > 0 && !this.hadWindow) return "drawn";
    if (seen.some(({ owes }) => owes !== undefined) || this.all("joining").length > 0) return undefined;
    return this.all("window", "terminal").length > 0 || this.hadWindow ? "doubted" : "unknown";
  }

  join(): Frontend {
    const frontend: Frontend = { kind: "joining", isBundled: false, frozen: false, suppressed: false };
    this.frontends.add(frontend);
    this.unlessHeard(frontend, ANNOUNCE_MS, () => (frontend.kind = "legacy"));
    this.review();
    return frontend;
  }

  announce(frontend: Frontend, kind: Exclude<Frontend["kind"], "joining">, isBundled = false): void {
    Object.assign(frontend, { kind, isBundled, report: undefined, frozen: false, owes: undefined });
    this.expectReport(frontend);
    this.review();
  }

  report(frontend: Frontend, report: Report | undefined): void {
    if (!reports(frontend)) throw new Error("presence was not announced in hello");
    const news = frontend.frozen || JSON.stringify(report) !== JSON.stringify(frontend.report);
    Object.assign(frontend, { report, frozen: false }, report?.seen ? {} : { owes: undefined });
    this.expectReport(frontend);
    if (report?.seen === false && this.witnesses.length === 0) this.covered = true;
    // A silent one that takes the keyboard would keep it behind a lock screen.
    if (report?.displaced) for (const silent of this.all("legacy")) silent.suppressed = true;
    if (news) this.review();
  }

  keyPressed(frontend: Frontend): void {
    if (frontend.keyed === undefined) throw new Error("while_locked was not announced in hello");
    frontend.keyed = true;
    this.review();
  }

  setLocked(locked: boolean): void {
    this.locked = locked;
    for (const frontend of this.frontends) {
      if (locked) frontend.keyed &&= false;
      // It may have been told of no request meanwhile, so its silence says nothing.
      else if (reports(frontend)) this.expectReport(Object.assign(frontend, { frozen: false }));
    }
    this.review();
  }

  leave(frontend: Frontend): void {
    clearTimeout(frontend.timer);
    // For a moment it counts as hidden, so that PAM does not run on unwatched.
    if (reports(frontend) && !this.dark) {
      frontend.report = undefined;
      this.review();
      this.dark = false;
    }
    this.frontends.delete(frontend);
    this.review();
  }

  /** A new request is on screen, or none is. What was seen of the last one says nothing about it. */
  watch(watching: boolean): void {
    this.watching = watching;
    this.dark = this.covered = this.hadWindow = false;
    for (const frontend of this.frontends) {
      Object.assign(frontend, { report: undefined, suppressed: false, owes: undefined });
      if (reports(frontend)) this.expectReport(frontend);
    }
    this.holder = undefined;
    this.forgetKeys();
    this.settle();
  }

  /** Each frontend that is seen now owes a proof. */
  demandProof(): void {
    this.demands++;
    for (const frontend of this.frontends)
      Object.assign(frontend, { owes: isSeen(frontend) ? this.demands : undefined, proved: false });
  }

  prove(frontend: Frontend, id: number, drawn: boolean): void {
    if (frontend.owes !== id) return;
    Object.assign(frontend, { owes: undefined, proved: drawn });
    this.changed();
  }

  /** Those that are seen. A terminal that asks behind a lock may be far away, so beside a window it is none. */
  private get witnesses(): Frontend[] {
    return [...this.frontends].filter((one) => isSeen(one) && (one.keyed === undefined || !this.hadWindow));
  }

  private all(...kinds: Frontend["kind"][]): Frontend[] {
    return [...this.frontends].filter(({ kind }) => kinds.includes(kind));
  }

  private expectReport(frontend: Frontend): void {
    clearTimeout(frontend.timer);
    if (this.watching && reports(frontend))
      this.unlessHeard(frontend, FROZEN_MS, () =>
        Object.assign(frontend, { frozen: true, report: undefined }),
      );
  }

  private unlessHeard(frontend: Frontend, ms: number, conclude: () => void): void {
    // In two steps: if it is this process that stalled, the socket gets its turn between them.
    frontend.timer = setTimeout(() => {
      frontend.timer = setTimeout(() => {
        conclude();
        this.review();
      }, 10);
    }, ms);
  }

  private chooseHolder(windows: Frontend[]): void {
    if (this.holder?.frozen || !windows.some((window) => window === this.holder)) this.holder = undefined;
    const holder = (this.holder ??= windows.find(isSeen));
    // The bundled dialog gives way to a shell that starts, but not under the user's fingers, nor to one that thaws.
    const yields = holder?.isBundled && !holder.report?.typing;
    for (const window of windows)
      window.suppressed =
        holder !== undefined && window !== holder && (window.suppressed || window.frozen || !yields);
    if (!holder) for (const silent of this.all("legacy")) silent.suppressed = false;
  }

  /**
   * A bundled dialog that was kept loaded waits for a frontend that has only just come. Beside a terminal, it comes
   * only if that is not seen, and breaks nothing off while it comes.
   */
  private countsBeside(terminals: Frontend[], window: Frontend): boolean {
    if (!window.isBundled || this.hadWindow) return true;
    window.suppressed ||= this.all("joining", "legacy").length > 0;
    if (terminals.length === 0) return !window.suppressed;
    window.suppressed ||= terminals.some(({ report, frozen }) => (report ? report.seen : !frozen));
    return !window.suppressed && (this.dark || window.report?.seen !== undefined);
  }

  private settle(): void {
    if (!this.watching) return;
    const terminals = this.all("terminal");
    this.chooseHolder(this.all("window"));
    const windows = this.all("window").filter((window) => this.countsBeside(terminals, window));
    this.hadWindow ||= windows.length > 0;
    if (this.witnesses.length > 0) this.dark = false;
    else if (windows.length > 0) this.dark = true;
    // A terminal loses its focus to a silent dialog, and one that can't tell is better than none.
    else if (terminals.length > 0 && !(this.hadWindow && this.dark))
      this.dark =
        this.all("legacy").length === 0 && terminals.every(({ report }) => !report || report.seen === false);
  }

  private forgetKeys(): void {
    if (!this.behindLock) for (const frontend of this.frontends) frontend.keyed &&= false;
  }

  private review(): void {
    this.settle();
    this.forgetKeys();
    this.changed();
  }
}
