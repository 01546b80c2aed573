// Who is connected, and whether any of them has the request before the user's eyes.
import type { Proof } from "./types.ts";

/** A frontend announces itself as it connects. One that has not by now is taken to announce nothing. */
const ANNOUNCE_MS = 250;
/** Under an open request, a frontend that reports does so every second. */
const FROZEN_MS = 2500;

export interface Frontend {
  /** A `silent` one can't say whether it is seen. */
  kind: "joining" | "silent" | "reporting";
  /** Whether it is the bundled dialog. */
  standIn: boolean;
  seen: boolean;
  frozen: boolean;
  /** It froze and the bundled dialog took over, so it leaves this request alone. */
  aside: boolean;
  /** The proof that it has been asked for and has not yet given. */
  owes?: number;
  proof?: Proof;
  timer?: NodeJS.Timeout;
}

export class Audience {
  readonly frontends = new Set<Frontend>();
  /** logind's hint. Few lockers set it. */
  locked = false;
  /** Something, such as a lock screen, has hidden this request since the queue last cleared this. */
  covered = false;
  /** The last word of the reporting frontends was that none is seen. It outlasts them, and overrules silent ones. */
  private dark = false;
  private watching = false;
  private demands = 0;

  constructor(private readonly changed: () => void) {}

  /** Whether PAM may start and answers count. */
  get seen(): boolean {
    return !this.hidden && (this.reporters.length > 0 || this.has("silent"));
  }

  /** Whether PAM must stop. While neither holds, a silent frontend may be on its way back. */
  get hidden(): boolean {
    return this.locked || this.dark;
  }

  /** Those that can show a request now, or will as soon as the screen allows. */
  get able(): Frontend[] {
    return [...this.frontends].filter(
      ({ kind, frozen, aside }) => !frozen && !aside && !(kind === "silent" && this.dark),
    );
  }

  join(): Frontend {
    const frontend: Frontend = { kind: "joining", standIn: false, seen: false, frozen: false, aside: false };
    this.frontends.add(frontend);
    this.unlessHeard(frontend, ANNOUNCE_MS, () => (frontend.kind = "silent"));
    this.review();
    return frontend;
  }

  announce(frontend: Frontend, kind: "silent" | "reporting", standIn = false): void {
    Object.assign(frontend, { kind, standIn, seen: false, frozen: false, owes: undefined });
    this.expectReport(frontend);
    this.review();
  }

  /** `said` is undefined while its window is still coming up. */
  report(frontend: Frontend, said: boolean | undefined): void {
    if (frontend.kind !== "reporting") throw new Error("presence was not announced in hello");
    const seen = said === true;
    if (said === false && !this.reporters.some((other) => other !== frontend && other.seen))
      this.covered = true;
    const news = frontend.frozen || frontend.seen !== seen;
    Object.assign(frontend, { seen, frozen: false }, seen ? {} : { owes: undefined });
    this.expectReport(frontend);
    if (news) this.review();
  }

  leave(frontend: Frontend): void {
    clearTimeout(frontend.timer);
    // For a moment it counts as hidden, so that PAM does not run on unwatched.
    if (frontend.kind === "reporting" && frontend.seen && !this.has("silent")) {
      frontend.seen = false;
      this.review();
      this.dark = false;
    }
    this.frontends.delete(frontend);
    this.review();
  }

  /** A new request is on screen, or none is. What was seen of the last one says nothing about it. */
  watch(watching: boolean): void {
    this.watching = watching;
    this.covered = false;
    this.dark = watching && [...this.frontends].some(({ kind }) => kind === "reporting");
    for (const frontend of this.frontends) {
      Object.assign(frontend, { seen: false, aside: false, owes: undefined });
      if (frontend.kind === "reporting") this.expectReport(frontend);
    }
  }

  /** Each frontend that is seen now owes a proof. */
  demandProof(): void {
    this.demands++;
    for (const frontend of this.reporters)
      Object.assign(frontend, { owes: frontend.seen ? this.demands : undefined, proof: "doubted" });
  }

  prove(frontend: Frontend, id: number, proof: Proof): void {
    if (frontend.owes !== id) return;
    Object.assign(frontend, { owes: undefined, proof });
    this.changed();
  }

  /** What the last demand came to, or undefined while a proof is owed. */
  get proof(): Proof | undefined {
    const { reporters } = this;
    // Silent ones are taken at their connection, for want of more.
    if (reporters.length === 0) return this.has("silent") ? "drawn" : "unknown";
    const seen = reporters.filter((frontend) => frontend.seen);
    if (seen.some(({ proof }) => proof === "drawn")) return "drawn";
    if (seen.some(({ owes }) => owes !== undefined)) return undefined;
    return seen.some(({ proof }) => proof === "unknown") ? "unknown" : "doubted";
  }

  private get reporters(): Frontend[] {
    return [...this.frontends].filter(({ kind }) => kind === "reporting");
  }

  private has(kind: Frontend["kind"]): boolean {
    return [...this.frontends].some((frontend) => frontend.kind === kind);
  }

  private expectReport(frontend: Frontend): void {
    clearTimeout(frontend.timer);
    if (this.watching && frontend.kind === "reporting")
      this.unlessHeard(frontend, FROZEN_MS, () => Object.assign(frontend, { frozen: true, seen: false }));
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

  private review(): void {
    const { reporters } = this;
    const stoodIn = this.watching && reporters.some(({ standIn, frozen }) => standIn && !frozen);
    for (const frontend of reporters) frontend.aside = stoodIn && (frontend.aside || frontend.frozen);
    if (reporters.length > 0)
      this.dark = this.watching && !reporters.some(({ seen, aside }) => seen && !aside);
    this.changed();
  }
}
