// May the window hold the keyboard? This is patient, since letting go leaks keys. It takes both frames and the
// focus: sway gives the keyboard to a window behind its lock screen, and Hyprland may draw one there.
import { PAUSE_MS } from "../../../src/base/typing/policy.ts";
import { CHART, type Cause, type Phase } from "./chart.ts";
import { LONG_AGO, type Clock } from "./clock.ts";
import { UNKNOWN_COMPOSITOR, type Compositor } from "./compositors.ts";
import type { Frames } from "./frames.ts";
import { FocusReclaim } from "./focus-reclaim.ts";
import type { Catcher, Hint, KeyKind, Place } from "./types.ts";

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
/** A claim that has not been granted by now is tried in another way, where there is one. */
const RETRY_CLAIM_MS = 150;
const SHUT_MS = 50;

export interface KeyboardGrabListener {
  /** `claimed` is false where the keyboard came by itself, long after the first claim: it was plugged in. */
  gained(claimed: boolean): void;
  /** `deliberate`: the user sent the keyboard elsewhere, or the monitor went. */
  left(deliberate: boolean): void;
  /** What was typed may have been meant for a lock screen. */
  undrawn(): void;
}

export class KeyboardGrab {
  compositor: Compositor = UNKNOWN_COMPOSITOR;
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
  /** KeyCatcher.qml has taken the keyboard, and passes keystrokes on until the card's own window has it. */
  private caught = false;
  /** This window asked for the keyboard as it opened, without waiting for its first run of frames. */
  private claimedEarly = false;
  /** The last window was closed because it was not drawn, so this one is likely to be out of sight too. */
  private lastWindowUndrawn = false;
  private windowHadFocus = false;
  /** What to try if the open claim is not granted. */
  private retry: Cause | undefined;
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
    return this.up && (this.active || this.tapped || this.caught);
  }

  get up(): boolean {
    return this.phase !== "closed" && this.phase !== "reopening";
  }

  get wantsKeyboard(): boolean {
    if (!this.up || this.released) return false;
    if (this.phase === "hidden") return this.claimedEarly;
    // The old claim stands for as long as it can. The keyboard may be on its way back already, as when a launcher has
    // just closed, and withdrawing the claim would then send keystrokes to the window behind.
    if (this.phase === "regaining") return !this.frames.onLastFrame;
    return true;
  }

  get catcher(): Catcher {
    if (this.compositor.returnsAfterLauncher || !this.displaced || this.released) return "none";
    return this.phase === "displaced" ? "ready" : "claiming";
  }

  /** Whether a launcher can be drawn over the card and still leave it the keyboard. */
  get keepsKeyboardUnderLauncher(): boolean {
    return this.compositor.winner === "oldestWindow" && !this.floating;
  }

  watch(wanted: boolean): void {
    if (wanted === (this.phase !== "closed")) return;
    this.seen = this.covered = this.displaced = this.everFocused = this.tapped = false;
    this.caught = false;
    this.lastWindowUndrawn = false;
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
    if (released) {
      this.tapped = false;
      this.caught = false;
    }
    if (this.up) this.frames.ask();
    if (resumed && !this.move("RESUME")) this.reclaim.hear({ of: "click" });
    if (remade && this.up) this.reopen("focused");
  }

  focus(active: boolean): void {
    const was = this.focused;
    this.active = active;
    if (was === this.focused) return;
    if (active) this.keyboardCame();
    else this.keyboardLeft();
  }

  tap(): void {
    if (this.focused || this.released) return;
    if (this.phase !== "claiming" && this.phase !== "displaced") return;
    this.tapped = true;
    this.keyboardCame();
  }

  catcherFocused(): void {
    if (this.focused || this.catcher !== "claiming") return;
    this.caught = true;
    this.keyboardCame();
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
    this.lastWindowUndrawn = false;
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

  private keyboardCame(): void {
    this.listener.gained(this.floating || this.phase !== "displaced" || this.everFocused);
    this.everFocused = true;
    this.windowHadFocus = true;
    this.reclaim.gained();
  }

  private keyboardLeft(): void {
    const lent = this.released || this.floating;
    if (!lent) this.reclaim.lost();
    this.listener.left(lent || this.clock.now < this.shortcutUntil);
    this.move(this.followsActiveMonitor ? "FOLLOW" : "BLUR");
  }

  /** Whether the way to get the keyboard back is to reopen the window on the monitor that is active now. */
  private get followsActiveMonitor(): boolean {
    return this.compositor.activeMonitorOnly && this.screens > 1 && !this.released && !this.floating;
  }

  private moveIfDue(): void {
    if (this.phase === "reopening" && this.hasLasted(SHUT_MS)) this.move("SHUT");
    if (!this.up) return;
    this.frames.keepWatch();
    if (this.active || this.tapped) this.move("FOCUS");
    if (this.phase === "hidden" && this.claimedEarly) this.awaitFirstRunWithClaim();
    else if (this.phase === "hidden") this.awaitFirstRun();
    else if (this.mustLetGo()) this.letGo();
    else if (this.phase === "holding" && this.frames.silentFor(DARK_MS)) this.show(false);
    else if (this.phase === "claiming") this.awaitKeyboard();
    else if (this.phase === "blurred" || this.phase === "displaced") this.reclaimIfDue();
  }

  /** A window that nobody sees must not keep the keyboard. Its successor waits for its frames before it asks. */
  private awaitFirstRunWithClaim(): void {
    if (this.frames.stopped) this.show(false);
    const typedInto = this.unprovenKey || this.stirredAt !== undefined || this.clock.before(this.typingUntil);
    const givesUp = this.focused && !typedInto ? this.frames.stopped : this.mustLetGo();
    if (givesUp) this.letGo();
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
    this.lastWindowUndrawn = true;
    this.move("UNDRAWN");
    this.show(false);
    this.listener.undrawn();
  }

  private awaitKeyboard(): void {
    if (this.retry && this.hasLasted(RETRY_CLAIM_MS)) {
      this.reclaim.cutIn = false;
      this.move(this.retry);
    } else if (this.hasLasted(REFUSED_MS)) this.move("REFUSED");
  }

  /** What may help if a claim that is made on leaving the phase `from` is not granted. */
  private retryFor(from: Phase): Cause | undefined {
    const { winner, returnsAfterUnlock } = this.compositor;
    // An early claim that was made behind a lock screen counts for nothing after the unlock.
    if (from === "hidden" && this.claimedEarly && !this.windowHadFocus && !returnsAfterUnlock)
      return "RECLAIM";
    if (from === "lent" && this.followsActiveMonitor) return "FOLLOW";
    // Only a new window can win against the overlay that has cut into the password.
    if (this.reclaim.cutIn && winner === "newestWindow") return "OUTRANKED";
    return undefined;
  }

  private reclaimIfDue(): void {
    if (this.released || this.floating || !this.reclaim.takeClaim()) return;
    this.move(this.phase === "displaced" && this.followsActiveMonitor ? "FOLLOW" : "RECLAIM");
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
    if (!next) return false;
    if (cause === "FOLLOW") this.place = "focused";
    if (cause === "OUTRANKED") this.place = "same";
    this.enter(next);
    return true;
  }

  private enter(phase: Phase): void {
    const from = this.phase;
    this.phase = phase;
    this.since = this.clock.now;
    if (phase === "hidden") {
      this.endDoubt();
      this.frames.startOver();
      this.windowHadFocus = false;
      this.claimedEarly = this.compositor.lockerKeepsKeyboard && !this.floating && !this.lastWindowUndrawn;
    }
    if (phase === "claiming") this.retry = this.retryFor(from);
    if (phase !== "regaining" && phase !== "claiming") this.caught = false;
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
    if (phase === "holding") this.show(true);
  }
}
