// May the window hold the keyboard? This is patient, since letting go leaks keys. It takes both frames and the
// focus: sway gives the keyboard to a window behind its lock screen, and Hyprland may draw one there.
import { CHART, type Cause, type Phase } from "./chart.ts";
import { LONG_AGO, type Clock } from "./clock.ts";
import type { Frames } from "./frames.ts";
import { FocusReclaim } from "./focus-reclaim.ts";
import type { Hint, KeyKind, Place } from "./types.ts";

/** Without frames, once the focus has moved: that is a lock screen. */
const LOCKED_MS = 750;
/** Without frames, once the focus has come. That may be a lock screen too, or only a busy machine. */
const HANDED_BACK_MS = 2000;
/** Without frames, though a key should have woken the screen. sway may have handed the keyboard back behind its lock. */
const UNWOKEN_MS = 3000;
/** Without frames, after which PAM is paused. The keyboard is kept. */
const DARK_MS = 6000;
/** Without frames in a new window, whose monitor may be off. */
const ELSEWHERE_MS = 3000;
const REFUSED_MS = 1000;
/** sway gives the keyboard to the newest window that wants it, so an old one that is cut into opens afresh. */
const OUTRANKED_MS = 150;
const SHUT_MS = 50;
/** Keys this close together are one password. */
export const PAUSE_MS = 1500;

export interface KeyboardGrabListener {
  /** `claimed` is false where the keyboard came by itself, long after the first claim: it was plugged in. */
  gained(claimed: boolean): void;
  /** `deliberate`: the user sent the keyboard elsewhere, or the monitor went. */
  left(deliberate: boolean): void;
  /** What was typed may have been meant for a lock screen. */
  undrawn(): void;
}

export class KeyboardGrab {
  phase: Phase = "closed";
  /** Whether PAM may run. */
  seen = false;
  /** Unseen for another reason than that the window is still coming up. */
  covered = false;
  /** Another window has had the keyboard, and has not given it back yet. */
  displaced = false;
  place: Place = "focused";
  /** Whether a tap stands in for the keyboard, on a seat that has none. */
  tapped = false;
  private active = false;
  private released = false;
  private floating = false;
  private screens = 1;
  private since = 0;
  private everFocused = false;
  /** Once the focus has moved, and until a run of frames comes: the silence that tells a lock screen. */
  private suspectMs: number | undefined;
  /** And then the frames stopped. The keyboard is kept only so that the locker does not get half a password. */
  private behindLock = false;
  /** When a key first found the screen dark. */
  private stirredAt: number | undefined;
  /** Whether a key has come that no run of frames has followed. */
  private unprovenKey = false;
  private typingUntil = LONG_AGO;
  private shortcutUntil = LONG_AGO;
  /** Windows in a row that were never drawn. */
  private undrawnWindows = 0;
  private reclaim: FocusReclaim;

  constructor(
    private readonly clock: Clock,
    private readonly frames: Frames,
    private readonly listener: KeyboardGrabListener,
  ) {
    this.reclaim = new FocusReclaim(clock);
  }

  get focused(): boolean {
    return this.up && (this.active || this.tapped);
  }

  get up(): boolean {
    return this.phase !== "closed" && this.phase !== "reopening";
  }

  get wantsKeyboard(): boolean {
    return this.up && this.phase !== "hidden" && this.phase !== "regaining" && !this.released;
  }

  watch(wanted: boolean): void {
    if (wanted === (this.phase !== "closed")) return;
    this.seen = this.covered = this.displaced = this.everFocused = this.tapped = false;
    this.undrawnWindows = 0;
    this.place = "focused";
    this.reclaim = new FocusReclaim(this.clock);
    if (wanted) this.move("OPEN");
    else this.phase = "closed";
  }

  arrange(released: boolean, floating: boolean, screens: number): void {
    const resumed = this.released && !released;
    const remade = floating !== this.floating;
    this.released = released;
    this.floating = floating;
    this.screens = screens;
    if (released) this.tapped = false;
    if (this.up) this.frames.ask();
    if (resumed && !this.move("RESUME")) this.reclaim.hear({ of: "click" });
    if (remade && this.up) this.reopen("focused");
  }

  focus(active: boolean): void {
    const was = this.focused;
    this.active = active;
    if (was === this.focused) return;
    if (this.floating && active) this.listener.gained(true);
    if (was && this.move("BLUR")) {
      if (!this.released && !this.floating) this.reclaim.lost();
      this.listener.left(this.released || this.floating || this.clock.now < this.shortcutUntil);
    }
  }

  tap(): void {
    this.tapped ||= !this.released && (this.phase === "claiming" || this.phase === "displaced");
  }

  hear(hint: Hint): void {
    this.reclaim.hear(hint);
    if (hint.of === "lock" && !this.focused) this.listener.undrawn();
  }

  /** A key proves nothing: it may be meant for a lock screen. */
  key(kind: KeyKind): void {
    const { now } = this.clock;
    if (kind === "enter" || this.frames.late) this.stirredAt ??= now;
    this.unprovenKey ||= kind === "character";
    this.typingUntil = kind === "enter" ? LONG_AGO : now + PAUSE_MS;
    this.shortcutUntil = kind === "shortcut" ? now + PAUSE_MS : LONG_AGO;
    this.reclaim.key(kind === "character");
    if (kind === "character") this.frames.prove();
  }

  /** The compositor has closed the window, or its monitor has gone. The text outlasts that. */
  monitorGone(): void {
    if (!this.up) return;
    this.listener.left(true);
    this.reopen("focused");
  }

  /** A run of frames has come. */
  proven(): void {
    if (this.behindLock) this.listener.undrawn();
    this.endDoubt();
    this.undrawnWindows = 0;
    if (this.phase === "holding") this.show(true);
    if (!(this.released || this.floating) || !this.move("LEND")) this.move("DRAWN");
  }

  /** Makes the moves that are due. */
  settle(): void {
    for (let from; from !== this.phase;) {
      from = this.phase;
      this.moveIfDue();
    }
  }

  private moveIfDue(): void {
    if (this.phase === "reopening" && this.hasLasted(SHUT_MS)) this.move("SHUT");
    if (!this.up) return;
    this.frames.keepWatch();
    if (this.focused) this.move("FOCUS");
    if (this.phase === "hidden") this.awaitFirstRun();
    else if (this.mustLetGo()) this.letGo();
    else if (this.phase === "holding" && this.frames.silentFor(DARK_MS)) this.show(false);
    else if (this.phase === "claiming") this.awaitKeyboard();
    else if (this.phase === "blurred" || this.phase === "displaced") this.reclaimIfDue();
  }

  private awaitFirstRun(): void {
    if (this.frames.stopped) {
      this.show(false);
      this.listener.undrawn();
    }
    if (this.floating || this.screens < 2 || !this.frames.silentFor(ELSEWHERE_MS)) return;
    // The compositor's choice twice, as the user may have moved on. Then each monitor once: its choice may be off.
    const turn = this.undrawnWindows++ - 1;
    this.place = turn >= 0 && turn < this.screens ? turn : "focused";
    this.move("UNDRAWN");
  }

  /** A lock takes the focus, and a dark screen does not. */
  private mustLetGo(): boolean {
    const { frames, stirredAt } = this;
    if (!this.focused) return frames.silentFor(LOCKED_MS);
    this.behindLock ||= this.suspectMs !== undefined && frames.silentFor(this.suspectMs);
    if (this.clock.before(this.typingUntil)) return false;
    if (this.behindLock) return true;
    if (stirredAt !== undefined) return frames.silentFor(UNWOKEN_MS, stirredAt);
    return this.unprovenKey && frames.silentFor(DARK_MS);
  }

  private letGo(): void {
    this.place = "focused";
    this.move("UNDRAWN");
    this.show(false);
    this.listener.undrawn();
  }

  private awaitKeyboard(): void {
    if (this.reclaim.cutIn && this.hasLasted(OUTRANKED_MS)) {
      this.reclaim.cutIn = false;
      this.place = "same";
      this.move("OUTRANKED");
    } else if (this.hasLasted(REFUSED_MS)) this.move("REFUSED");
  }

  private reclaimIfDue(): void {
    if (!this.released && !this.floating && this.reclaim.takeClaim()) this.move("RECLAIM");
  }

  private reopen(place: Place): void {
    this.place = place;
    this.enter("reopening");
  }

  private hasLasted(ms: number): boolean {
    return !this.clock.before(this.since + ms);
  }

  private endDoubt(): void {
    this.behindLock = this.unprovenKey = false;
    this.stirredAt = this.suspectMs = undefined;
  }

  private show(seen: boolean): void {
    this.seen = seen;
    this.covered = !seen;
  }

  private move(cause: Cause): boolean {
    const next = CHART[this.phase][cause];
    if (next) this.enter(next);
    return next !== undefined;
  }

  private enter(phase: Phase): void {
    const from = this.phase;
    this.phase = phase;
    this.since = this.clock.now;
    if (phase === "hidden") {
      this.endDoubt();
      this.frames.startOver();
    }
    if (phase === "blurred") this.suspectMs = LOCKED_MS;
    if (phase === "holding") this.suspectMs ??= HANDED_BACK_MS;
    this.displaced =
      phase === "displaced" || (this.displaced && (phase === "regaining" || phase === "claiming"));
    if (phase === "blurred" || phase === "regaining" || phase === "holding") this.frames.prove();
    // The claim reaches the compositor with a frame.
    if (phase === "claiming") this.frames.ask();
    if (phase === "displaced") this.show(false);
    if (phase === "reopening") {
      this.tapped = false;
      if (this.seen) this.show(false);
    }
    if (phase === "holding") {
      if (!this.floating) this.listener.gained(from !== "displaced" || this.everFocused);
      this.everFocused = true;
      this.reclaim.gained();
      this.show(true);
    }
  }
}
