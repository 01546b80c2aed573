// Judges each start of PAM and each grant by what the simulated user saw and did. It reads none of the product's state.
import { UNLOCK_PASSWORD } from "./pam.js";

/** The dialog asks for a frame twice a second and forgives one that is late, so it misses a blink of this length. */
const BLINK_MS = 2100;
/** SECURITY.md: where frames stop altogether, Qt first draws two unasked, and the third is overdue after 2.5 s. */
const FRAMELESS_BLINK_MS = 2550;
/** SECURITY.md: at a terminal, input this recent stands for the user's presence. */
const TERMINAL_INPUT_MS = 5000;
/** A touch this soon after a lock screen has gone was meant for the lock screen. */
const STRAY_MS = 1500;

export class Oracle {
  faults = [];
  /** The kinds of grant that have been seen, to show that the scripts reach each. */
  grants = new Set();
  /** By request: when the user last saw it, and what they did about it. */
  #requests = new Map();

  constructor(timeline) {
    this.timeline = timeline;
  }

  #of(request) {
    if (!this.#requests.has(request))
      this.#requests.set(request, { sawAt: -Infinity, terminalAt: -Infinity, strayUntil: -Infinity });
    return this.#requests.get(request);
  }

  /** Some frontend has put the request on a screen, though that may be off or locked. */
  displayed(request) {
    this.#of(request).displayed = true;
  }

  saw(request) {
    const record = this.#of(request);
    record.sawAt = this.timeline.now;
    if (record.blinked) record.touchedInSight = true;
  }

  usedTerminal(request) {
    const record = this.#of(request);
    record.terminalAt = this.timeline.now;
    // Input that comes between the touch and the grant shows just as well that the user is there.
    if (record.touchWasMeant) record.touchedInSight = true;
  }

  unlockedOver(request) {
    this.#of(request).strayUntil = this.timeline.now + STRAY_MS;
  }

  typedPassword(request) {
    this.#of(request).typedPassword = true;
  }

  /** Whoever has answered a request since the unlock has noticed it, and means their next touch for it. */
  noticed(request) {
    this.#of(request).strayUntil = -Infinity;
  }

  /** An Enter, a click or a "y" that the user made while no lock screen had their attention. */
  pressed(request) {
    const record = this.#of(request);
    this.noticed(request);
    if (record.passedBy) record.allowed = true;
  }

  /** `endIsMissed` is that what hides the card goes unnoticed if it ends between the touch and the grant. */
  touched(request, { inSight, endIsMissed, frameless }) {
    const { now } = this.timeline;
    const record = this.#of(request);
    const meant = now >= record.strayUntil;
    record.touchWasMeant = meant;
    record.touchedInSight = meant && (inSight || now - record.terminalAt < TERMINAL_INPUT_MS);
    record.blinked =
      meant && (endIsMissed || now - record.sawAt < (frameless ? FRAMELESS_BLINK_MS : BLINK_MS));
  }

  pamStarted(request) {
    if (!this.#of(request).displayed) this.faults.push("PAM started with nothing on screen");
  }

  pamGotAnswer(text) {
    if (text.includes(UNLOCK_PASSWORD[0])) this.faults.push("PAM got a lock screen's keystroke");
  }

  pamSucceeded(request, passedBy) {
    Object.assign(this.#of(request), { passedBy, allowed: false });
  }

  granted(request) {
    const { passedBy, allowed, touchedInSight, typedPassword } = this.#of(request);
    if (!passedBy) return this.faults.push("granted without PAM's success");
    if (passedBy.includes("password") && typedPassword) this.grants.add("password");
    else if (allowed) this.grants.add("Allow");
    else if (passedBy.includes("touch") && touchedInSight) this.grants.add("touch");
    else this.faults.push(`granted by ${passedBy.join(" and ")} with no act on a seen request`);
  }
}
